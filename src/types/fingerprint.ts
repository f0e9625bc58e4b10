import { oncePer } from "../text/remembering.ts"
import { formOf } from "./form.ts"
import { unqualified } from "./names.ts"
import { allParameters, labelOf, mapTypes, type Signature, signaturesOf, type TypeParameter } from "./signature.ts"
import { membersOf, type Type } from "./type.ts"

// Spellings in which layout, the order of a union and the names that a signature declares make no difference. In one
// scope, equal fingerprints mean equal types, which saves a probe. Unequal ones mean nothing.

/** What to write for a name, or a value, that an enclosing signature declares. */
type Aliases = (kind: "name" | "value", text: string) => string | undefined

/** Most of the text between two children is a comma or one character. */
const tokensIn = (gap: string): string =>
  gap === ", " ? "" : gap === "<" || gap === ">" ? gap : gap.replace(/[\s,;]/g, "")

const spell = (type: Type, aliases: Aliases, depth: number): string => {
  switch (type.kind) {
    case "name":
      return aliases("name", type.text) ?? type.text
    case "value": {
      const [root, ...members] = type.text.split(".")
      return [aliases("value", root!) ?? root, ...members].join(".")
    }
    case "parenthesized":
    case "union": {
      const members = membersOf(type).map((member) => spell(member, aliases, depth))
      return members.length === 1 ? members[0]! : `union(${members.sort().join()})`
    }
    case "call":
    case "function": {
      const [signature] = signaturesOf(type) ?? []
      if (signature) return `function(${spellSignature(signature, aliases, depth + 1)})`
    }
  }
  if (type.parts.length === 0) return type.text
  let text = ""
  for (const part of type.parts) text += typeof part === "string" ? tokensIn(part) : `(${spell(part, aliases, depth)})`
  return text
}

const spellSignature = (signature: Signature, outer: Aliases, depth: number): string => {
  // Type parameters are numbered as they are first used.
  const used: Array<TypeParameter> = []
  const aliases: Aliases = (kind, text) => {
    if (kind === "value") {
      const index = signature.parameters.findIndex(({ name }) => name === text)
      return index < 0 ? outer(kind, text) : `#${depth}.${index}`
    }
    const typeParameter = signature.typeParameters.find(({ name }) => name === text)
    if (!typeParameter) return outer(kind, text)
    if (!used.includes(typeParameter)) used.push(typeParameter)
    return `$${depth}.${used.indexOf(typeParameter)}`
  }
  const parts = allParameters(signature).map((each) =>
    labelOf({ ...each, name: each.name === "this" ? "this" : "" }) + spell(each.type, aliases, depth)
  )
  parts.push(spell(signature.result, aliases, depth))
  for (const { constraint } of used) parts.push(constraint ? spell(constraint, aliases, depth) : "")
  return parts.join("~")
}

const none: Aliases = () => undefined

export const fingerprint = oncePer((signature: Signature): string => spellSignature(signature, none, 0))

const formsOf = oncePer((signature: Signature): Signature => mapTypes(signature, formOf))

/** For a decision: whether two signatures in one scope say the same, whatever aliases they use. */
export const haveOneForm = (a: Signature, b: Signature): boolean =>
  fingerprint(a) === fingerprint(b) || fingerprint(formsOf(a)) === fingerprint(formsOf(b))

const spellingOf = oncePer((signature: Signature): string => fingerprint(mapTypes(signature, unqualified)))

/** For signatures in two modules. Two different types of one name would not have been assignable. */
export const isSpelledAs = (a: Signature, b: Signature): boolean =>
  spellingOf(a) === spellingOf(b) || spellingOf(formsOf(a)) === spellingOf(formsOf(b))

/** The type's form with all of the signatures' type parameters alike. Equal shapes are likely to be meant as the same type. */
export const shapeOf = (type: Type, ...signatures: ReadonlyArray<Signature>): string => {
  const variables = signatures.flatMap(({ typeParameters }) => typeParameters.map(({ name }) => name))
  return spell(formOf(type), (kind, text) => kind === "name" && variables.includes(text) ? "$" : undefined, 0)
}

export const typeFingerprint = oncePer((type: Type): string => spell(type, none, 0))

export const isSameType = (a: Type, b: Type): boolean => a.text === b.text || typeFingerprint(a) === typeFingerprint(b)
