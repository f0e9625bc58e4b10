import * as Arr from "effect/Array"
import { all, type Inquiry, probe } from "../probe/inquiry.ts"
import type { Guard, Site, Test } from "../sites/site.ts"
import { flatten } from "../types/flatten.ts"
import { substitute } from "../types/names.ts"
import { fewestArguments, mostArguments, type Signature } from "../types/signature.ts"
import { hasToken, isKeyword, keyword, membersOf, named, type Type } from "../types/type.ts"

// What a predicate gives for the calls that an overload allows.

/**
 * For the values of a type. "some" is known to go both ways, while "unknown" may or may not. Of a type that may be
 * anything, a guard holds for "few", and its negation for "most".
 */
export type Truth = "all" | "most" | "some" | "few" | "none" | "unknown"

const opposites: Record<Truth, Truth> = {
  all: "none",
  most: "few",
  some: "some",
  few: "most",
  none: "all",
  unknown: "unknown"
}

const not = (truth: Truth): Truth => opposites[truth]

const and = (a: Truth, b: Truth): Truth => {
  const rarest = (["none", "few"] as const).find((truth) => a === truth || b === truth)
  return rarest ?? (a === "all" ? b : b === "all" ? a : a === "most" && b === "most" ? "most" : "unknown")
}

/** One way to call an overload: how many arguments, and the type of each that the predicate looks at. */
export interface Case {
  readonly count: number
  readonly types: ReadonlyMap<Guard["operand"], Type>
}

export const guardsIn = (test: Test): Array<Guard> =>
  test.kind === "guard"
    ? [test]
    : test.kind === "not"
    ? guardsIn(test.operand)
    : "left" in test
    ? [test.left, test.right].flatMap(guardsIn)
    : []

/** The members of an argument's type, with a type parameter replaced by its constraint. */
const typesAt = (overload: Signature, operand: Guard["operand"], count: number): Array<Type> => {
  if (operand === "args") return [named("globalThis.IArguments")]
  if (operand >= count) return [keyword("undefined")]
  const { rest, type } = overload.parameters[operand] ?? overload.parameters.at(-1)!
  if (rest) return [keyword("any")]
  return membersOf(type).flatMap((member) => {
    const typeParameter = overload.typeParameters.find(({ name }) => name === member.text)
    return typeParameter ? membersOf(typeParameter.constraint ?? keyword("unknown")) : member
  }).map(flatten)
}

const casesOf = (overload: Signature, operands: ReadonlyArray<Guard["operand"]>): Array<Case> => {
  const fewest = fewestArguments(overload)
  const most = Math.min(mostArguments(overload), overload.parameters.length + 1)
  // How many arguments a rest parameter needs is up to its type.
  const least = overload.parameters.at(-1)?.rest ? most : fewest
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

/** Lets the compiler narrow an `unknown` by the guard, and relates what comes out to the argument's type. */
function* truthOfGuard(site: Site, guard: Guard, overload: Signature, type: Type): Inquiry<Truth> {
  if (isKeyword(type, "any")) return "unknown"
  if (isKeyword(type, "undefined") && guard.tag) return guard.tag === "undefined" ? "all" : "none"
  // No guard tells one function type from another, so all of them can share a probe.
  const given = type.kind === "function" && !hasToken(type, "new")
    ? "(...args: any[]) => any"
    : substitute(
      type,
      (name) => overload.typeParameters.some((each) => each.name === name) ? keyword("any") : undefined
    ).text
  // Any global name may be shadowed at the site.
  const relations = [
    ["unknown", "_Guarded"],
    ["unknown", "_Given"],
    ["_Given", "never"],
    ["_Given", "_Guarded"],
    ["_Guarded", "_Given"],
    ["globalThis.Extract<_Given, _Guarded>", "never"],
    ["{}", "_Given"],
    ["_Given", "symbol & string[]"],
    ["[keyof _Given] extends [never] ? 0 : [keyof _Guarded] extends [never] ? 0 : keyof _Guarded", "keyof _Given"]
  ].map(([source, target]) => `\${[${source}] extends [${target}] ? 1 : 0}`)
  // One error whose message spells out all the answers is far cheaper than an error for each.
  const result = yield* probe(site, [
    `(_value: unknown) => { type _Given = ${
      guard.tag === "object" ? `globalThis.Exclude<${given}, globalThis.Function>` : given
    };\n`,
    `if (${guard.code.join("_value")}) { type _Guarded = typeof _value;\n((_: \`${relations.join("")}\`) => {})(`,
    { test: "0" },
    ") } }"
  ])
  const digits = /"([01]{9})"/.exec(result?.[0]?.[0]?.messages[0] ?? "")?.[1]
  if (!digits) return "unknown"
  const [doesNotNarrow, isAnything, isEmpty, isWithin, isAround, isApart, isAllOptional, fitsAnything, hasItsKeys] =
    Array.from(
      digits,
      (digit) => digit === "1"
    )
  if (doesNotNarrow || isAnything) return !doesNotNarrow && isKeyword(type, "unknown") ? "few" : "unknown"
  if (isEmpty) return guard.tag === "object" ? "none" : "unknown"
  // Without `strictNullChecks`, `undefined` fits every type.
  if (isWithin) return fitsAnything ? "unknown" : "all"
  // An options type admits nearly any object, but nobody passes one as the options.
  if (isAround) return isAllOptional ? "none" : "some"
  // `u is Channel<unknown>` is true of every channel, whatever variance says.
  return !isApart ? "some" : hasItsKeys ? "unknown" : "none"
}

function* truthOf(site: Site, test: Test, overload: Signature, call: Case): Inquiry<Truth> {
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
      return not(yield* truthOf(site, test.operand, overload, call))
    default: {
      const [left, right] = yield* all([
        truthOf(site, test.left, overload, call),
        truthOf(site, test.right, overload, call)
      ])
      return test.kind === "and" ? and(left, right) : not(and(not(left), not(right)))
    }
  }
}

/** Each way to call the overload, and what the test gives for it. */
export function* truthsFor(site: Site, test: Test, overload: Signature): Inquiry<Array<[Case, Truth]>> {
  const cases = casesOf(overload, [...new Set(guardsIn(test).map(({ operand }) => operand))])
  return Arr.zip(cases, yield* all(cases.map((call) => truthOf(site, test, overload, call))))
}

/** Whether the test is sure to be true for each data-first call, and false for each data-last one. */
export function* tellsApart(site: Site, test: Test): Inquiry<boolean> {
  const { dataFirst, dataLast } = site.overloads
  const truths = yield* all([...dataFirst, ...dataLast].map((overload) => truthsFor(site, test, overload)))
  return truths.every((each, index) => each.every(([, truth]) => truth === (index < dataFirst.length ? "all" : "none")))
}
