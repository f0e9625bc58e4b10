import { type Inquiry, known, paired } from "../../probe/inquiry.ts"
import { calleeOf, tryCall } from "../../probe/probes.ts"
import type { Revision } from "../../rewrite/revision.ts"
import type { Overloads, Site } from "../../sites/site.ts"
import { namesIn } from "../../types/names.ts"
import { defaultsLast, signaturesOf, type TypeParameter, typeParametersIn, typesOf } from "../../types/signature.ts"
import { type DataLast, uncurry, withCurried } from "../../types/styles.ts"
import { childrenOf, mapTree, named, type Type, unionOf } from "../../types/type.ts"
import type { Rule } from "../rule.ts"
import { dataLastCall, listed, quoted } from "../wording/phrases.ts"

/** Nothing is inferred for the `R` of `[R] extends [string] ? A : B`. */
const withoutConditions = (type: Type): Type =>
  mapTree(type, (node) => node.kind === "conditional" ? unionOf(childrenOf(node).slice(2)) : node)

/** The type parameters of the first call that only the data could supply. */
const uninferred = ({ curried, parameters, typeParameters }: DataLast): Array<string> => {
  const inData = curried.parameters.flatMap(({ type }) => namesIn(type))
  const inArguments = parameters.flatMap(({ type }) => namesIn(withoutConditions(type)))
  return typeParameters.map(({ name }) => name).filter((name) =>
    inData.includes(name) && !inArguments.includes(name) &&
    !curried.typeParameters.some((inner) => inner.name === name)
  )
}

/** In `<A, K extends keyof A>(key: K) => (self: A) => …`, the `A` cannot move, since `K` needs it. */
const movable = (overload: DataLast): Array<string> => {
  const needed = typeParametersIn(overload.parameters.map(({ type }) => type), overload.typeParameters)
  return uninferred(overload).filter((name) => !needed.has(name))
}

/** Moves them to the second call, with those that depend on them or that only they need. */
const moved = (before: DataLast): Array<Revision> => {
  const names = movable(before)
  const reach = (from: ReadonlyArray<string>) => typeParametersIn(from.map(named), before.typeParameters)
  const needed = typeParametersIn(before.parameters.map(({ type }) => type), before.typeParameters)
  const goes = ({ name }: TypeParameter) =>
    names.some((each) => reach([name]).has(each)) || reach(names).has(name) && !needed.has(name)
  if (names.length === 0 || (signaturesOf(before.result)?.length ?? 1) > 1) return []
  const inner = [...before.typeParameters.filter(goes), ...before.curried.typeParameters]
  // In the order in which the data's type has them, unless the author has chosen another.
  const inData = typesOf(before.curried).flatMap(namesIn)
  const byUse = (a: TypeParameter, b: TypeParameter) => inData.indexOf(a.name) - inData.indexOf(b.name)
  const isInOrder = before.curried.typeParameters.toSorted(byUse).every((each, index) =>
    each === before.curried.typeParameters[index]
  )
  const curried = { ...before.curried, typeParameters: defaultsLast(isInOrder ? inner.toSorted(byUse) : inner) }
  const after = withCurried({ ...before, typeParameters: before.typeParameters.filter((each) => !goes(each)) }, curried)
  return [{ style: "dataLast", before, after }]
}

/**
 * The overload as a caller meets it. An argument has the type of a branch. One that had the conditional type itself
 * would let the compiler infer from the condition.
 */
const withRealArguments = (overload: DataLast, names: ReadonlyArray<string>): DataLast => {
  const asksAboutThem = (type: Type) =>
    type.kind === "conditional" && childrenOf(type).slice(0, 2).flatMap(namesIn).some((name) => names.includes(name))
  const real = (type: Type) => asksAboutThem(type) ? withoutConditions(type) : type
  return { ...overload, parameters: overload.parameters.map((each) => ({ ...each, type: real(each.type) })) }
}

/** The misplaced type parameters of an overload. Where `unknown` serves as well as the real type, there are none. */
function* misplacedIn(site: Site, overload: DataLast): Inquiry<Array<string>> {
  const names = movable(overload).length > 0 ? movable(overload) : uninferred(overload)
  const call = ([self, ...others]: ReadonlyArray<string>) => `${calleeOf(overload)}(${others.join(", ")})(${self})`
  return names.length > 0 && (yield* tryCall(site, uncurry(withRealArguments(overload, names)), call)) ? names : []
}

export const misplacedTypeParameter: Rule<"misplaced-type-parameter"> = {
  auditsCopiesIn: "copy",
  *audit(site) {
    const found = yield* paired(site.overloads.dataLast, (overload) => misplacedIn(site, overload))
    const faulty = found.filter(([, names]) => names.length > 0)
    if (!faulty[0]) return []
    const [overload, misplaced] = faulty[0]
    const names = listed(misplaced.map((name) => quoted(name)))
    const fault = `the first call has nothing to infer ${names} from, so the data's type is lost outside \`pipe\``
    const also = movable(overload).length > 0 ? "" : ", and have the data's type check the arguments"
    const remedy = `Move ${names} to the returned function${also}.`
    const revisions = faulty.flatMap(([each]) => moved(each))
    const repeat = ({ dataLast }: Overloads) => dataLast.flatMap(moved)
    // Only a warning: inside `pipe`, the compiler infers it from the expected result.
    return [{
      severity: "warning",
      message: `In ${dataLastCall(site, overload)}, ${fault}. ${remedy}`,
      fix: () => known({ description: remedy, revisions, repeat, keepsCalls: true })
    }]
  }
}
