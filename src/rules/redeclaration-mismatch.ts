import { bodyTakes } from "../probe/body.ts"
import { all, type Anchor, type Inquiry, probe, probeType, query } from "../probe/inquiry.ts"
import { printedSignatures } from "../probe/printed.ts"
import { callerOf, tryCall } from "../probe/probes.ts"
import { targetsOf } from "../prove/diagnose.ts"
import { revised, type Revision } from "../rewrite/revision.ts"
import { isIgnored } from "../sites/directives.ts"
import { classify } from "../sites/overloads.ts"
import type { Overloads, Redeclaration, Site } from "../sites/site.ts"
import { fingerprint, isSameType, isSpelledAs } from "../types/fingerprint.ts"
import { withAnyResult } from "../types/instances.ts"
import { unqualified } from "../types/names.ts"
import { type Narrowing, narrowingsOf } from "../types/narrowings.ts"
import { functionType, mapTypes, type Signature } from "../types/signature.ts"
import { type DataLast, uncurry } from "../types/styles.ts"
import { membersOf, some, typeOfValue, unionOf } from "../types/type.ts"
import type { Finding, Fix, Rule } from "./rule.ts"
import { widenDataFirst, widenDataLast } from "./widen.ts"
import { dataFirstCall, dataLastCall, quoted, shown, spelledOut } from "./wording.ts"

// The compiler does compare `T` with the site's type, but with `any` for every type parameter, as both are overloaded.

const anchorOf = ({ file, target }: Redeclaration): Anchor => ({ file, span: target, isTopLevel: true })

export function* overloadsOf(site: Site, { file, overloads, type }: Redeclaration): Inquiry<Overloads> {
  return overloads ?? classify(type.signatures ?? printedSignatures(yield* query("type", file, type)), site)
}

/** A redeclaration of this kind follows its site by itself. */
export const isTypeQuery = ({ target, type }: Redeclaration): boolean => isSameType(type.type, typeOfValue(target.text))

/** Adds to each result of the redeclaration what the site's has beside it. */
export function* widenRedeclaration(
  redeclaration: Redeclaration,
  { dataFirst, dataLast }: Overloads
): Inquiry<Array<Revision>> {
  const [at, callee] = [anchorOf(redeclaration), redeclaration.target.text]
  const widenings = [
    ...dataFirst.map((each) => widenDataFirst(at, each, callee)),
    ...dataLast.map((each) => widenDataLast(at, each, callee))
  ]
  return (yield* all(widenings)).flat()
}

/** Widens the results if that is enough, and otherwise gives each faulty overload the site's signature in its place. */
function* align(
  site: Site,
  redeclaration: Redeclaration,
  overloads: Overloads,
  faulty: ReadonlyArray<Signature>
): Inquiry<Fix> {
  const description = `Bring the overloads in line with ${quoted(redeclaration.target.text)}.`
  const [wider, type] = yield* all([
    widenRedeclaration(redeclaration, overloads),
    probeType(anchorOf(redeclaration), "", redeclaration.target.text)
  ])
  const left = yield* compare(site, { ...redeclaration, overloads: revised(overloads, wider) })
  // A result that has the wrong members, and not just too few, would only become vague.
  const isExact = yield* all(wider.map(({ after, style }) => {
    const flat = style === "dataLast" ? uncurry(after) : after
    const { args, head } = callerOf(flat)
    const call = `${redeclaration.target.text}(${args.join(", ")})`
    return probe(anchorOf(redeclaration), [`${head} => { let $given = ${call}; `, {
      test: `$given = null! as ${flat.result.text}`
    }, "}"])
  }))
  if (left.length === 0 && isExact.every((result) => result?.[0]?.length === 0)) {
    return { description, revisions: wider }
  }
  const original = classify(printedSignatures(type), site)
  const revisions = (["dataFirst", "dataLast"] as const).flatMap((style) =>
    overloads[style].flatMap((before, index) => {
      const after =
        original[style][original[style].length === overloads[style].length ? index : original[style].length - 1]
      // The checker numbers a name that hides another, and nobody would write that.
      const isReadable = after && !some(functionType(after), ({ kind, text }) => kind === "name" && text.endsWith("_1"))
      return isReadable && faulty.includes(before) ? { style, before, after } as Revision : []
    })
  )
  return { description, revisions }
}

/** A keyword that the redeclaration lets in, such as `undefined`, and that the site's body cannot take. */
function* refusedMember(site: Site, overload: Signature): Inquiry<Narrowing | undefined> {
  const candidates = narrowingsOf(overload).filter(({ member, parameter }) =>
    member.kind === "keyword" && (parameter.optional || membersOf(parameter.type).includes(member))
  )
  const isRefused = yield* all(candidates.map(function*({ member, parameter, signature }) {
    const own = targetsOf(site).find((each) => isSpelledAs(withAnyResult(each), withAnyResult(signature)))
    if (!own) return false
    const index = overload.parameters.indexOf(parameter)
    const widened = own.parameters.with(index, {
      ...own.parameters[index]!,
      type: unionOf([own.parameters[index]!.type, member])
    })
    const [before, after] = yield* all([bodyTakes(site, own), bodyTakes(site, { ...own, parameters: widened })])
    return before && after === false
  }))
  return candidates.find((_, index) => isRefused[index])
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
  const refusal = failure.isRejected ? yield* refusedMember(site, overload) : undefined
  const fault = refusal
    ? `lets in ${shown(refusal.member)} for \`${refusal.parameter.name}\`, which the body of ${
      quoted(target.text)
    } cannot take`
    : failure.isRejected
    ? `takes arguments that ${quoted(target.text)} does not take`
    : `is typed ${shown(overload.result)}, which ${quoted(target.text)} does not give`
  return [{
    severity: failure.isRejected && !refusal ? "warning" : "error",
    message: `${call} ${fault}. Make the two agree, or write ${quoted(`typeof ${target.text}`)}.`,
    detail: `${failure.cause}\nRedeclared: ${spelledOut(written)}`,
    at: { file, span: nameSpan },
    redeclaration
  }]
}

function* compare(site: Site, redeclaration: Redeclaration): Inquiry<Array<Finding>> {
  if (isTypeQuery(redeclaration)) return []
  const overloads = yield* overloadsOf(site, redeclaration)
  const original = [...site.overloads.dataFirst, ...site.overloads.dataLast.map(uncurry)]
  const spellings = new Set(original.map((each) => fingerprint(mapTypes(each, unqualified))))
  const differs = (flat: Signature) => !spellings.has(fingerprint(mapTypes(flat, unqualified)))
  const suspects = [
    ...overloads.dataFirst.filter(differs),
    ...overloads.dataLast.filter((each) => differs(uncurry(each)))
  ]
  const found = yield* all(
    suspects.map((each) => check(site, redeclaration, each, !overloads.dataFirst.includes(each)))
  )
  const finding = found.flat().find(({ severity }) => severity === "error") ?? found.flat()[0]
  const faulty = suspects.filter((_, index) => found[index]!.length > 0)
  return finding ? [{ ...finding, fix: () => align(site, redeclaration, overloads, faulty) }] : []
}

export const redeclarationMismatch: Rule = {
  id: "redeclaration-mismatch",
  *audit(site, redeclarations) {
    if (!site.isDeclared || targetsOf(site).length === 0) return []
    const heard = redeclarations.filter((each) => !isIgnored(each))
    return (yield* all(heard.map((redeclaration) => compare(site, redeclaration)))).flat()
  }
}
