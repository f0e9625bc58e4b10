import type { PrintedDifference, Step } from "../types/difference.ts"
import type { CheckerType as Type, Instance, TypeGraph } from "./type-graph.ts"

// Follows two types down to the places where one does not fit the other. A compiler's message has only the first such
// place, and in words that differ between versions.

type Path = ReadonlyArray<Step>

type Found = Promise<Array<PrintedDifference>>

const deepest = 8

/** `__brand` or `~effect/Option`: a property that only a cast or the library itself can supply. */
const isBrand = (name: string): boolean => /^(?:__|~)/.test(name)

const isMild = ({ relation }: PrintedDifference): boolean => relation === "wider" || relation === "computed"

/**
 * A member can be compared with each member of a union. This picks the comparison with the fewest, mildest differences.
 */
const mildest = (readings: ReadonlyArray<Array<PrintedDifference>>): Array<PrintedDifference> => {
  const weight = (each: ReadonlyArray<PrintedDifference>) =>
    each.length + 100 * each.filter((one) => !isMild(one)).length
  return readings.filter((each) => each.length > 0).sort((a, b) => weight(a) - weight(b))[0] ?? []
}

const filter = async <A>(items: ReadonlyArray<A>, test: (item: A) => Promise<boolean> | boolean): Promise<Array<A>> => {
  const passes = await Promise.all(items.map(async (item) => test(item)))
  return items.filter((_, index) => passes[index])
}

const flatMap = async <A>(items: ReadonlyArray<A>, find: (item: A, index: number) => Found): Found =>
  (await Promise.all(items.map(find))).flat()

