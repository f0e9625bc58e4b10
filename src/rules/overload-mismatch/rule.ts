import * as Arr from "effect/Array"
import { codeErrors } from "../../probe/body.ts"
import { all, type Inquiry, known } from "../../probe/inquiry.ts"
import { calleeOf, whyNotAssignable } from "../../probe/probes.ts"
import { differencesWithNames } from "../../resolve/authors-words.ts"
import { ownSignature } from "../../resolve/own-signature.ts"
import type { Site } from "../../sites/site.ts"
import { codeSpan } from "../../text/code-span.ts"
import { type Difference, isReversed } from "../../types/difference.ts"
import { withUnknownResult } from "../../types/instances.ts"
import { printSignature, type Signature, takeAsMany } from "../../types/signature.ts"
import { uncurry } from "../../types/styles.ts"
import { compilesByCast, unchecked } from "../../verdict/annotation-fault.ts"
import { argumentDifferences } from "../../verdict/differences.ts"
import { faultWithNames } from "../../verdict/doubts.ts"
import { judge } from "../../verdict/judge.ts"
import { onlyRefinesTwin, outcomeOfDisagreement } from "../../verdict/policy.ts"
import { isMismatch } from "../../verdict/verdict.ts"
import type { Finding, Rule } from "../rule.ts"
import { callDifferences } from "../shared-fixes/result.ts"
import { isPromisedByBody } from "../shared-fixes/witnesses.ts"
import { argumentClause, resultClause, telling } from "../wording/differences.ts"
import { faultDetails, faultSentence } from "../wording/faults.ts"
import { contrasted, dataFirstCall, dataLastCall, fitted, shown, spelledOut } from "../wording/phrases.ts"
import { fixDisagreements, type Weighed } from "./fix.ts"
import { type Disagreement, disagreementsIn } from "./pairs.ts"

/** Where one style's signature differs from the other's. */
function* differencesIn(site: Site, { first, kind, last }: Disagreement): Inquiry<ReadonlyArray<Difference>> {
  const [own, other] = kind.endsWith("-more") ? [uncurry(last), first] : [first, uncurry(last)]
  const found = kind.startsWith("promises-")
    ? yield* callDifferences(site, calleeOf(other), own)
    : kind.startsWith("takes-")
    ? yield* argumentDifferences(site, own, other)
    : []
  return yield* differencesWithNames(site, own, found)
}

const messageFor = (
  site: Site,
  { first, kind, last, option }: Disagreement,
  differences: ReadonlyArray<Difference>,
  most: number
): string => {
  const lastCall = dataLastCall(site, last)
  const firstCall = dataFirstCall(site, first)
  const flat = uncurry(last)
  const takes = (call: string, calls: Signature, other: string, taker: Signature) => {
    const consequence = kind === "takes-less" ? "So such a call has no data-last form. " : ""
    const remedy = `${consequence}Make the parameters agree.`
    if (differences[0]) return `${call} ${argumentClause(calls, telling(differences), other, most)}. ${remedy}`
    const { name, type } = calls.parameters.at(-1)!
    return calls.parameters.length > taker.parameters.length
      ? `${call} takes \`${name}\`, and ${other} does not. ${remedy}`
      : `${call} takes arguments that ${other} does not, such as ${shown(type, most)}. ${remedy}`
  }
  const promises = (call: string, own: Signature, other: string, giver: Signature) => {
    const [ours, theirs] = contrasted(own.result, giver.result, most)
    const clause = differences[0]
      ? resultClause(differences, other, most)
      : `promises ${ours}, but ${other} gives ${theirs}`
    return `${call} ${clause}. Make the results agree.`
  }
  const again = last.curried.typeParameters.find(({ name }) => last.typeParameters.some((each) => each.name === name))
  if (again && (kind === "takes-more" || kind === "promises-more")) {
    const fault = `so nothing ties it to the \`${again.name}\` of the first call`
    return `In ${lastCall}, the returned function declares \`${again.name}\` again, ${fault}. Declare it once.`
  }
  switch (kind) {
    case "unnameable":
      return `The overloads of ${
        codeSpan(site.name)
      } cannot be compared, because their types have no name here. Import them.`
    case "drops-argument":
    case "has-needless-parameter": {
      const { name } = last.curried.parameters[1] ?? last.curried.parameters[0]!
      const remedy = kind === "drops-argument" ? "Move it to the first call" : "Remove it"
      return `In ${lastCall}, \`${name}\` never reaches the body: the returned function takes only the data. ${remedy}.`
    }
    case "reordered":
    case "swapped-names": {
      const runsAs = dataFirstCall(site, flat)
      return `${lastCall} runs as ${runsAs}, not as ${firstCall}. Make the order agree, with the data first.`
    }
    case "lacks-option":
      return `${firstCall} takes ${codeSpan(option!)}, and ${lastCall} does not. Declare that option in both styles.`
    case "promises-more":
      return promises(lastCall, flat, "the data-first overload", first)
    case "promises-less":
      return promises(firstCall, first, "the data-last overload", flat)
    case "takes-more":
      return takes(lastCall, flat, "the data-first overload", first)
    case "takes-less":
      return takes(firstCall, first, "the data-last overload", flat)
  }
}

