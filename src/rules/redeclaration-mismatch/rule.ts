import { all, type Inquiry, known, paired } from "../../probe/inquiry.ts"
import { callOf, tryCall } from "../../probe/probes.ts"
import { differencesWithNames } from "../../resolve/authors-words.ts"
import { anchorOf, isTypeQuery, overloadsOf, overloadsOfTarget } from "../../resolve/copies.ts"
import { inWordsOf, repeatsOneOf } from "../../resolve/copy-names.ts"
import { targetsOf } from "../../resolve/own-signature.ts"
import { isIgnored } from "../../sites/directives.ts"
import type { Overloads, Redeclaration, Site } from "../../sites/site.ts"
import { isSpelledAs } from "../../types/fingerprint.ts"
import type { Signature } from "../../types/signature.ts"
import { type DataLast, uncurry } from "../../types/styles.ts"
import { argumentDifferences, differencesInExample } from "../../verdict/differences.ts"
import { judge } from "../../verdict/judge.ts"
import { severityOfCopyArguments, severityOfCopyResult } from "../../verdict/policy.ts"
import { isMismatch } from "../../verdict/verdict.ts"
import { disagreementsIn } from "../overload-mismatch/pairs.ts"
import { describeDisagreement } from "../overload-mismatch/rule.ts"
import type { Finding, Rule } from "../rule.ts"
import { callDifferences } from "../shared-fixes/result.ts"
import { argumentClause, resultClause, telling } from "../wording/differences.ts"
import { faultDetails } from "../wording/faults.ts"
import { dataFirstCall, dataLastCall, fitted, quoted, shown, spelledOut } from "../wording/phrases.ts"
import { followSite } from "./fix.ts"

// The compiler does compare `T` with the site's type, but with `any` for every type parameter, as both are overloaded.

/** For a copy that takes more than its site. That is an error if the body cannot take it either. */
function* aboutArguments(site: Site, redeclaration: Redeclaration, overload: Signature) {
  const at = anchorOf(redeclaration)
  const { text } = redeclaration.target
  const { fault, original: { dataFirst, dataLast } } = yield* all({
    fault: judge(site, inWordsOf(site, redeclaration, overload)),
    original: overloadsOfTarget(site, redeclaration)
  })
  const takers = dataFirst.length > 0 ? dataFirst : dataLast.map(uncurry)
  const found = yield* all(takers.map((each) => argumentDifferences(at, overload, each)))
  const [closest = []] = found.filter(({ length }) => length > 0).sort((a, b) => a.length - b.length)
  const differences = telling(yield* differencesWithNames(at, overload, closest))
  const bodyFails = isMismatch(fault) && fault.side === "arguments"
  return {
    isWrong: severityOfCopyArguments(differences, bodyFails) === "error",
    failsAt: bodyFails ? faultDetails(site, fault).failsAt : undefined,
    clause: (most: number) =>
      differences.length > 0
        ? argumentClause(overload, differences, quoted(text), most)
        : `takes arguments that ${quoted(text)} does not take`
  }
}

function* aboutResult(redeclaration: Redeclaration, overload: Signature) {
  const { text } = redeclaration.target
  const at = anchorOf(redeclaration)
  const generic = yield* callDifferences(at, text, overload)
  const isOpen = severityOfCopyResult(generic) === "warning" && generic.some(({ meaning }) => meaning === "computed")
  const inExample = isOpen ? yield* differencesInExample(at, overload, (each) => callOf(text, each)) : []
  const differences = yield* differencesWithNames(at, overload, inExample.length > 0 ? inExample : generic)
  return {
    isWrong: severityOfCopyResult(differences) === "error",
    failsAt: undefined,
    clause: (most: number) =>
      differences.length > 0
        ? resultClause(differences, quoted(text), most)
        : `promises ${shown(overload.result, most)}, which ${quoted(text)} does not give`
  }
}