export const differ = (graph: TypeGraph, print: (type: Type) => Promise<string>) => {
  const { fits, is } = graph

  const lackedBy = async (member: Type, target: Type) => {
    const keys = new Set((await graph.propertiesOf(member)).map(({ key }) => key))
    return (await graph.propertiesOf(target)).filter(({ isOptional, key }) => !isOptional && !keys.has(key))
      .map(({ name }) => name)
  }

  const argumentStep = async (source: Type, target: Type, instance: Instance, index: number): Promise<Step> => {
    const [given, expected] = await Promise.all(
      [source, target].map(async (type) =>
        (await graph.propertiesOf(type)).find(({ name }) => name.startsWith("__@iterator"))?.type()
      )
    )
    return {
      kind: "type-argument",
      index,
      owner: instance.name,
      parameters: instance.parameters,
      all: await Promise.all(instance.typeArguments.map(print)),
      yieldsTheSame: !!given && !!expected && await fits(given, expected)
    }
  }

  /** No API tells the variance of a type parameter. It is taken to be covariant if that explains the difference. */
  const inTypeArguments = async (source: Type, target: Type, [from, to]: readonly [Instance, Instance], path: Path) => {
    const pairs = to.typeArguments.map((expected, index) => ({ index, given: from.typeArguments[index]!, expected }))
    const forward = await filter(pairs, async ({ expected, given }) => !await fits(given, expected))
    const backward = await filter(pairs, async ({ expected, given }) => !await fits(expected, given))
    // An `unknown` that does not fit is likely to be a contravariant argument, which is right to take anything.
    const telling = forward.filter(({ given }) => !is(given, "Unknown"))
    const culprits = telling.length > 0 ? telling : forward
    return flatMap(culprits.length > 0 ? culprits : backward, async ({ expected, given, index }) => {
      const step = await argumentStep(source, target, to, index)
      return culprits.length > 0
        ? compare(given, expected, [...path, step])
        : compare(expected, given, [...path, step, { kind: "parameter", index: 0, name: "" }])
    })
  }

  const inElements = async (member: Type, target: Type, path: Path): Promise<Array<PrintedDifference> | undefined> => {
    const [from, to] = await Promise.all([graph.listOf(member), graph.listOf(target)])
    if (!from || !to) return undefined
    const step = (index: number): Step => ({ kind: "element", index: to.isTuple ? index : undefined })
    if (from.isFixed && to.isFixed) {
      return from.elements.length === to.elements.length
        ? flatMap(from.elements, (each, index) => compare(each, to.elements[index]!, [...path, step(index)]))
        : []
    }
    if (!to.isTuple) return flatMap(from.elements, (each) => compare(each, to.elements[0]!, [...path, step(0)]))
    // `[a, b]` is inferred as an array of both, so each member needs only some place in the tuple.
    return flatMap((await Promise.all(from.elements.map(graph.membersOf))).flat(), async (each) => {
      const readings = await Promise.all(
        to.elements.map((place, index) => compare(each, place, [...path, step(index)]))
      )
      return readings.some(({ length }) => length === 0) ? [] : mildest(readings)
    })
  }

  const inSignatures = async (member: Type, target: Type, path: Path): Found => {
    const [[from, ...moreFrom], [to, ...moreTo]] = await Promise.all([
      graph.signaturesOf(member),
      graph.signaturesOf(target)
    ])
    if (!from || !to) return []
    if (from.isGeneric || to.isGeneric || moreFrom.length + moreTo.length > 0) {
      return [{ ...await describe(member, member, target, path, false), relation: "computed" }]
    }
    const inParameters = await flatMap(from.parameters, async ({ name, type }, index) => {
      const place = [...path, { kind: "parameter", index, name } as const]
      const own = await type()
      const passed = to.parameters[index]
      if (passed) return compare(await passed.type(), own, place)
      const expected = await print(own)
      const absent = { given: "undefined", member: "undefined", relation: "absent", othersFit: false } as const
      return /\bundefined$/.test(expected) ? [] : [{ ...absent, lacks: [], path: place, expected }]
    })
    const result = await to.result()
    const isRead = await print(result) !== "void"
    return [...inParameters, ...isRead ? await compare(await from.result(), result, [...path, { kind: "result" }]) : []]
  }

  const inProperties = async (member: Type, target: Type, path: Path): Found => {
    const given = new Map((await graph.propertiesOf(member)).map((each) => [each.key, each]))
    const shared = (await graph.propertiesOf(target)).filter(({ key }) => given.has(key))
    const differing = await filter(
      shared,
      async ({ key, type }) => !await fits(await given.get(key)!.type(), await type())
    )
    // A class of a library has many methods, and all of them differ for one reason.
    return flatMap(
      differing.slice(0, graph.isInstance(target) ? 3 : undefined),
      async ({ isOptional, key, name, type }) =>
        compare(await given.get(key)!.type(), await type(), [...path, { kind: "property", name, isOptional }])
    )
  }

  /** `Fiber<A, E>` under `Effect<A>` differs in a property `_E`. To a reader, it differs in the type argument. */
  const byTypeArgument = async (
    member: Type,
    target: Type,
    instance: Instance,
    found: Array<PrintedDifference>,
    path: Path
  ) => {
    const printed = await Promise.all(instance.typeArguments.map(print))
    const named = await flatMap(found, async (each) => {
      const names = each.path.flatMap((step) => step.kind === "property" ? step.name : [])
      const marked = instance.parameters.findIndex((name) => names.includes(`_${name}`))
      const index = marked >= 0 ? marked : printed.indexOf(each.expected)
      const isPlain = marked >= 0 || printed.lastIndexOf(each.expected) === index
      return index >= 0 && isPlain
        ? [{ ...each, path: [...path, await argumentStep(member, target, instance, index)] }]
        : []
    })
    return named.length > 0
      ? named
      : found.filter((each) => each.path.every((step) => step.kind !== "property" || !isBrand(step.name)))
  }

  /** The differences inside two objects. None if they are not of one kind. */
  const inside = async (member: Type, target: Type, path: Path): Found => {
    if (![member, target].every((each) => is(each, "Object", "Intersection"))) return []
    const elements = await inElements(member, target, path)
    if (elements) return elements
    const [from, to] = await Promise.all([graph.instanceOf(member), graph.instanceOf(target)])
    if (from && to && from.owner === to.owner) return inTypeArguments(member, target, [from, to], path)
    const isSupertype = graph.isInstance(member) && await fits(target, member)
    if (isSupertype || await graph.isComputed(target) || (await lackedBy(member, target)).length > 0) return []
    const found = [...await inProperties(member, target, path), ...await inSignatures(member, target, path)]
    return to ? byTypeArgument(member, target, to, found, path) : found
  }

  const describe = async (member: Type, source: Type, target: Type, path: Path, othersFit: boolean) => {
    const targets = await graph.membersOf(target)
    const subtypes = await filter(targets, async (each) => {
      if (await fits(each, member)) return true
      const constraint = is(each, "TypeParameter") && !is(member, "TypeParameter") && await graph.constraintOf(each)
      return !!constraint && !is(constraint, "Unknown") && fits(member, constraint)
    })
    const [nearest] = subtypes.length > 0 ? subtypes : targets.length === 1 ? targets : []
    const isObject = nearest && [member, nearest].every((each) => is(each, "Object", "Intersection"))
    const lacks = isObject ? (await lackedBy(member, nearest)).filter((name) => !isBrand(name)) : []

    const relation = async (): Promise<PrintedDifference["relation"]> => {
      if ((await filter([member, ...targets], graph.isComputed)).length > 0) return "computed"
      if (lacks.length > 0 && await graph.isObjectLiteral(member)) return "incomplete"
      // A read-only tuple is not assignable to an array, but a cast from one to the other can be true.
      const [from, to] = await Promise.all([graph.listOf(member), nearest && graph.listOf(nearest)])
      const mayBeAsLong = from && to && (!from.isFixed || !to.isFixed || from.elements.length === to.elements.length)
      if (subtypes.length === 0) return mayBeAsLong ? "wider" : "unrelated"
      const isOwn = await graph.isOwn(member) && (is(nearest!, "Intersection") || await graph.isOwn(nearest!))
      return isOwn ? "implementation" : "wider"
    }
    const [given, expected, printed] = await Promise.all([print(source), print(target), print(member)])
    return { path, given, expected, member: printed, othersFit, lacks, relation: await relation() }
  }

  /** `Job<K>` under `Job<"a"> | Job<"b">`, with `K extends "a" | "b"`. The compiler does not go through the cases. */
  const isSplitByCases = async (member: Type, targets: ReadonlyArray<Type>): Promise<boolean> => {
    const from = targets.length > 1 ? await graph.instanceOf(member) : undefined
    if (!from) return false
    const cases = await filter(targets, async (each) => (await graph.instanceOf(each))?.owner === from.owner)
    const variables = await filter(from.typeArguments, async (each) => {
      const constraint = is(each, "TypeParameter") && await graph.constraintOf(each)
      return !!constraint && (await graph.membersOf(constraint)).length === cases.length
    })
    return cases.length > 1 && variables.length > 0
  }

  const compare = async (source: Type, target: Type, path: Path): Found => {
    if (await fits(source, target)) return []
    const mayDescend = path.length < deepest
    const [from, to] = mayDescend ? await Promise.all([graph.aliasOf(source), graph.aliasOf(target)]) : []
    // An alias of an instance, such as `Task<A>` for `Effect<A>`, has less to tell than the instance.
    const isSameAlias = from && to && from.owner === to.owner
    if (isSameAlias && !graph.isInstance(target) && (await graph.signaturesOf(target)).length === 0) {
      const found = await inTypeArguments(source, target, [from, to], path)
      if (found.length > 0) return found
    }
    const [members, targets] = await Promise.all([graph.membersOf(source), graph.membersOf(target)])
    const misfits = await filter(members, async (each) => !await fits(each, target))
    return flatMap(misfits, async (member) => {
      if (await isSplitByCases(member, targets)) {
        return [{ ...await describe(member, source, target, path, false), relation: "computed" }]
      }
      const readings = mayDescend ? await Promise.all(targets.map((each) => inside(member, each, path))) : []
      const found = mildest(readings)
      return found.length > 0 ? found : [await describe(member, source, target, path, misfits.length < members.length)]
    })
  }

  return (source: Type, target: Type): Found => compare(source, target, [])
}