/** The disagreement in words, as a warning. */
export function* describeDisagreement(site: Site, disagreement: Disagreement) {
  const { first, last, mismatch } = disagreement
  const { cause, differences } = yield* all({
    cause: mismatch ? whyNotAssignable(site, printSignature(mismatch[0]), printSignature(mismatch[1])) : known(""),
    differences: differencesIn(site, disagreement)
  })
  const finding: Finding = {
    severity: "warning",
    message: fitted((most) => messageFor(site, disagreement, differences, most)),
    detail: [cause, `Data-last: ${spelledOut(last)}`, `Data-first: ${spelledOut(first)}`].filter(Boolean).join("\n")
  }
  return { finding, differences }
}

/** Whether the body's own signature, without the help of an `any`, serves the calls of this one. */
function* isServedByAnnotation(site: Site, signature: Signature): Inquiry<boolean> {
  return yield* isPromisedByBody(site, signature, yield* ownSignature(site))
}

/** Whether the overload has two type parameters where its twin has one. */
const isSplitInTwo = ({ ofExpected, ofMember, path }: Difference): boolean =>
  !!ofMember.variable && !!ofExpected.variable && !isReversed(path)

/** Whether the data-first twin shows the overload to be wrong, where casts keep the body from showing it. */
function* twinDecides(
  site: Site,
  { kind, last }: Disagreement,
  differences: ReadonlyArray<Difference>
): Inquiry<boolean> {
  const flat = uncurry(last)
  if (kind === "takes-more") {
    const { hidden, isServed } = yield* all({
      hidden: unchecked(site, flat, differences, isSplitInTwo),
      isServed: isServedByAnnotation(site, withUnknownResult(flat))
    })
    return hidden.length > 0 && !isServed
  }
  if (onlyRefinesTwin(differences)) return false
  const { errors, isServed, isHiddenByCast } = yield* all({
    errors: codeErrors(site, flat),
    isHiddenByCast: compilesByCast(site, flat),
    isServed: isServedByAnnotation(site, flat)
  })
  return !isServed && (errors?.length !== 0 || isHiddenByCast)
}

/** Whether the data-first twin and the body agree with each other, and so are the truth. */
function* hasFallenBehind(site: Site, { first, isTwin, kind, last }: Disagreement): Inquiry<boolean> {
  const { body, bodySignatures, overloads: { dataFirst } } = site
  const own = body.code?.literal.parameters ??
    (bodySignatures?.length === 1 ? bodySignatures[0]!.parameters : undefined)
  const [count, oldCount] = [first.parameters.length, uncurry(last).parameters.length]
  const hasOldList = !!own && dataFirst.length === 1 && count !== oldCount && !own.some(({ rest }) => rest) &&
    (own.length === oldCount || own.length > count)
  if (!isTwin || hasOldList || kind === "unnameable" || kind === "swapped-names") return false
  return !isMismatch(yield* judge(site, first, dataFirst.filter((each) => each !== first)))
}