/** Makes the call that the redeclaration allows on the site itself. */
function* check(
  site: Site,
  redeclaration: Redeclaration,
  written: Signature | DataLast,
  isDataLast: boolean
): Inquiry<Array<Finding>> {
  const { file, nameSpan, target } = redeclaration
  const at = anchorOf(redeclaration)
  const overload = isDataLast ? uncurry(written as DataLast) : written
  const direct = tryCall(at, overload, (args) => `${target.text}(${args.join(", ")})`)
  const curried = tryCall(at, overload, ([self, ...others]) => `${target.text}(${others.join(", ")})(${self})`)
  const hasDataFirst = site.overloads.dataFirst.length > 0
  // A curried call leaves the compiler less to infer from, and a direct one fails where the site's own styles disagree.
  const failure = yield* hasDataFirst ? direct : curried
  if (!failure || hasDataFirst && isDataLast && !(yield* curried)) return []
  const call = isDataLast ? dataLastCall(redeclaration, written as DataLast) : dataFirstCall(redeclaration, written)
  const { clause, failsAt, isWrong } = yield* failure.isRejected
    ? aboutArguments(site, redeclaration, overload)
    : aboutResult(redeclaration, overload)
  return [{
    severity: isWrong ? "error" : "warning",
    message: fitted((most) =>
      `${call} ${clause(most)}. Make the two agree, or write ${quoted(`typeof ${target.text}`)}.`
    ),
    failsAt,
    detail: `${failure.cause}\nRedeclared: ${spelledOut(written)}`,
    at: { file, span: nameSpan },
    redeclaration
  }]
}

/** Compares the copy's two styles with each other. Each fits the site, so a difference is only a warning. */
function* compareStyles(site: Site, redeclaration: Redeclaration, overloads: Overloads): Inquiry<Array<Finding>> {
  const copy = { ...site, ...anchorOf(redeclaration), name: redeclaration.name, overloads }
  const [disagreement] = (yield* disagreementsIn(copy)).filter(({ isTwin, kind }) => isTwin || kind === "takes-less")
  // The site's own finding says the same.
  if (!disagreement || (yield* disagreementsIn(site)).some(({ kind }) => kind === disagreement.kind)) return []
  const { finding } = yield* describeDisagreement(copy, disagreement)
  return [{ ...finding, at: { file: redeclaration.file, span: redeclaration.nameSpan }, redeclaration }]
}

function* compare(site: Site, redeclaration: Redeclaration): Inquiry<Array<Finding>> {
  if (isTypeQuery(redeclaration)) return []
  const overloads = yield* overloadsOf(site, redeclaration)
  const original = [...site.overloads.dataFirst, ...site.overloads.dataLast.map(uncurry)]
  const differs = (flat: Signature) => !repeatsOneOf(site, original, redeclaration, flat)
  const suspects = [
    ...overloads.dataFirst.filter(differs),
    ...overloads.dataLast.filter((each) => differs(uncurry(each)))
  ]
  const mayDisagree = suspects.length > 0 || overloads.written.length < site.overloads.written.length
  const { found, inStyles } = yield* all({
    found: paired(suspects, (each) => check(site, redeclaration, each, !overloads.dataFirst.includes(each))),
    inStyles: mayDisagree ? compareStyles(site, redeclaration, overloads) : known([])
  })
  const findings = found.flatMap(([, own]) => own)
  const worst = findings.find(({ severity }) => severity === "error") ?? findings[0]
  const repeatsDataLast = overloads.dataLast.length > 0 &&
    overloads.dataLast.every((each) => site.overloads.dataLast.some((own) => isSpelledAs(own, each)))
  const finding = worst && { ...worst, repeatsDataLast }
  const faulty = found.filter(([, own]) => own.length > 0).map(([overload]) => overload)
  const isCorrected = function*(corrected: Overloads) {
    return (yield* compare(site, { ...redeclaration, overloads: corrected })).length === 0
  }
  // With only a warning, the copy may be more precise than its site. Its callers would lose that with a fix.
  if (finding?.severity !== "error") return finding ? [finding] : inStyles
  return [{ ...finding, fix: () => followSite(site, redeclaration, overloads, faulty, isCorrected) }]
}

export const redeclarationMismatch: Rule<"redeclaration-mismatch"> = {
  *audit(site, redeclarations) {
    if (!site.isDeclared || targetsOf(site).length === 0) return []
    const heard = redeclarations.filter((each) => !isIgnored(each))
    return (yield* all(heard.map((redeclaration) => compare(site, redeclaration)))).flat()
  }
}
