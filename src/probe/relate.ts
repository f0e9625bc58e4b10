import { type Anchor, type Inquiry, probeFor } from "./inquiry.ts"

export type Relation = readonly [source: string, target: string]

export const primitive = "string | number | bigint | boolean | symbol | null | undefined"

/** Holds if some member of the union `source` fits `target`. */
export const someFits = (
  source: string,
  target: string
): Relation => ["true", `(${source}) extends infer _Member ? _Member extends (${target}) ? true : never : never`]

/**
 * Tells for each name whether its first type is assignable to its second. `opening` is code that ends in an open block,
 * in which `_value` is an `unknown`.
 */
export function* relate<Name extends string>(
  site: Anchor,
  opening: string,
  relations: Record<Name, Relation>
): Inquiry<Record<Name, boolean> | undefined> {
  const entries = Object.entries<Relation>(relations)
  const digits = entries.map(([, [source, target]]) => `\${[${source}] extends [${target}] ? 1 : 0}`).join("")
  // One string type that spells out all the answers is far cheaper than an error for each.
  const { text = "" } = yield* probeFor(
    "type",
    site,
    `(_value: unknown) => { ${opening}; return `,
    `null! as \`${digits}\``,
    " } }"
  )
  if (!/^"[01]+"$/.test(text)) return undefined
  return Object.fromEntries(entries.map(([name], index) => [name, text[index + 1] === "1"])) as Record<Name, boolean>
}
