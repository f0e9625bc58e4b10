import * as Num from "effect/Number"
import { all, type Anchor, type Inquiry, paired } from "../probe/inquiry.ts"
import type { Site } from "../sites/site.ts"
import { remembering } from "../text/remembering.ts"
import { flatten } from "../types/flatten.ts"
import { casesOf } from "../types/form.ts"
import { typeParameterNamed } from "../types/instances.ts"
import { elementOf, fewestArguments, isCountable, mostArguments, type Signature } from "../types/signature.ts"
import { keyword, named, type Type } from "../types/type.ts"
import type { Guard, Test } from "./code/dispatch.ts"
import { type Truth, truthOfGuard } from "./guard-truth.ts"

// What a predicate gives for the calls that an overload allows.

export type Overloaded = Anchor & Pick<Site, "overloads">

const opposites: Partial<Record<Truth, Truth>> = {
  "all": "none",
  "none": "all",
  "most": "few",
  "few": "most",
  "both": "some",
  "not-always": "sometimes",
  "sometimes": "unknown"
}

const not = (truth: Truth): Truth => opposites[truth] ?? truth

/** The right side is evaluated only where the left one is true. */
const and = (a: Truth, b: Truth): Truth => {
  if (a === "throws" || a === "none") return a
  if (b === "throws") return a === "all" ? b : "unknown"
  if (b === "none" || b === "few") return b
  if (a === "few" || b === "all") return a
  if (a === "all" || a === "most" && b === "most") return b
  return [a, b].some((each) => each === "both" || each === "not-always") ? "not-always" : "unknown"
}

const or = (a: Truth, b: Truth): Truth => {
  if (a === "none" || b === "none") return a === "none" ? b : a
  const truth = not(and(not(a), not(b)))
  const isSometimesTrue = [a, b].some((each) => each === "both" || each === "some" || each === "sometimes")
  return truth === "unknown" && isSometimesTrue ? "sometimes" : truth
}

/** One way to call an overload: how many arguments, and the type of each that the predicate looks at. */
export interface Case {
  readonly count: number
  readonly types: ReadonlyMap<Guard["operand"], Type>
}

/** Parts of a test are shared, so each is visited once. */
export const guardsIn = (test: Test): Array<Guard> => {
  const seen = new Set<Test>()
  const visit = (each: Test): void => {
    if (seen.has(each)) return
    seen.add(each)
    if (each.kind === "not") visit(each.operand)
    else if ("left" in each) [each.left, each.right].forEach(visit)
  }
  visit(test)
  return [...seen].filter((each) => each.kind === "guard")
}

/** The members of an argument's type, with a type parameter replaced by its constraint. */
const typesAt = (overload: Signature, operand: Guard["operand"], count: number): Array<Type> => {
  if (operand === "args") return [named("globalThis.IArguments")]
  if (operand >= count) return [keyword("undefined")]
  const { rest, type } = overload.parameters[operand] ?? overload.parameters.at(-1)!
  // A tuple may have anything in any place.
  return casesOf(rest ? elementOf(type) ?? keyword("any") : type).flatMap((member) => {
    const typeParameter = typeParameterNamed(overload, member)
    return typeParameter ? casesOf(typeParameter.constraint ?? keyword("unknown")) : member
  }).map(flatten)
}

/** For one overload. docs/skips.md states this limit. */
export const mostCases = 10_000

/** Nothing if there are too many. */
const waysToCall = (overload: Signature, operands: ReadonlyArray<Guard["operand"]>): Array<Case> | undefined => {
  const fewest = fewestArguments(overload)
  const most = Math.min(mostArguments(overload), overload.parameters.length + 1)
  // How many arguments a tuple needs is up to its type.
  const least = isCountable(overload) ? fewest : most
  const choices = Array.from({ length: most - least + 1 }, (_, index) => least + index)
    .map((count) => ({
      count,
      lists: operands.map((operand) => [operand, typesAt(overload, operand, count)] as const)
    }))
  const total = Num.sumAll(choices.map(({ lists }) => Num.multiplyAll(lists.map(([, types]) => types.length))))
  if (total > mostCases) return undefined
  return choices.flatMap(({ count, lists }) =>
    lists.reduce<Array<Case>>(
      (cases, [operand, members]) =>
        cases.flatMap(({ types }) => members.map((type) => ({ count, types: new Map(types).set(operand, type) }))),
      [{ count, types: new Map() }]
    )
  )
}

const truthOf = (whole: Test, count: number, ofGuard: (guard: Guard) => Truth): Truth => {
  const evaluate = remembering((test: Test): Truth => {
    switch (test.kind) {
      case "opaque":
        return "unknown"
      case "true":
        return "all"
      case "false":
        return "none"
      case "count":
        return test.results[Math.sign(count - test.limit) + 1] ? "all" : "none"
      case "guard":
        return ofGuard(test)
      case "not":
        return test.operand.kind === "not" ? evaluate(test.operand.operand) : not(evaluate(test.operand))
      default:
        return (test.kind === "and" ? and : or)(evaluate(test.left), evaluate(test.right))
    }
  })
  return evaluate(whole)
}

/** Each way to call the overload, and what the test gives for it. Nothing if there are too many. */
export function* truthsFor(
  site: Overloaded,
  test: Test,
  overload: Signature
): Inquiry<Array<[Case, Truth]> | undefined> {
  // The branches of a conditional result on `...args` share one list of parameters, which says little about each.
  if (site.overloads.either.length > 0 && !isCountable(overload)) return []
  const guards = guardsIn(test)
  const cases = waysToCall(overload, [...new Set(guards.map(({ operand }) => operand))])
  if (!cases) return undefined
  const truths = new Map(
    yield* paired(guards, function*(guard) {
      const types = [...new Set(cases.map((call) => call.types.get(guard.operand)!))]
      return new Map(yield* paired(types, (type) => truthOfGuard(site, guard, overload, type)))
    })
  )
  return cases.map((
    call
  ) => [call, truthOf(test, call.count, (guard) => truths.get(guard)!.get(call.types.get(guard.operand)!)!)])
}

/** Whether the test is sure to be true for each data-first call, and false for each data-last one. */
export function* tellsApart(site: Overloaded, test: Test): Inquiry<boolean> {
  const { dataFirst, dataLast } = site.overloads
  const isAlways = (wanted: Truth) =>
    function*(overload: Signature) {
      const truths = yield* truthsFor(site, test, overload)
      return !!truths?.length && truths.every(([, truth]) => truth === wanted)
    }
  return (yield* all([...dataFirst.map(isAlways("all")), ...dataLast.map(isAlways("none"))])).every(Boolean)
}
