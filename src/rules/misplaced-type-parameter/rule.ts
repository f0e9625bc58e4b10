import { filter, type Inquiry, known, paired, some } from "../../probe/inquiry.ts"
import { calleeOf, callerOf, isAssignable, tryCall } from "../../probe/probes.ts"
import type { Revision } from "../../rewrite/revision.ts"
import type { Overloads, Site } from "../../sites/site.ts"
import { oncePer } from "../../text/remembering.ts"
import type { Difference } from "../../types/difference.ts"
import { formOf } from "../../types/form.ts"
import { fillerFor } from "../../types/instances.ts"
import { namesIn } from "../../types/names.ts"
import { defaultsLast, signaturesOf, type TypeParameter, typeParametersIn, typesOf } from "../../types/signature.ts"
import { type DataLast, uncurry, withCurried } from "../../types/styles.ts"
import {
  childAfter,
  childrenOf,
  keyword,
  mapTree,
  named,
  nodesOf,
  someNode,
  type Type,
  unionOf
} from "../../types/type.ts"
import { resultDifferences } from "../../verdict/differences.ts"
import { isFatal } from "../../verdict/policy.ts"
import type { Rule } from "../rule.ts"
import { dataLastCall, listed, quoted } from "../wording/phrases.ts"

/** Nothing is inferred for the `R` of `[R] extends [string] ? A : B`. */
const withoutConditions = (type: Type): Type =>
  mapTree(type, (node) => node.kind === "conditional" ? unionOf(childrenOf(node).slice(2)) : node)

/** Nor for the `S` of `S["Type"]`, also behind an alias. */
const inferredFrom = oncePer((type: Type): Array<string> =>
  namesIn(mapTree(withoutConditions(formOf(type)), (node) => node.kind === "indexed" ? keyword("unknown") : node))
)

/** The type parameters of the first call that only the data could supply. */
const uninferred = ({ curried, parameters, typeParameters }: DataLast): Array<string> => {
  const inData = curried.parameters.flatMap(({ type }) => namesIn(type))
  return typeParameters.map(({ name }) => name).filter((name) =>
    inData.includes(name) && !curried.typeParameters.some((inner) => inner.name === name) &&
    !parameters.some(({ type }) => namesIn(type).includes(name) && inferredFrom(type).includes(name))
  )
}

const isComputedFrom = (name: string, type: Type): boolean =>
  someNode(
    formOf(type),
    (node) => ["conditional", "indexed", "mapped"].includes(node.kind) && namesIn(node).includes(name)
  )

/**
 * Whether a callback may claim any type for its argument, as with `f: (value: Infer<S>) => B` and `S extends Box<any>`.
 * Where the result is computed from `S` too, no other form gives a pipe the same types.
 */
function* freesCallback(site: Site, overload: DataLast, name: string): Inquiry<boolean> {
  const { curried, parameters, typeParameters } = overload
  if (isComputedFrom(name, curried.result)) return false
  const types = [...parameters.map(({ type }) => type), ...typeParameters.flatMap(({ constraint }) => constraint ?? [])]
  const passed = types.flatMap((type) => nodesOf(type)).filter(({ kind }) => kind === "parameter")
    .flatMap((each) => childAfter(each, ":") ?? []).filter((type) => namesIn(type).includes(name))
  const filled = fillerFor(overload, keyword("unknown"))
  return yield* some(passed, (type) => isAssignable(site, filled(type).text, "{ readonly $unrelated: 1 }"))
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

/** Whether it has another type than it should. `unknown` only says less. */
const isWrong = (difference: Difference): boolean => isFatal(difference) && !difference.ofMember.isUnknown

/**
 * The misplaced type parameters of an overload. Where `unknown` serves as well as the real type, there are none. One that
 * cannot move is a choice, unless `f(x)(self)` compiles with it and is wrong.
 */
function* misplacedIn(site: Site, overload: DataLast): Inquiry<Array<string>> {
  const canMove = movable(overload).length > 0
  const names = canMove ? movable(overload) : uninferred(overload)
  if (names.length === 0) return []
  const flat = uncurry(withRealArguments(overload, names))
  const call = ([self, ...others]: ReadonlyArray<string>) => `${calleeOf(overload)}(${others.join(", ")})(${self})`
  const untied = canMove ? [] : yield* filter(names, (name) => freesCallback(site, overload, name))
  if (untied.length > 0) return untied
  const failure = yield* tryCall(site, flat, call)
  if (!failure || canMove) return failure ? names : []
  const differences = failure.isRejected ? [] : yield* resultDifferences(site, call(callerOf(flat).args), flat)
  return differences.some(isWrong) ? names : []
}

export const misplacedTypeParameter: Rule<"misplaced-type-parameter"> = {
  auditsCopiesIn: "copy",
  *audit(site) {
    const found = yield* paired(site.overloads.dataLast, (overload) => misplacedIn(site, overload))
    const faulty = found.filter(([, names]) => names.length > 0)
    if (!faulty[0]) return []
    const [overload, misplaced] = faulty[0]
    const names = listed(misplaced.map((name) => quoted(name)))
    const canMove = movable(overload).length > 0
    const outcome = canMove ? "the data's type is lost" : "nothing ties its arguments to the data"
    const fault = `the first call has nothing to infer ${names} from, so ${outcome} outside \`pipe\``
    const remedy = canMove
      ? `Move ${names} to the returned function.`
      : "Give the argument a type parameter of its own, and use that in the data's type."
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
