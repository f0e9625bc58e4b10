import * as Arr from "effect/Array"
import { all, filter, type Inquiry } from "../probe/inquiry.ts"
import { casesOf } from "../types/form.ts"
import { fillerFor } from "../types/instances.ts"
import { fewestArguments, mostArguments, type Signature } from "../types/signature.ts"
import { branch, keyword, type Type, within } from "../types/type.ts"
import type { Test } from "./code/dispatch.ts"
import { readPredicateCode } from "./code/read.ts"
import { guardsFor, type InFile, type Need } from "./guard-search.ts"
import { type Overloaded, tellsApart } from "./predicate-truth.ts"
import { type Kinds, kindsOf, primitiveKinds, type ValueKind } from "./value-kinds.ts"

// Finds a predicate that is true for each data-first call, whatever values its types allow, and false for data-last ones.

export interface Predicate {
  readonly code: string
  readonly test: Test
  readonly needs: ReadonlyArray<Need>
}

/** The types that a call of the overload can have as one of its arguments. */
const typesAt = (overload: Signature, index: number): Array<Type> => {
  const parameter = overload.parameters[index] ?? overload.parameters.find(({ rest }) => rest)
  const given = parameter?.rest ? branch("indexed", [within("indexed", parameter.type), "[number]"]) : parameter?.type
  return [...given ? casesOf(given) : [], ...index >= fewestArguments(overload) ? [keyword("undefined")] : []]
}

interface Member extends Kinds {
  readonly type: Type
  readonly overload: Signature
}

const membersAt = (site: Overloaded, overloads: ReadonlyArray<Signature>, index: number): Inquiry<Array<Member>> =>
  all(overloads.flatMap((overload) =>
    typesAt(overload, index).map(function*(type) {
      return { type, overload, ...yield* kindsOf(site, overload, type) }
    })
  ))

const testFor = (kind: ValueKind, argument: string, holds: boolean): string => {
  if (kind === "array") return `${holds ? "" : "!"}Array.isArray(${argument})`
  const operator = holds ? "===" : "!=="
  return kind === "null" || kind === "undefined"
    ? `${argument} ${operator} ${kind}`
    : `typeof ${argument} ${operator} "${kind}"`
}

const predicateOf = (conditions: ReadonlyArray<string>, joint: string, needs: ReadonlyArray<Need> = []): Predicate => {
  const code = `(args) => ${conditions.join(` ${joint} `)}`
  const codeFor = (name: string) => {
    const need = needs.find((each) => each.name === name)
    return need ? `(null! as typeof import(${JSON.stringify(need.specifier)})).${name}` : name
  }
  return { code, test: readPredicateCode(code, codeFor), needs }
}

interface Argument {
  readonly code: string
  readonly inDataFirst: ReadonlyArray<Member>
  readonly inDataLast: ReadonlyArray<Member>
}

/** The tests that are enough if the two styles have no kind of value in common. No one test holds for all objects. */
const byKind = ({ code, inDataFirst, inDataLast }: Argument) => {
  const first = Arr.dedupe(inDataFirst.flatMap(({ possible }) => possible))
  const last = Arr.dedupe(inDataLast.flatMap(({ plausible }) => plausible))
  if (first.length === 0 || first.some((kind) => last.includes(kind))) return []
  const isPrimitive = (kind: ValueKind) => primitiveKinds.some((each) => each === kind)
  if (last.length > 2 && last.every(isPrimitive) && first.includes("object") && !first.some(isPrimitive)) {
    return [{ joint: "&&", conditions: [`Object(${code}) === ${code}`] }]
  }
  return [
    ...first.includes("object") ? [] : [{ joint: "||", conditions: first.map((kind) => testFor(kind, code, true)) }],
    ...last.includes("object") ? [] : [{ joint: "&&", conditions: last.map((kind) => testFor(kind, code, false)) }]
  ].filter(({ conditions }) => conditions.length > 0)
}

/** With a type guard for each object type. */
function* byGuard(site: Overloaded & InFile, { code, inDataFirst }: Argument): Inquiry<Array<Predicate>> {
  if (!inDataFirst.some(({ possible }) => possible.includes("object"))) return []
  const choices = yield* all(inDataFirst.map(function*({ overload, possible, type }) {
    if (!possible.includes("object")) {
      return [{ conditions: possible.map((kind) => testFor(kind, code, true)), need: undefined }]
    }
    if (primitiveKinds.every((kind) => possible.includes(kind))) return []
    const filled = fillerFor(overload, keyword("any"))(type)
    const guards = yield* guardsFor(site, filled, filled.text)
    return guards.map((guard) => ({
      conditions: [
        guard.code.join(code),
        ...guard.refuses && possible.includes(guard.refuses) ? [testFor(guard.refuses, code, true)] : []
      ],
      need: guard.need
    }))
  }))
  if (choices.some(({ length }) => length === 0)) return []
  // The first choice for each member, then the second, and so on.
  const candidates = Array.from({ length: Math.max(...choices.map(({ length }) => length)) }, (_, rank) => {
    const chosen = choices.map((each) => each[rank] ?? each[0]!)
    const conditions = Arr.dedupe(chosen.flatMap((each) => each.conditions))
    return predicateOf(conditions, "||", chosen.flatMap(({ need }) => need ?? []))
  })
  return yield* filter(candidates, ({ test }) => tellsApart(site, test))
}

/** The simplest predicate that tells the two styles apart, among those whose imports `mayImport` allows. */
export function* findPredicate(
  site: Overloaded & InFile,
  mayImport: (need: Need) => boolean
): Inquiry<Predicate | undefined> {
  const { dataFirst, dataLast, either } = site.overloads
  if (dataFirst.length === 0 || either.length > 0) return undefined
  const fewest = Math.min(...dataFirst.map(fewestArguments))
  if (dataLast.every((each) => mostArguments(each) < fewest)) return predicateOf([`args.length >= ${fewest}`], "")

  // A later argument may be absent in either style.
  const args: Array<Argument> = yield* all(Array.from({ length: Math.max(1, fewest) }, function*(_, index) {
    const members = { inDataFirst: membersAt(site, dataFirst, index), inDataLast: membersAt(site, dataLast, index) }
    return { code: `args[${index}]`, ...yield* all(members) }
  }))
  const [plain] = args.flatMap(byKind).sort((a, b) => a.conditions.length - b.conditions.length)
  const withoutGuard = plain && predicateOf(plain.conditions, plain.joint)
  if (plain?.joint === "||") return withoutGuard
  // `isEffect(args[0])` says more than `typeof args[0] !== "string"`, and stays right when an argument gets another type.
  const guarded = (yield* all(args.map((each) => byGuard(site, each)))).flat()
  return guarded.find(({ needs }) => needs.length === 0) ?? guarded.find(({ needs }) => needs.every(mayImport)) ??
    withoutGuard
}
