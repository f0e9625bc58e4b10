import { all, type Anchor, type Inquiry, paired } from "../probe/inquiry.ts"
import type { Guard, Site, Test } from "../sites/site.ts"
import { flatten } from "../types/flatten.ts"
import { fewestArguments, isArray, isCountable, mostArguments, type Signature } from "../types/signature.ts"
import { childrenOf, keyword, membersOf, named, type Type } from "../types/type.ts"
import { type Truth, truthOfGuard } from "./guard-truth.ts"

// What a predicate gives for the calls that an overload allows.

export type Overloaded = Anchor & Pick<Site, "overloads">

const opposites: Partial<Record<Truth, Truth>> = { all: "none", none: "all", most: "few", few: "most", both: "some" }

const not = (truth: Truth): Truth => opposites[truth] ?? truth

/** The right side is evaluated only where the left one is true. */
const and = (a: Truth, b: Truth): Truth => {
  if (a === "throws" || a === "none") return a
  if (b === "throws") return a === "all" ? b : "unknown"
  if (b === "none" || b === "few") return b
  if (a === "few" || b === "all") return a
  return a === "all" || a === "most" && b === "most" ? b : "unknown"
}

const or = (a: Truth, b: Truth): Truth => a === "none" ? b : b === "none" ? a : not(and(not(a), not(b)))

/** One way to call an overload: how many arguments, and the type of each that the predicate looks at. */
export interface Case {
  readonly count: number
  readonly types: ReadonlyMap<Guard["operand"], Type>
}

export const guardsIn = (test: Test): Array<Guard> => {
  if (test.kind === "guard") return [test]
  if (test.kind === "not") return guardsIn(test.operand)
  return "left" in test ? [test.left, test.right].flatMap(guardsIn) : []
}

/** `A` of `Array<A>`, `A[]` and their read-only forms. A tuple may have anything in any place. */
const elementOf = (list: Type): Type => {
  if (!isArray(list)) return keyword("any")
  return list.kind === "operator" ? elementOf(childrenOf(list)[0]!) : childrenOf(list).at(-1)!
}

/** The members of an argument's type, with a type parameter replaced by its constraint. */
const typesAt = (overload: Signature, operand: Guard["operand"], count: number): Array<Type> => {
  if (operand === "args") return [named("globalThis.IArguments")]
  if (operand >= count) return [keyword("undefined")]
  const { rest, type } = overload.parameters[operand] ?? overload.parameters.at(-1)!
  return membersOf(rest ? elementOf(type) : type).flatMap((member) => {
    const typeParameter = overload.typeParameters.find(({ name }) => name === member.text)
    return typeParameter ? membersOf(typeParameter.constraint ?? keyword("unknown")) : member
  }).map(flatten)
}

const casesOf = (overload: Signature, operands: ReadonlyArray<Guard["operand"]>): Array<Case> => {
  const fewest = fewestArguments(overload)
  const most = Math.min(mostArguments(overload), overload.parameters.length + 1)
  // How many arguments a tuple needs is up to its type.
  const least = isCountable(overload) ? fewest : most
  return Array.from({ length: most - least + 1 }, (_, index) => least + index).flatMap((count) =>
    operands.reduce<Array<Case>>(
      (cases, operand) =>
        cases.flatMap(({ types }) =>
          typesAt(overload, operand, count).map((type) => ({ count, types: new Map(types).set(operand, type) }))
        ),
      [{ count, types: new Map() }]
    )
  )
}

function* truthOf(site: Overloaded, test: Test, overload: Signature, call: Case): Inquiry<Truth> {
  switch (test.kind) {
    case "opaque":
      return "unknown"
    case "true":
      return "all"
    case "false":
      return "none"
    case "count":
      return test.results[Math.sign(call.count - test.limit) + 1] ? "all" : "none"
    case "guard":
      return yield* truthOfGuard(site, test, overload, call.types.get(test.operand)!)
    case "not":
      return test.operand.kind === "not"
        ? yield* truthOf(site, test.operand.operand, overload, call)
        : not(yield* truthOf(site, test.operand, overload, call))
    default: {
      const [left, right] = yield* all([
        truthOf(site, test.left, overload, call),
        truthOf(site, test.right, overload, call)
      ])
      return test.kind === "and" ? and(left, right) : or(left, right)
    }
  }
}

/** Each way to call the overload, and what the test gives for it. */
export function* truthsFor(site: Overloaded, test: Test, overload: Signature): Inquiry<Array<[Case, Truth]>> {
  // The branches of a conditional result on `...args` share one list of parameters, which says little about each.
  if (site.overloads.either.length > 0 && !isCountable(overload)) return []
  const cases = casesOf(overload, [...new Set(guardsIn(test).map(({ operand }) => operand))])
  return yield* paired(cases, (call) => truthOf(site, test, overload, call))
}

/** Whether the test is sure to be true for each data-first call, and false for each data-last one. */
export function* tellsApart(site: Overloaded, test: Test): Inquiry<boolean> {
  const { dataFirst, dataLast } = site.overloads
  const isAlways = (wanted: Truth) =>
    function*(overload: Signature) {
      const truths = yield* truthsFor(site, test, overload)
      return truths.length > 0 && truths.every(([, truth]) => truth === wanted)
    }
  return (yield* all([...dataFirst.map(isAlways("all")), ...dataLast.map(isAlways("none"))])).every(Boolean)
}
