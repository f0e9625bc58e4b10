import * as Arr from "effect/Array"
import { bodyFits, bodyTakes } from "../probe/body.ts"
import { all, type Inquiry } from "../probe/inquiry.ts"
import { assignability, tryCall } from "../probe/probes.ts"
import { satisfies } from "../prove/diagnose.ts"
import { signatureUnder } from "../prove/own-signature.ts"
import { findRefusal } from "../prove/refusals.ts"
import type { Severity } from "../report/report.ts"
import type { Site } from "../sites/site.ts"
import { isSameType } from "../types/fingerprint.ts"
import { filled, withAnyResult } from "../types/instances.ts"
import { narrowingsOf } from "../types/narrowings.ts"
import { isCountable, mostArguments, printSignature, type Signature } from "../types/signature.ts"
import { isNullish } from "../types/slots.ts"
import { curry, type DataLast, uncurry } from "../types/styles.ts"
import { childrenOf, keyword, lastNameOf, membersOf, type Type, vaguenessOf } from "../types/type.ts"
import { followDataFirst } from "./overload-fix.ts"
import { type Pair, pairUp, unanswered } from "./overload-pairs.ts"
import type { Finding, Rule } from "./rule.ts"
import { dataFirstCall, dataLastCall, shown, spelledOut } from "./wording.ts"

interface Judgement extends Finding {
  readonly pair: Pick<Pair, "first" | "last">
}

const takeTheSame = ({ byFirst, byLast }: Pair): boolean => byFirst.accepts && byLast.accepts

const areSame = (pair: Pair): boolean => takeTheSame(pair) && pair.byFirst.delivers && pair.byLast.delivers

const finding = (severity: Severity, { first, last }: Pair, message: string, cause = ""): Judgement => ({
  severity,
  message,
  pair: { first, last },
  detail: [cause, `Data-last: ${spelledOut(last)}`, `Data-first: ${spelledOut(first)}`].filter(Boolean).join("\n")
})

const resultsDiffer = (site: Site, pair: Pair, severity: Severity, how: string, cause: string): Judgement => {
  const [last, first] = differingParts(pair.last.curried.result, pair.first.result)
  const types = shown(last, 45) === shown(first, 45) ? "" : `: ${shown(last, 45)} against ${shown(first, 45)}`
  const fault = `${dataLastCall(site, pair.last)} gets ${how} the data-first call does${types}`
  return finding(severity, pair, `${fault}. Make the results agree.`, cause)
}

/** The innermost parts that hold all the difference between two types. */
const differingParts = (a: Type, b: Type): [Type, Type] => {
  const isAlike = a.kind === "reference" && lastNameOf(a) === lastNameOf(b) && a.parts.length === b.parts.length
  const [only, other] = isAlike
    ? Arr.zip(childrenOf(a), childrenOf(b)).slice(1).filter(([x, y]) => !isSameType(x, y))
    : []
  return only && !other ? differingParts(...only) : [a, b]
}

const oneSided = (call: string, style: string, pair: Pair, cause: string): Judgement =>
  finding("warning", pair, `${call} takes arguments that no ${style} overload takes. Make the parameters agree.`, cause)

/** A data-last result that promises more is no error if the body keeps the promise, with neither a cast nor an `any`. */
function* overpromise(site: Site, pair: Pair): Inquiry<Judgement> {
  const flat = uncurry(pair.last)
  const [fits, inferred] = site.body.literal && !site.body.hasCast
    ? yield* all([bodyFits(site, flat), signatureUnder(site, flat)])
    : []
  const isKept = fits && inferred && vaguenessOf(inferred.result) <= vaguenessOf(flat.result)
  return resultsDiffer(site, pair, isKept ? "warning" : "error", "another type than", pair.byFirst.cause)
}

/** `(a, b) => isTag(a) ? …`, with neither the declared names nor types, takes its arguments in any order. */
const sortsArguments = ({ body: { literal } }: Site, first: Signature): boolean =>
  !!literal?.testsParameters &&
  literal.parameters.every(({ name }) => !first.parameters.some((each) => each.name === name))

