import * as Arr from "effect/Array"
import { oncePer, remembering } from "../text/remembering.ts"
import { isMild, type PrintedDifference, type Step } from "../types/difference.ts"
import { isBrandKey, rolesFinder } from "./channels.ts"
import { enclosures } from "./enclosures.ts"
import { describer, filterAsync } from "./relations.ts"
import type { CheckerType as Type, Instance, TypeGraph } from "./type-graph.ts"

// Follows two types down to the places where one does not fit the other. A compiler's message has only the first such
// place, and in words that differ between versions. Each path starts at the two types that were compared.

type Found = Promise<Array<PrintedDifference>>

/** docs/skips.md states the first two. Of more differences than the third, the gravest and the nearest are kept. */
const limits = { depth: 8, comparisons: 5_000, differences: 50 }

/**
 * A member can be compared with each member of a union. This picks the comparison with the fewest, mildest differences.
 */
const mildest = (readings: ReadonlyArray<Array<PrintedDifference>>): Array<PrintedDifference> => {
  const weight = (each: ReadonlyArray<PrintedDifference>) =>
    each.length + 100 * each.filter((one) => !isMild(one)).length
  return readings.filter((each) => each.length > 0).sort((a, b) => weight(a) - weight(b))[0] ?? []
}

const flatMap = async <A>(items: ReadonlyArray<A>, find: (item: A, index: number) => Found): Found =>
  (await Promise.all(items.map(find))).flat()

const below = async (steps: ReadonlyArray<Step>, found: Found): Found =>
  (await found).map((each) => ({ ...each, path: [...steps, ...each.path] }))

/** Into a contravariant type argument, which is like a parameter. */
const turn: Step = { kind: "parameter", index: 0, name: "" }

/** Most comparisons meet the same few types of Effect, so they share what is known of those. */
const rolesIn = oncePer(rolesFinder)

