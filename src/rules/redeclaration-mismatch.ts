import { bodyTakes } from "../probe/body.ts"
import { all, type Inquiry, query } from "../probe/inquiry.ts"
import { printedSignatures } from "../probe/printed.ts"
import { tryCall } from "../probe/probes.ts"
import { targetsOf } from "../prove/diagnose.ts"
import { classify } from "../sites/overloads.ts"
import type { Redeclaration, Site } from "../sites/site.ts"
import { fingerprint, isSameType } from "../types/fingerprint.ts"
import { withAnyResult } from "../types/instances.ts"
import { unqualified } from "../types/names.ts"
import { mapTypes, type Signature } from "../types/signature.ts"
import { type Narrowing, narrowingsOf } from "../types/slots.ts"
import { type DataLast, uncurry } from "../types/styles.ts"
import { membersOf, typeOfValue, unionOf } from "../types/type.ts"
import type { Finding, Rule } from "./rule.ts"
import { dataFirstCall, dataLastCall, quoted, shown, spelledOut } from "./wording.ts"

// The compiler does compare `T` with the site's type, but with `any` for every type parameter, as both are overloaded.

/** Two different types of one name would not have compiled. */
const spelling = (signature: Signature): string => fingerprint(mapTypes(signature, unqualified))

/** A keyword that the redeclaration lets in, such as `undefined`, and that the site's body cannot take. */
function* refusedMember(site: Site, overload: Signature): Inquiry<Narrowing | undefined> {
  const candidates = narrowingsOf(overload).filter(({ member, parameter }) =>
    member.kind === "keyword" && (parameter.optional || membersOf(parameter.type).includes(member))
  )
  const isRefused = yield* all(candidates.map(function*({ member, parameter, signature }) {
    const own = targetsOf(site).find((each) => spelling(withAnyResult(each)) === spelling(withAnyResult(signature)))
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
  const at = { file, span: target, isTopLevel: true }
  const overload = isDataLast ? uncurry(written as DataLast) : written
  // A curried call leaves the compiler less to infer from, and a direct one fails where the site's own styles disagree.
  const [direct, curried] = yield* all([
    tryCall(at, overload, (args) => `${target.text}(${args.join(", ")})`),
    tryCall(at, overload, ([self, ...others]) => `${target.text}(${others.join(", ")})(${self})`)
  ])
  const failure = site.overloads.dataFirst.length > 0 ? direct : curried
  if (!failure || (isDataLast || site.overloads.dataFirst.length === 0) && !curried) return []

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
    message: `${call} ${fault}. Bring it in line with the site, or write ${quoted(`typeof ${target.text}`)}.`,
    detail: `${failure.cause}\nRedeclared: ${spelledOut(written)}`,
    at: { file, span: nameSpan }
  }]
}

function* compare(site: Site, redeclaration: Redeclaration): Inquiry<Array<Finding>> {
  const { file, target, type } = redeclaration
  if (isSameType(type.type, typeOfValue(target.text))) return []
  const { dataFirst, dataLast } = classify(type.signatures ?? printedSignatures(yield* query("type", file, type)), site)
  const original = new Set([...site.overloads.dataFirst, ...site.overloads.dataLast.map(uncurry)].map(spelling))
  const findings = (yield* all([
    ...dataFirst.filter((each) => !original.has(spelling(each))).map((each) => check(site, redeclaration, each, false)),
    ...dataLast.filter((each) => !original.has(spelling(uncurry(each)))).map((each) =>
      check(site, redeclaration, each, true)
    )
  ])).flat()
  return [findings.find(({ severity }) => severity === "error") ?? findings[0] ?? []].flat()
}

export const redeclarationMismatch: Rule = {
  id: "redeclaration-mismatch",
  *audit(site, redeclarations) {
    if (!site.isDeclared || targetsOf(site).length === 0) return []
    const heard = redeclarations.filter(({ ignored }) =>
      ignored !== "all" && !ignored.includes("redeclaration-mismatch")
    )
    return (yield* all(heard.map((redeclaration) => compare(site, redeclaration)))).flat()
  }
}