const wrongOrder = (site: Site, pair: Pair, severity: Severity): Judgement | undefined => {
  const fault = `${dataLastCall(site, pair.last)} runs as ${dataFirstCall(site, uncurry(pair.last))}, not as ${
    dataFirstCall(site, pair.first)
  }`
  return sortsArguments(site, pair.first)
    ? undefined
    : finding(severity, pair, `${fault}. Make the order agree, with the data first.`)
}

/**
 * Whether the data-last overload has two type parameters where the data-first one needs one: the same call is accepted
 * once they are all one type, and no other choice of type arguments would serve.
 */
function* unlinksTypes(site: Site, { first, last }: Pair): Inquiry<boolean> {
  const flat = withAnyResult(uncurry(last))
  const [asOne, asUnknown, call] = yield* all([
    assignability(site, printSignature(first), printSignature(filled(flat, keyword("symbol")))),
    assignability(site, printSignature(filled(first, keyword("unknown"))), printSignature(flat)),
    tryCall(site, uncurry(last), (args) => `(null! as ${printSignature(first)})(${args.join(", ")})`)
  ])
  return !!asOne.holds && asUnknown.holds === false && !!call?.isRejected
}

/** Whether the data-first overloads take the members of a union one each. */
function* isSplitAmong(site: Site, last: DataLast, dataFirst: ReadonlyArray<Signature>): Inquiry<boolean> {
  const flat = withAnyResult(uncurry(last))
  const index = flat.parameters.findIndex(({ type }) => membersOf(type).length > 1)
  const parameter = flat.parameters[index]
  const parts = parameter
    ? membersOf(parameter.type).map((type) => ({
      ...flat,
      parameters: flat.parameters.with(index, { ...parameter, type })
    }))
    : []
  const results = yield* all(parts.map((part) => all(dataFirst.map((first) => satisfies(site, first, part)))))
  return parts.length > 0 && results.every((attempts) => attempts.some(({ holds }) => holds))
}

/** To take more than the data-first overload is an error only where the body cannot take it either. */
function* takesMore(site: Site, pair: Pair): Inquiry<Judgement> {
  const [call, flat, { cause }] = [dataLastCall(site, pair.last), uncurry(pair.last), pair.byFirst]
  const narrowings = narrowingsOf(flat)
  const [takes, refused, isUnlinked, accepted] = yield* all([
    bodyTakes(site, flat),
    findRefusal(site, flat),
    unlinksTypes(site, pair),
    all(narrowings.map(({ signature }) => satisfies(site, pair.first, withAnyResult(signature))))
  ])
  // Where the body's code cannot be asked, its data-first overload is all that is known of what it takes.
  const refusal = narrowings.find(({ member }, index) =>
    accepted[index]!.holds && (refused?.member.text === member.text || !takes && isNullish(member))
  )
  if (refusal) {
    const fault = `${call} lets in ${
      shown(refusal.member)
    } for \`${refusal.parameter.name}\`, which neither the data-first overload nor the body takes`
    return finding("error", pair, `${fault}. Make the parameters agree.`, cause)
  }
  const fault = `${call} takes arguments whose types do not fit each other, which the data-first overload rejects`
  return isUnlinked && !takes
    ? finding("error", pair, `${fault}. Tie them together with the same type parameters as there.`, cause)
    : oneSided(call, "data-first", pair, cause)
}

