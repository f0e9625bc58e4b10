import * as path from "node:path"
import type { Origins } from "../sites/origins.ts"
import type { Redeclaration, Site } from "../sites/site.ts"
import { oncePer } from "../text/remembering.ts"
import { fingerprint } from "../types/fingerprint.ts"
import { declaredName } from "../types/names.ts"
import { mapTypes, type Signature, typesOf } from "../types/signature.ts"
import { leaf, mapChildren, nodesOf, type Type } from "../types/type.ts"

// A site and its copy are in two modules, where `Effect.Effect` may be `Effect`, and one `Pair` need not be the other.

/** Replaces each name from the top level of a file, with its members. `to` gets the module, and the path within that. */
const withNames = (
  signature: Signature,
  origins: Origins,
  to: (module: string, members: string) => string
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
        ...leaf("literal", to(origin.module, [origin.member, ...members].filter(Boolean).join("."))),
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

/** A signature of the copy in the words of the site's module. */
export const inWordsOf = <A extends Signature>(site: Site, copy: Redeclaration, signature: A): A =>
  withNames(signature, copy.origins, (module, members) => {
    const [name, origin] =
      [...site.origins].find(([, { member, module: from }]) =>
        from === module && (member === "" || `${members}.`.startsWith(`${member}.`))
      ) ?? []
    if (origin) return [name, members.slice(origin.member ? origin.member.length + 1 : 0)].filter(Boolean).join(".")
    return `import(${JSON.stringify(path.isAbsolute(module) ? `${module}.js` : module)}).${members}`
  }) as A
