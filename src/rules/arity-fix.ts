import * as Arr from "effect/Array"
import { filter, type Inquiry } from "../probe/inquiry.ts"
import type { Guard, Site, Test } from "../sites/site.ts"
import { typeParameterNamed } from "../types/instances.ts"
import { fewestArguments, type Signature } from "../types/signature.ts"
import { childrenOf, lastNameOf, membersOf, type Type } from "../types/type.ts"
import { type Overloaded, tellsApart } from "./predicate-truth.ts"
import type { Fix } from "./rule.ts"
import { quoted } from "./wording.ts"

const guard = (operand: number, before: string, after: string, tag?: string): Guard => ({
  kind: "guard",
  operand,
  code: [before, after],
  tag
})

/** Tests that may hold for a type: by its tag, by an `isName` beside it, or by its class. */
const guardsFor = (operand: number, type: Type, overload: Signature): Array<Guard> =>
  membersOf(typeParameterNamed(overload, type)?.constraint ?? type).flatMap((member) => {
    if (member.kind === "keyword" || member.kind === "function") {
      const tag = member.kind === "function" ? "function" : member.text
      return guard(operand, "typeof ", ` === "${tag}"`, tag)
    }
    const head = member.kind === "reference" ? childrenOf(member)[0]! : member
    const name = lastNameOf(head)
    const owner = head.kind === "qualified" ? `${head.text.split(".")[0]}.` : ""
    const named = name
      ? [guard(operand, `${owner}is${name}(`, ")"), guard(operand, "", ` instanceof ${head.text}`)]
      : []
    return [guard(operand, "Array.isArray(", ")"), ...named]
  })

/** Only for the tests that `candidatesOf` makes. */
const codeOf = (test: Test): string => {
  if (test.kind === "guard") return test.code.join(`args[${test.operand}]`)
  if (test.kind === "count") return `args.length >= ${test.limit}`
  if (test.kind === "not") return codeOf(test.operand).replace(" === ", " !== ")
  return test.kind === "or" ? `${codeOf(test.left)} || ${codeOf(test.right)}` : ""
}

/** The simplest first. */
const candidatesOf = ({ overloads: { dataFirst, dataLast } }: Overloaded): Array<Test> => {
  const count: Test = {
    kind: "count",
    limit: Math.min(...dataFirst.map(fewestArguments)),
    results: [false, true, true]
  }
  const guardsAt = (operand: number, overloads: ReadonlyArray<Signature>) =>
    overloads.flatMap((each) => each.parameters[operand] ? guardsFor(operand, each.parameters[operand].type, each) : [])
  const distinctAt = (operand: number) =>
    Arr.dedupeWith(guardsAt(operand, dataFirst), (a, b) => codeOf(a) === codeOf(b))
  const ofData = distinctAt(0)
  const either = ofData.flatMap((left, at) => ofData.slice(at + 1).map((right): Test => ({ kind: "or", left, right })))
  const negated = guardsAt(0, dataLast).filter(({ tag }) => tag).map((operand): Test => ({ kind: "not", operand }))
  return [count, ...ofData, ...distinctAt(1), ...negated, ...either.slice(0, 10)]
}

/** The simplest predicate that the compiler shows to tell the two styles apart. */
export function* findPredicate(site: Overloaded): Inquiry<{ predicate: Test; code: string } | undefined> {
  const candidates = site.overloads.dataFirst.length > 0 ? candidatesOf(site) : []
  const [predicate] = yield* filter(candidates, (each) => tellsApart(site, each))
  return predicate && { predicate, code: `(args) => ${codeOf(predicate)}` }
}

/** `arity` is the one number that fits every overload, if there is one. */
export function* fixDispatch(site: Site, arity: number | undefined): Inquiry<Fix | undefined> {
  if (arity !== undefined) {
    const dispatch = { arity, predicate: undefined, code: `${arity}` }
    return { description: `Use arity ${arity}.`, revisions: [], dispatch }
  }
  const found = yield* findPredicate(site)
  if (!found) return undefined
  return { description: `Use the predicate ${quoted(found.code, 120)}.`, revisions: [], dispatch: { arity, ...found } }
}