/** Asks the body whether it keeps what the data-last overload promises. */
function* weigh(site: Site, disagreement: Disagreement): Inquiry<{ finding: Finding; weighed: Weighed } | undefined> {
  const { isTwin, kind, last } = disagreement
  const { dataFirst } = site.overloads
  const isAboutBody = kind === "promises-more" || kind === "takes-more"
  const siblings = dataFirst.length > 1 ? dataFirst.filter((each) => !isTwin || each !== disagreement.first) : []
  const { described: { differences, finding }, fault, isBehind } = yield* all({
    isBehind: hasFallenBehind(site, disagreement),
    described: describeDisagreement(site, disagreement),
    fault: isAboutBody ? judge(site, uncurry(last), siblings) : known(undefined)
  })
  const bodyFails = isMismatch(fault)
  const severity = outcomeOfDisagreement({
    movesArguments: kind === "reordered" || kind === "drops-argument",
    bodyFails,
    twinContradicts: !bodyFails && isAboutBody && isTwin && (yield* twinDecides(site, disagreement, differences)),
    standsAlone: kind === "promises-more" && !isTwin
  })
  if (severity === "nothing") return undefined
  const weighed = { ...disagreement, severity, differences, isBehind, failsInCode: isMismatch(fault) && !!fault.at }
  const twinExplainsIt = isTwin && differences.length > 0 && !fault?.isInExample
  if (isMismatch(fault) && fault.at && !twinExplainsIt) {
    const named = yield* faultWithNames(site, fault)
    const message = fitted((most) =>
      `${faultSentence(site, dataLastCall(site, last), named, most)} Correct that overload or the body.`
    )
    return { weighed, finding: { severity, message, ...faultDetails(site, named) } }
  }
  const failsAt = isMismatch(fault) ? faultDetails(site, fault).failsAt : undefined
  return { weighed, finding: { ...finding, severity, failsAt } }
}

export const overloadMismatch: Rule<"overload-mismatch"> = {
  *audit(site) {
    if (!site.isDeclared || site.unresolved) return []
    const disagreements = yield* disagreementsIn(site)
    const found = (yield* all(disagreements.map((each) => weigh(site, each)))).filter((each) => each !== undefined)
    const errors = found.filter(({ finding }) => finding.severity === "error")
    // A parameter has come or gone. The dispatch can follow only when all the overloads have.
    const withOtherList = found.filter(({ weighed: { first, isBehind, last } }) =>
      isBehind && !takeAsMany(first, uncurry(last))
    )
    const haveOneCause = (a: typeof found[number], b: typeof found[number]) =>
      withOtherList.includes(a) && withOtherList.includes(b) ||
      a.finding.message === b.finding.message && a.weighed.severity === b.weighed.severity
    const reported = errors.length > 0 ? Arr.dedupeWith(errors, haveOneCause) : found.slice(0, 1)
    return reported.map((each) => {
      const { finding, weighed } = each
      const alike = [each, ...found.filter((other) => other !== each && haveOneCause(each, other))]
      const isFixable = weighed.severity === "error" || weighed.isTwin && weighed.kind !== "unnameable"
      return {
        ...finding,
        behind: weighed.isBehind ? weighed : undefined,
        hidesWarning: withOtherList.includes(each) ||
          found.some((other) => other.weighed.severity === "warning" && !alike.includes(other)),
        fix: isFixable ? () => fixDisagreements(site, alike.map((other) => other.weighed)) : undefined
      }
    })
  }
}
