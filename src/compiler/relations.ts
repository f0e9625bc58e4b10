import type { Facts, PrintedDifference } from "../types/difference.ts"
import { isBrandKey } from "./channels.ts"
import type { CheckerType as Type, TypeGraph } from "./type-graph.ts"

// Describes one place where a type does not fit another, with what the checker knows of both.

export const filterAsync = async <A>(
  items: ReadonlyArray<A>,
  test: (item: A) => Promise<boolean> | boolean
): Promise<Array<A>> => {
  const passes = await Promise.all(items.map(async (item) => test(item)))
  return items.filter((_, index) => passes[index])
}

const some = async <A>(items: ReadonlyArray<A>, test: (item: A) => Promise<boolean> | boolean): Promise<boolean> =>
  (await filterAsync(items, test)).length > 0

export const describer = (graph: TypeGraph, print: (type: Type) => Promise<string>) => {
  const { fits, is } = graph

  const lackedBy = async (member: Type, target: Type) => {
    const keys = new Set((await graph.propertiesOf(member)).map(({ key }) => key))
    return (await graph.propertiesOf(target)).filter(({ isOptional, key }) => !isOptional && !keys.has(key))
  }

  /** The keys that no value has at run time, or that only a library supplies, as in `User & { kind: "Checked" }`. */
  const brandsOf = async (type: Type): Promise<Array<unknown>> => {
    const parts = await Promise.all((await graph.partsOf(type)).map(graph.propertiesOf))
    const tags = await filterAsync(
      parts.length > 1 ? parts.filter(({ length }) => length === 1).flat() : [],
      async (each) => is(await each.type(), "StringLiteral", "BooleanLiteral")
    )
    const phantoms = await filterAsync(
      parts.flat(),
      async (each) => isBrandKey(each.name) || is(await each.type(), "Never", "UniqueESSymbol")
    )
    return [...tags, ...phantoms].map(({ key }) => key)
  }

  const lacksOf = async (member: Type, target: Type): Promise<Array<string>> => {
    const lacked = await lackedBy(member, target)
    const brands = lacked.length > 0 ? await brandsOf(target) : []
    return lacked.filter(({ key }) => !brands.includes(key)).map(({ name }) => name)
  }

  /** The members of what a type parameter extends. Any other type has none. */
  const boundsOf = async (type: Type | undefined): Promise<Array<Type>> => {
    const constraint = type && is(type, "TypeParameter") && await graph.constraintOf(type)
    return constraint ? graph.membersOf(constraint) : []
  }

  const factsOf = async (type: Type): Promise<Facts> => {
    const members = await graph.membersOf(type)
    const [only] = members.length === 1 ? members : []
    return {
      variable: only && is(only, "TypeParameter") ? await print(only) : undefined,
      isWholeType: (await boundsOf(only)).some((each) =>
        is(each, "Object", "Intersection", "StringLiteral", "NumberLiteral", "TemplateLiteral")
      ),
      isAny: is(type, "Any"),
      isNever: is(type, "Never"),
      isUnknown: is(type, "Unknown"),
      isNullish: !!only && is(only, "Undefined", "Null", "Void"),
      isUndefined: !!only && is(only, "Undefined"),
      hasVoid: members.some((each) => is(each, "Void")),
      isFlag: !!only && is(only, "BooleanLiteral"),
      isTemplate: is(type, "TemplateLiteral"),
      isVariadic: !!(await graph.listOf(type))?.isVariadic
    }
  }

  const kinshipOf = async (member: Type, target: Type): Promise<PrintedDifference["kinship"]> => {
    const [targets, bounds] = await Promise.all([graph.membersOf(target), boundsOf(member)])
    if (targets.length === 1 && bounds.includes(targets[0]!)) return "bounded"
    if (await some(targets, async (each) => await graph.conditionOf(each) === member && fits(each, member))) {
      return "filtered"
    }
    const outer = await graph.aliasOf(member) ?? await graph.instanceOf(member)
    if (outer?.typeArguments.includes(target)) return "wrapped"
    if (!targets.some((each) => is(each, "Conditional"))) return undefined
    const branches = (await Promise.all(targets.map(graph.branchesOf))).flat()
    if (await some(branches, (each) => fits(member, each))) return "in-branch"
    const isOpen = await some(branches, async (each) => is(each, "TypeParameter") || graph.isComputed(each))
    return isOpen ? undefined : "in-no-branch"
  }

  /** `member` is the one of `source` that does not fit `target`. */
  const describe = async (
    member: Type,
    source: Type,
    target: Type,
    othersFit: boolean,
    known?: PrintedDifference["relation"]
  ): Promise<PrintedDifference> => {
    const targets = await graph.membersOf(target)
    const subtypes = await filterAsync(targets, async (each) => {
      if (await fits(each, member)) return true
      const constraint = is(each, "TypeParameter") && !is(member, "TypeParameter") && await graph.constraintOf(each)
      return !!constraint && !is(constraint, "Unknown") && fits(member, constraint)
    })
    const [nearest] = subtypes.length > 0 ? subtypes : targets.length === 1 ? targets : []
    const isObject = nearest && [member, nearest].every((each) => is(each, "Object", "Intersection"))
    const lacks = isObject ? await lacksOf(member, nearest) : []

    const relation = async (): Promise<PrintedDifference["relation"]> => {
      if (await some([member, ...targets], graph.isComputed)) return "computed"
      if (lacks.length > 0 && await graph.isObjectLiteral(member)) return "incomplete"
      // A read-only tuple is not assignable to an array, but a cast from one to the other can be true.
      const [from, to] = await Promise.all([graph.listOf(member), nearest && graph.listOf(nearest)])
      const mayBeAsLong = from && to && (!from.isFixed || !to.isFixed || from.elements.length === to.elements.length)
      if (subtypes.length === 0) return mayBeAsLong ? "wider" : "unrelated"
      const isOwn = await graph.isOwn(member) && (is(nearest!, "Intersection") || await graph.isOwn(nearest!))
      return isOwn ? "implementation" : "wider"
    }
    const [given, expected, printed] = await Promise.all([print(source), print(target), print(member)])
    const [ofMember, ofExpected, kinship] = await Promise.all([
      factsOf(member),
      factsOf(target),
      kinshipOf(member, target)
    ])
    return {
      path: [],
      around: [],
      given,
      expected,
      member: printed,
      ofMember,
      ofExpected,
      othersFit,
      lacks,
      kinship,
      relation: known ?? await relation()
    }
  }

  /** A parameter that nothing is passed for. There is no difference if it takes `undefined`. */
  const describeAbsent = async (parameter: Type): Promise<Array<PrintedDifference>> => {
    if ((await graph.membersOf(parameter)).some((each) => is(each, "Undefined"))) return []
    const own = await describe(parameter, parameter, parameter, false, "absent")
    const ofMember = {
      ...own.ofMember,
      variable: undefined,
      isWholeType: false,
      isUnknown: false,
      isNullish: true,
      isUndefined: true
    }
    return [{ ...own, given: "undefined", member: "undefined", ofMember }]
  }

  return { lackedBy, factsOf, describe, describeAbsent }
}
