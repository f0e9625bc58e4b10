import { remembering } from "../text/remembering.ts"
import type { CheckerType as Type, TypeGraph } from "./type-graph.ts"

// A type whose parts are shared is small in memory, and can be of any size in print: 24 objects, each made of the one
// before it twice, come to 16 million.

/** docs/skips.md states this limit. */
const mostParts = 20_000

/** Gives a way to tell whether a type has too many parts to print. One that has a name counts with its type arguments. */
export const sprawlFinder = (graph: TypeGraph) => {
  const partsOf = remembering(async (type: Type): Promise<ReadonlyArray<Type>> => {
    if (!graph.is(type, "Object", "Union", "Intersection")) return []
    const typeArguments = await graph.typeArgumentsIfNamed(type)
    if (typeArguments) return typeArguments
    if (!graph.is(type, "Object")) return graph.is(type, "Union") ? graph.membersOf(type) : graph.partsOf(type)
    const [properties, signatures] = await Promise.all([graph.propertiesOf(type), graph.signaturesOf(type)])
    return Promise.all([
      ...[...properties, ...signatures.flatMap(({ parameters }) => parameters)].map((each) => each.type()),
      ...signatures.map(({ result }) => result())
    ])
  })

  return async (whole: Type): Promise<boolean> => {
    let total = 0
    // The types at one depth, each with how often it would be printed there.
    for (let level = new Map([[whole, 1]]); level.size > 0 && total <= mostParts;) {
      const next = new Map<Type, number>()
      await Promise.all(Array.from(level, async ([type, count]) => {
        total += count
        for (const part of await partsOf(type)) next.set(part, (next.get(part) ?? 0) + count)
      }))
      level = next
    }
    return total > mostParts
  }
}
