import { filter, type Inquiry, probeFor } from "../probe/inquiry.ts"
import { printedSignatures } from "../probe/printed.ts"
import { definitionOf } from "../probe/probes.ts"
import { classify } from "../sites/overloads.ts"
import type { Redeclaration, Site } from "../sites/site.ts"
import { typeOfValue } from "../types/type.ts"
import { definitionKey } from "./copies.ts"
import { withMeanings } from "./meanings.ts"

/** How the site's file could name the copy with what it imports already: `Crate.pair`, or `pair` under another name. */
const possibleNames = ({ file, origins }: Site, { name }: Redeclaration): Array<string> =>
  [...origins].flatMap(([local, { member, module }]) => {
    const isImported = !file.startsWith(`${module}.`)
    return !isImported ? [] : member === name ? local : `${local}.${name}`
  })

/** A const without a type, with the type of a public copy that has both styles written out, if it can name one. */
export function* withPublicType(site: Site, copies: ReadonlyArray<Redeclaration>): Inquiry<Site> {
  const candidates = copies.filter(({ file, type }) =>
    file !== site.file && type.signatures && type.type.kind !== "query"
  )
    .flatMap((copy) => possibleNames(site, copy).map((name) => ({ copy, name })))
  const [found] = yield* filter(candidates, function*({ copy, name }) {
    const definition = yield* definitionOf(site, name, "null! as typeof ")
    return definition && definitionKey(definition) === definitionKey(copy)
  })
  if (!found) return site
  const type = typeOfValue(found.name)
  const signatures = printedSignatures(yield* probeFor("type", site, "", `null! as ${type.text}`))
  const overloads = classify(yield* withMeanings(site, signatures), site)
  const hasBothStyles = overloads.dataFirst.length > 0 && overloads.dataLast.length > 0
  return hasBothStyles ? { ...site, publicType: { type, overloads } } : site
}