function* judgeDataLast(site: Site, last: DataLast, pairs: ReadonlyArray<Pair>): Inquiry<Judgement | undefined> {
  const own = pairs.filter((pair) => pair.last === last)
  const dropped = mostArguments(last.curried) > 1 && isCountable(last.curried) &&
    last.curried.parameters.slice(0, 2).at(-1)
  if (dropped) {
    const fault = `In ${
      dataLastCall(site, last)
    }, \`${dropped.name}\` never reaches the body: the returned function takes only the data`
    const isWanted = !dropped.optional || own.some(({ first }) => first.parameters.length > last.parameters.length + 1)
    return finding(
      isWanted ? "error" : "warning",
      own[0]!,
      `${fault}. ${isWanted ? "Move it to the first call" : "Remove it"}.`
    )
  }
  const same = own.find(areSame)
  // Where the types are alike, only the names show that two parameters have changed places.
  if (same) return same.isReordered ? wrongOrder(site, same, "warning") : undefined

  const isTaken = ({ first }: Pair) =>
    pairs.some((other) => other.first === first && other.last !== last && areSame(other))
  const free = own.filter((pair) => !isTaken(pair))
  const reordered = free.find(({ isReordered }) => isReordered)
  if (reordered && !own.some(({ byFirst, isReordered }) => byFirst.delivers && !isReordered)) {
    return wrongOrder(site, reordered, "error")
  }
  const twins = free.filter(takeTheSame)
  const wider = twins.find(({ byFirst }) => byFirst.delivers)
  if (wider) return resultsDiffer(site, wider, "warning", "a wider type than", wider.byLast.cause)
  if (twins[0]) return yield* overpromise(site, twins[0])
  if (own.some(({ byFirst }) => byFirst.delivers)) return undefined

  // With as many overloads in each style, the one that is left over was meant as the counterpart.
  const { dataFirst, dataLast } = site.overloads
  const counterpart = dataFirst.length === dataLast.length ? free[0] : undefined
  if (counterpart?.byFirst.accepts) return yield* overpromise(site, counterpart)
  if (own.some(({ byFirst }) => byFirst.accepts)) return undefined
  if (dataFirst.length > 1 && (yield* isSplitAmong(site, last, dataFirst))) return undefined
  const closest = free[0] ?? own[0]!
  const more = yield* takesMore(site, closest)
  const isCrossed = more.severity !== "error" && counterpart && free.every(({ isCrossed }) => isCrossed)
  if (!isCrossed) return more
  const fault = `${dataLastCall(site, last)} passes arguments of other types than ${
    dataFirstCall(site, counterpart.first)
  } takes`
  return sortsArguments(site, counterpart.first)
    ? undefined
    : finding("error", counterpart, `${fault}. Make the parameters agree in type and order.`, counterpart.byFirst.cause)
}

const judgeDataFirst = (site: Site, first: Signature, pairs: ReadonlyArray<Pair>): Array<Judgement> => {
  const own = pairs.filter((pair) => pair.first === first)
  if (own.some(({ byLast }) => byLast.accepts) || sortsArguments(site, first)) return []
  const closest = own.find(({ last }) => !pairs.some((other) => other.last === last && takeTheSame(other))) ?? own[0]!
  return [oneSided(dataFirstCall(site, first), "data-last", closest, closest.byLast.cause)]
}

/** Where no call goes wrong, a fix must not make the data-last overload take less, infer less, or leave its twin. */
const isGain = ({ first, last }: Judgement["pair"], pairs: ReadonlyArray<Pair>, isAboutDataLast: boolean): boolean =>
  pairs.some((each) => each.last === last && each.first === first && each.byFirst.accepts) &&
  (curry(first)?.typeParameters.length ?? 0) <= last.typeParameters.length &&
  (isAboutDataLast || !pairs.some((each) => each.last === last && takeTheSame(each)))

export const overloadMismatch: Rule = {
  id: "overload-mismatch",
  *audit(site) {
    const { dataFirst, dataLast } = site.overloads
    if (!site.isDeclared || dataFirst.length === 0 || dataLast.length === 0) return []
    const pairs = yield* pairUp(site)
    if (pairs.some(({ byFirst, byLast }) => byFirst === unanswered || byLast === unanswered)) {
      const message = `The overloads of \`${site.name}\` cannot be compared, because their types have no name here.`
      return site.unresolved ? [] : [{ severity: "warning", message: `${message} Import them.` }]
    }
    const findings = (yield* all(dataLast.map((last) => judgeDataLast(site, last, pairs)))).filter((each) =>
      each !== undefined
    )
    const isAboutDataLast = findings.length > 0
    return (isAboutDataLast ? findings : dataFirst.flatMap((first) => judgeDataFirst(site, first, pairs))).map((
      { pair, ...each }
    ) =>
      each.severity === "error" || isGain(pair, pairs, isAboutDataLast)
        ? { ...each, fix: () => followDataFirst(site, pair) }
        : each
    )
  }
}
