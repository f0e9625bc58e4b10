import { argumentDifferences } from "../probe/differences.ts"
import { all, type Anchor, type Inquiry, known, probe, probeFor, query } from "../probe/inquiry.ts"
import { printedSignatures } from "../probe/printed.ts"
import { callerOf, tryCall } from "../probe/probes.ts"
import { judge } from "../prove/judge.ts"
import { targetsOf } from "../prove/own-signature.ts"
import { isMismatch } from "../prove/verdict.ts"
import { revised, type Revision } from "../rewrite/revision.ts"
import { isIgnored } from "../sites/directives.ts"
import { classify } from "../sites/overloads.ts"
import type { Overloads, Redeclaration, Site } from "../sites/site.ts"
import { alignedSignature, withTypesOf } from "../types/alignment.ts"
import { isFatal } from "../types/difference.ts"
import { isSameType, isSpelledAs } from "../types/fingerprint.ts"
import { substitute, unqualified } from "../types/names.ts"
import { functionType, mapTypes, type Signature } from "../types/signature.ts"
import { type DataLast, uncurry } from "../types/styles.ts"
import { lastNameOf, nodesOf, some, typeOfValue } from "../types/type.ts"
import { argumentClause, resultClause } from "./difference-wording.ts"
import { faultDetails } from "./fault-wording.ts"
import { describeDisagreement } from "./overload-mismatch.ts"
import { disagreementsIn } from "./overload-pairs.ts"
import { callDifferences, mendDataFirst, mendDataLast } from "./result-fix.ts"
import type { Finding, Fix, Rule } from "./rule.ts"
import { dataFirstCall, dataLastCall, fitted, quoted, shown, spelledOut } from "./wording.ts"

// The compiler does compare `T` with the site's type, but with `any` for every type parameter, as both are overloaded.

export const anchorOf = ({ file, target }: Redeclaration): Anchor => ({ file, span: target, isTopLevel: true })

export function* overloadsOf(site: Site, { file, overloads, type }: Redeclaration): Inquiry<Overloads> {
  return overloads ?? classify(type.signatures ?? printedSignatures(yield* query("type", file, type)), site)
}

/** A redeclaration of this kind follows its site by itself. */
export const isTypeQuery = ({ target, type }: Redeclaration): boolean => isSameType(type.type, typeOfValue(target.text))

/** Has each result of the redeclaration say what the site gives. */
export function* mendRedeclaration(
  redeclaration: Redeclaration,
  { dataFirst, dataLast }: Overloads
): Inquiry<Array<Revision>> {
  const [at, callee] = [anchorOf(redeclaration), redeclaration.target.text]
  const mendings = [
    ...dataFirst.map((each) => mendDataFirst(at, each, callee)),
    ...dataLast.map((each) => mendDataLast(at, each, callee))
  ]
  return (yield* all(mendings)).flat()
}

/** Mends the results if that is enough, and otherwise gives each faulty overload the site's signature in its place. */
function* align(
  site: Site,
  redeclaration: Redeclaration,
  overloads: Overloads,
  faulty: ReadonlyArray<Signature>
): Inquiry<Fix> {
  const description = `Bring the overloads in line with ${quoted(redeclaration.target.text)}.`
  const [mended, type] = yield* all([
    mendRedeclaration(redeclaration, overloads),
    probeFor("type", anchorOf(redeclaration), "", redeclaration.target.text)
  ])
  const left = yield* compare(site, { ...redeclaration, overloads: revised(overloads, mended) })
  // A result that has the wrong members, and not just too few, would only become vague.
  const isExact = yield* all(mended.map(({ after, style }) => {
    const flat = style === "dataLast" ? uncurry(after) : after
    const { args, head } = callerOf(flat)
    const call = `${redeclaration.target.text}(${args.join(", ")})`
    return probe(anchorOf(redeclaration), [`${head} => { let $given = ${call}; `, {
      test: `$given = null! as ${flat.result.text}`
    }, "}"])
  }))
  if (left.length === 0 && isExact.every((result) => result?.[0]?.length === 0)) {
    return { description, revisions: mended }
  }
  const original = classify(printedSignatures(type), site)
  const revisions = (["dataFirst", "dataLast"] as const).flatMap((style) =>
    overloads[style].flatMap((before, index) => {
      const after =
        original[style][original[style].length === overloads[style].length ? index : original[style].length - 1]
      // The checker numbers a name that hides another, and nobody would write that.
      const isReadable = after && !some(functionType(after), ({ kind, text }) => kind === "name" && text.endsWith("_1"))
      if (!isReadable || !faulty.includes(before)) return []
      const fresh = style === "dataFirst"
        ? alignedSignature(before, after)
        : withTypesOf(before as DataLast, alignedSignature(uncurry(before as DataLast), uncurry(after as DataLast)))
      return { style, before, after: fresh } as Revision
    })
  )
  return { description, revisions }
}

