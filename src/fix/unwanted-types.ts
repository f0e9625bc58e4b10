import { ts } from "ts-morph"
import { type Anchor, type Inquiry, some } from "../probe/inquiry.ts"
import { definitionOf } from "../probe/probes.ts"
import type { Revision } from "../rewrite/revision.ts"
import { parsePlain } from "../syntax/parse.ts"
import { forEachDescendant } from "../syntax/traverse.ts"
import { typeFingerprint } from "../types/fingerprint.ts"
import { unqualified } from "../types/names.ts"
import { functionType } from "../types/signature.ts"
import { childrenOf, nodesOf, type Type } from "../types/type.ts"
import { peek } from "../workspace/source.ts"

// The compiler prints what it has worked out, which may be nothing that an author would put in a declaration.

const isMarkedInternal = (file: string, name: string): boolean => {
  const text = peek(file)
  let isMarked = false
  if (!text.includes("@internal")) return false
  const tree = parsePlain(file, text)
  forEachDescendant(tree, (node) => {
    const declared = ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isClassDeclaration(node)
    if (declared && node.name?.text === name) {
      isMarked ||= text.slice(node.pos, node.getStart(tree)).includes("@internal")
    }
    return !declared
  })
  return isMarked
}

/** `Effect.Effect`, `Scope` or `import("effect/Scope").Scope`, without type arguments. */
const nameIn = (node: Type): string | undefined => {
  if (node.kind === "name" || node.kind === "qualified") return node.text
  const [specifier, label] = node.kind === "import" ? childrenOf(node) : []
  return specifier && label?.kind === "label" ? `import(${specifier.text}).${label.text}` : undefined
}

function* isInternalToLibrary(at: Anchor, name: string): Inquiry<boolean> {
  const declared = yield* definitionOf(at, name, "null! as ")
  return !!declared && declared.file.includes("/node_modules/") && isMarkedInternal(declared.file, declared.name)
}

/** Why the revisions should not be written, if so. `written` are the types that the author has at the site. */
export function* unwantedIn(
  at: Anchor,
  revisions: ReadonlyArray<Revision>,
  written: ReadonlyArray<Type>
): Inquiry<string | undefined> {
  const old = [...written, ...revisions.flatMap(({ before }) => before ? functionType(before) : [])]
    .flatMap((each) => nodesOf(each))
  // An added overload is made of the author's own types.
  const fresh = revisions.filter(({ before }) => before).flatMap(({ after }) => nodesOf(functionType(after)))

  const spellingsOf = (nodes: ReadonlyArray<Type>) =>
    nodes.filter(({ kind }) => kind === "conditional" || kind === "mapped")
      .map((each) => typeFingerprint(unqualified(each)))
  const computed = new Set(spellingsOf(old))
  if (spellingsOf(fresh).some((each) => !computed.has(each))) {
    return "It would write a conditional or mapped type that the compiler could not resolve."
  }

  const known = new Set(old.map(nameIn))
  const names = [...new Set(fresh.flatMap((each) => nameIn(each) ?? []))].filter((name) => !known.has(name))
  return (yield* some(names, (name) => isInternalToLibrary(at, name))) ? internalName : undefined
}

export const internalName = "It would write a name that is internal to a library."