export const differ = (graph: TypeGraph, print: (type: Type) => Promise<string>) => {
  const { fits, is } = graph
  const { describe, describeAbsent, lackedBy } = describer(graph, print)
  const { isEffect, rolesOf } = rolesIn(graph)
  const { enclose, finish } = enclosures(describe, print)

  const argumentStep = async (source: Type, target: Type, instance: Instance, index: number): Promise<Step> => {
    const [given, expected] = await Promise.all(
      [source, target].map(async (type) =>
        (await graph.propertiesOf(type)).find(({ name }) => name.startsWith("__@iterator"))?.type()
      )
    )
    const { channels, provided } = await rolesOf(instance)
    return {
      kind: "type-argument",
      index,
      owner: instance.name,
      parameters: instance.parameters,
      channel: channels[index],
      isProvided: index === provided,
      all: await Promise.all(instance.typeArguments.map(print)),
      yieldsTheSame: !!given && !!expected && await fits(given, expected) && await isEffect(target)
    }
  }

  /** No API tells the variance of a type parameter. It is taken to be covariant if that explains the difference. */
  const inTypeArguments = async (
    source: Type,
    target: Type,
    [from, to]: readonly [Instance, Instance],
    depth: number
  ) => {
    const pairs = to.typeArguments.map((expected, index) => ({ index, given: from.typeArguments[index]!, expected }))
    const { provided } = await rolesOf(to)
    const forward = await filterAsync(
      pairs,
      async ({ expected, given, index }) => index !== provided && !await fits(given, expected)
    )
    const backward = await filterAsync(pairs, async ({ expected, given }) => !await fits(expected, given))
    // An `unknown` that does not fit is likely to be a contravariant argument, which is right to take anything.
    const telling = forward.filter(({ given }) => !is(given, "Unknown"))
    const culprits = telling.length > 0 ? telling : forward
    const reversed = backward.filter(({ index }) => culprits.length === 0 || index === provided)
    return flatMap([...culprits, ...reversed], async (pair) => {
      const { expected, given, index } = pair
      const step = await argumentStep(source, target, to, index)
      return culprits.includes(pair)
        ? below([step], compare(given, expected, depth + 1))
        : below([step, turn], compare(expected, given, depth + 2))
    })
  }

  const inElements = async (
    member: Type,
    target: Type,
    depth: number
  ): Promise<Array<PrintedDifference> | undefined> => {
    const [from, to] = await Promise.all([graph.listOf(member), graph.listOf(target)])
    if (!from || !to) return undefined
    const inElement = (given: Type, index: number) =>
      below(
        [{ kind: "element", index: to.isTuple ? index : undefined, isGuessed: to.isTuple && !from.isTuple }],
        compare(given, to.elements[index]!, depth + 1)
      )
    if (from.isFixed && to.isFixed) {
      return from.elements.length === to.elements.length ? flatMap(from.elements, inElement) : []
    }
    if (!to.isTuple) return flatMap(from.elements, (each) => inElement(each, 0))
    // `[a, b]` is inferred as an array of both, so each member needs only some place in the tuple.
    return flatMap((await Promise.all(from.elements.map(graph.membersOf))).flat(), async (each) => {
      const readings = await Promise.all(to.elements.map((_, index) => inElement(each, index)))
      return readings.some(({ length }) => length === 0) ? [] : mildest(readings)
    })
  }

  const inSignatures = async (member: Type, target: Type, depth: number): Found => {
    const [[from, ...moreFrom], [to, ...moreTo]] = await Promise.all([
      graph.signaturesOf(member),
      graph.signaturesOf(target)
    ])
    if (!from || !to) return []
    if (from.isGeneric || to.isGeneric || moreFrom.length + moreTo.length > 0) {
      return [await describe(member, member, target, false, "computed")]
    }
    const inParameters = await flatMap(from.parameters, async ({ name, type }, index) => {
      const own = await type()
      const passed = to.parameters[index]
      const found = passed ? compare(await passed.type(), own, depth + 1) : describeAbsent(own)
      return below([{ kind: "parameter", index, name }], found)
    })
    const result = await to.result()
    const inResult = is(result, "Void")
      ? []
      : await below([{ kind: "result" }], compare(await from.result(), result, depth + 1))
    return [...inParameters, ...inResult]
  }

  const inProperties = async (member: Type, target: Type, depth: number): Found => {
    const given = new Map((await graph.propertiesOf(member)).map((each) => [each.key, each]))
    const shared = (await graph.propertiesOf(target)).filter(({ key }) => given.has(key))
    const differing = await filterAsync(
      shared,
      async ({ key, type }) => !await fits(await given.get(key)!.type(), await type())
    )
    const inEach = (properties: typeof differing) =>
      flatMap(properties, async ({ isOptional, key, name, type }) => {
        const [from, to] = [await given.get(key)!.type(), await type()]
        // Only the properties of a `Variance<A, E, R>` say which of its type arguments is the error.
        const hasMarkers = isBrandKey(name) && depth < limits.depth && [from, to].every(graph.isInstance)
        const found = hasMarkers ? inProperties(from, to, depth + 1) : compare(from, to, depth + 1)
        return below([{ kind: "property", name, isOptional }], found)
      })
    // A class of a library has many methods, and all of them differ for one reason. So a few that are wrong will do.
    const sampled = graph.isInstance(target) ? 3 : differing.length
    const first = await inEach(differing.slice(0, sampled))
    const further = first.every(isMild) ? await inEach(differing.slice(sampled)) : []
    return [...first, ...further.filter((each) => !isMild(each))]
  }

  /** `Fiber<A, E>` under `Effect<A>` differs in a property `_E`. To a reader, it differs in the type argument. */
  const byTypeArgument = async (member: Type, target: Type, instance: Instance, found: Array<PrintedDifference>) => {
    const printed = await Promise.all(instance.typeArguments.map(print))
    const { marked } = await rolesOf(instance)
    const named = await flatMap(found, async (each) => {
      const isMarker = (step: Step) => step.kind === "property" && marked.has(step.name)
      const [marker, inMarker, ...rest] = Arr.dropWhile(each.path, (step) => !isMarker(step))
      if (marker?.kind === "property") {
        // A marker is `Covariant<E>`, which is a function, or `E` itself.
        const step = await argumentStep(member, target, instance, marked.get(marker.name)!)
        const isFunction = inMarker?.kind === "result" || inMarker?.kind === "parameter"
        const isTurned = step.kind === "type-argument" && step.isProvided
        return [{
          ...each,
          path: [step, ...isTurned ? [turn] : [], ...inMarker && !isFunction ? [inMarker] : [], ...rest]
        }]
      }
      const index = printed.indexOf(each.expected)
      const isPlain = index >= 0 && printed.lastIndexOf(each.expected) === index
      return isPlain ? [{ ...each, path: [await argumentStep(member, target, instance, index)] }] : []
    })
    return named.length > 0
      ? named
      : found.filter((each) => each.path.every((step) => step.kind !== "property" || !isBrandKey(step.name)))
  }

  /** The differences inside two objects. None if they are not of one kind. */
  const inside = async (member: Type, target: Type, depth: number): Found => {
    if (![member, target].every((each) => is(each, "Object", "Intersection"))) return []
    const elements = await inElements(member, target, depth)
    if (elements) return elements
    const [from, to] = await Promise.all([graph.instanceOf(member), graph.instanceOf(target)])
    if (from && to && from.declared === to.declared) return inTypeArguments(member, target, [from, to], depth)
    if (await graph.isComputed(target) || (await lackedBy(member, target)).length > 0) return []
    const isSupertype = graph.isInstance(member) && await fits(target, member)
    if (isSupertype && !from?.typeArguments.length) return []
    const found = [...await inProperties(member, target, depth), ...await inSignatures(member, target, depth)]
    // A cast to a subtype may be true. But `Box<A | undefined>` under `{ value: A }` has lost its `undefined`.
    if (isSupertype && !found.every(({ ofMember }) => ofMember.isNullish)) return []
    return to ? byTypeArgument(member, target, to, found) : found
  }

  const tagsOf = remembering(async (type: Type) =>
    new Map((await Promise.all((is(type, "Object", "Intersection") ? await graph.propertiesOf(type) : []).map(
      async ({ key, type }) => [key, await type()] as const
    ))).filter(([, each]) => is(each, "StringLiteral")))
  )

  /** Of a union with a tag, only the cases that have the member's tag. */
  const casesFor = async (member: Type, targets: ReadonlyArray<Type>): Promise<ReadonlyArray<Type>> => {
    if (targets.length < 2 || graph.isInstance(member) && (await graph.instanceOf(member))?.typeArguments.length) {
      return targets
    }
    const tags = await tagsOf(member)
    const alike = await filterAsync(targets, async (each) => {
      const shared = [...await tagsOf(each)].filter(([key]) => tags.has(key))
      return shared.length > 0 &&
        (await filterAsync(shared, ([key, tag]) => fits(tags.get(key)!, tag))).length === shared.length
    })
    return alike.length > 0 ? alike : targets
  }

  /** `Job<K>` under `Job<"a"> | Job<"b">`, with `K extends "a" | "b"`. The compiler does not go through the cases. */
  const isSplitByCases = async (member: Type, targets: ReadonlyArray<Type>): Promise<boolean> => {
    const from = targets.length > 1 ? await graph.instanceOf(member) : undefined
    if (!from) return false
    const cases = await filterAsync(targets, async (each) => (await graph.instanceOf(each))?.declared === from.declared)
    const variables = await filterAsync(from.typeArguments, async (each) => {
      const constraint = is(each, "TypeParameter") && await graph.constraintOf(each)
      return !!constraint && (await graph.membersOf(constraint)).length === cases.length
    })
    return cases.length > 1 && variables.length > 0
  }

  let comparisons = 0
  const compareAnew = async (source: Type, target: Type, depth: number): Found => {
    if (await fits(source, target)) return []
    if (++comparisons > limits.comparisons) return [await describe(source, source, target, false, "unexplored")]
    const mayDescend = depth < limits.depth
    const [from, to] = mayDescend ? await Promise.all([graph.aliasOf(source), graph.aliasOf(target)]) : []
    // An alias of an instance, such as `Task<A>` for `Effect<A>`, has less to tell than the instance.
    const isSameAlias = from && to && from.declared === to.declared
    if (isSameAlias && !graph.isInstance(target) && (await graph.signaturesOf(target)).length === 0) {
      const found = await inTypeArguments(source, target, [from, to], depth)
      if (found.length > 0) return enclose(found, [source, source, target, false])
    }
    const [members, targets] = await Promise.all([graph.membersOf(source), graph.membersOf(target)])
    const misfits = await filterAsync(members, async (each) => !targets.includes(each) && !await fits(each, target))
    return flatMap(misfits, async (member) => {
      if (await isSplitByCases(member, targets)) return [await describe(member, source, target, false, "computed")]
      const cases = mayDescend ? await casesFor(member, targets) : []
      const found = mildest(await Promise.all(cases.map((each) => inside(member, each, depth))))
      const here = [member, source, target, misfits.length < members.length] as const
      return found.length > 0 ? enclose(found, here) : [await describe(...here)]
    })
  }

  /** Recursive types meet again and again, and have more paths to a difference than anybody would read. */
  const comparing = remembering((depth: number) =>
    remembering((source: Type) =>
      remembering(async (target: Type): Found => {
        const found = await compareAnew(source, target, depth)
        if (found.length <= limits.differences) return found
        return found.sort((a, b) => Number(isMild(a)) - Number(isMild(b)) || a.path.length - b.path.length)
          .slice(0, limits.differences)
      })
    )
  )
  const compare = (source: Type, target: Type, depth: number): Found => comparing(depth)(source)(target)

  return async (source: Type, target: Type): Found => finish(await compare(source, target, 0))
}