/** The overload in the words of the site's module, where `Effect` may be `Effect.Effect`. */
const respelledFor = (site: Site, overload: Signature): Signature => {
  const qualified = site.overloads.written.flatMap((each) => nodesOf(functionType(each))).filter(({ kind }) =>
    kind === "qualified"
  )
  const isOwn = (name: string) => overload.typeParameters.some((each) => each.name === name)
  return mapTypes(
    overload,
    (type) =>
      substitute(
        unqualified(type),
        (name) => isOwn(name) ? undefined : qualified.find((each) => lastNameOf(each) === name)
      )
  )
}

/** To take more than the site is an error where its body cannot take it either. */
function* aboutArguments(site: Site, redeclaration: Redeclaration, overload: Signature) {
  const [at, { text }] = [anchorOf(redeclaration), redeclaration.target]
  const { fault, type } = yield* all({
    fault: judge(site, respelledFor(site, overload)),
    type: probeFor("type", at, "", text)
  })
  const { dataFirst, dataLast } = classify(printedSignatures(type), site)
  const takers = [...dataFirst, ...dataLast.map(uncurry)].slice(0, dataFirst.length || undefined)
  const found = yield* all(takers.map((each) => argumentDifferences(at, overload, each)))
  const [[difference] = []] = found.filter(({ length }) => length > 0).sort((a, b) => a.length - b.length)
  const isWrong = isMismatch(fault) && fault.side === "arguments"
  return {
    isWrong,
    failsAt: isWrong ? faultDetails(site, fault).failsAt : undefined,
    clause: (most: number) =>
      difference
        ? argumentClause(overload, difference, quoted(text), most)
        : `takes arguments that ${quoted(text)} does not take`
  }
}

function* aboutResult(redeclaration: Redeclaration, overload: Signature) {
  const { text } = redeclaration.target
  const differences = yield* callDifferences(anchorOf(redeclaration), text, overload)
  return {
    isWrong: differences.length === 0 ||
      differences.some(isFatal),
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

/** Each style is true of the site, so that they differ from each other is no error. */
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
  const differs = (flat: Signature) => !original.some((each) => isSpelledAs(each, flat))
  const suspects = [
    ...overloads.dataFirst.filter(differs),
    ...overloads.dataLast.filter((each) => differs(uncurry(each)))
  ]
  const { found, inStyles } = yield* all({
    found: all(suspects.map((each) => check(site, redeclaration, each, !overloads.dataFirst.includes(each)))),
    inStyles: suspects.length > 0 || overloads.written.length < site.overloads.written.length
      ? compareStyles(site, redeclaration, overloads)
      : known([])
  })
  const finding = found.flat().find(({ severity }) => severity === "error") ?? found.flat()[0]
  const faulty = suspects.filter((_, index) => found[index]!.length > 0)
  // A copy that no call shows to be wrong may know more than its site, and to follow that would take it from callers.
  const fix = finding?.severity === "error" ? () => align(site, redeclaration, overloads, faulty) : undefined
  return finding ? [{ ...finding, fix }] : inStyles
}

export const redeclarationMismatch: Rule = {
  id: "redeclaration-mismatch",
  *audit(site, redeclarations) {
    if (!site.isDeclared || targetsOf(site).length === 0) return []
    const heard = redeclarations.filter((each) => !isIgnored(each))
    return (yield* all(heard.map((redeclaration) => compare(site, redeclaration)))).flat()
  }
}
