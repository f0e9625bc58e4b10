import * as path from "node:path"
import type { Origins } from "../sites/origins.ts"
import type { Redeclaration, Site } from "../sites/site.ts"
import { oncePer } from "../text/remembering.ts"
import { fingerprint } from "../types/fingerprint.ts"
import { declaredName } from "../types/names.ts"
import { parseSignature } from "../types/read.ts"
import { mapTypes, printSignature, type Signature, typesOf } from "../types/signature.ts"
import { leaf, mapChildren, nodesOf, type Type } from "../types/type.ts"

// A site and its copy are in two modules, where `Effect.Effect` may be `Effect`, and one `Pair` need not be the other.

/** Replaces each name from the top level of a file, with its members. `to` gets the module, and the path within that. */
const withNames = (
  signature: Signature,
  origins: Origins,
  to: (module: string, members: string, written: string) => string
): Signature => {
  const variables = new Set([
    ...signature.typeParameters.map(({ name }) => name),
    ...typesOf(signature).flatMap((type) => nodesOf(type))
      .filter(({ kind }) => kind === "type-parameter").map(declaredName)
  ])
  const replaced = (type: Type): Type => {
    const isValue = type.kind === "value" && !signature.parameters.some(({ name }) => name === type.text.split(".")[0])
    if (type.kind !== "name" && type.kind !== "qualified" && !isValue) return mapChildren(type, replaced)
    const [root, ...members] = type.text.split(".")
    const origin = type.kind === "name" && variables.has(root!) ? undefined : origins.get(root!)
    return origin
      ? {
        ...leaf("literal", to(origin.module, [origin.member, ...members].filter(Boolean).join("."), type.text)),
        meaning: type.meaning
      }
      : type
  }
  return mapTypes(signature, replaced)
}

const spellingIn = oncePer((origins: Origins) =>
  oncePer((signature: Signature) =>
    fingerprint(withNames(signature, origins, (module, members) => `${module}#${members}`))
  )
)

/** Whether the copy's signature is sure to be the same type as one of the site's. */
export const repeatsOneOf = (
  site: Site,
  originals: ReadonlyArray<Signature>,
  copy: Redeclaration,
  signature: Signature
): boolean =>
  !site.distrustsFingerprints &&
  originals.some((each) => spellingIn(site.origins)(each) === spellingIn(copy.origins)(signature))

/** What a file calls the `members` of a module, if it has a name for them. */
const nameIn = (origins: Origins, module: string, members: string): string | undefined => {
  const [name, origin] =
    [...origins].find(([, { member, module: from }]) =>
      from === module && (member === "" || `${members}.`.startsWith(`${member}.`))
    ) ?? []
  return origin && [name, members.slice(origin.member ? origin.member.length + 1 : 0)].filter(Boolean).join(".")
}

const importOf = (module: string, members: string): string =>
  `import(${JSON.stringify(path.isAbsolute(module) ? `${module}.js` : module)}).${members}`

/** A signature of the copy in the words of the site's module. */
export const inWordsOf = <A extends Signature>(site: Site, copy: Redeclaration, signature: A): A =>
  withNames(
    signature,
    copy.origins,
    (module, members) => nameIn(site.origins, module, members) ?? importOf(module, members)
  ) as A

/**
 * A signature of the site in the words of the copy's module, to be written there. A name that both files have is taken
 * to mean the same, as one may get it through a barrel. The compiler then has the last word.
 */
export const inWordsOfCopy = (site: Site, copy: Redeclaration, signature: Signature): Signature => {
  const translated = withNames(
    signature,
    site.origins,
    (module, members, written) =>
      nameIn(copy.origins, module, members) ??
        (copy.origins.has(written.split(".")[0]!) ? written : importOf(module, members))
  )
  return parseSignature(printSignature(translated, ":")) ?? signature
}
