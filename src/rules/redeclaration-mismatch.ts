import { classify, uncurry } from "../sites/overloads.ts"
import { fingerprint, mapTypes, type Signature } from "../sites/signature.ts"
import type { Overloads, Redeclaration, Site } from "../sites/site.ts"
import { all, type Inquiry, query } from "../verify/inquiry.ts"
import { signaturesOf } from "../verify/own-signature.ts"
import { tryCall } from "../verify/probes.ts"
import { dataFirstCall, dataLastCall, quoted } from "./calls.ts"
import type { Problem, Rule } from "./rule.ts"

// The compiler does compare `T` with the site's type, but with `any` for every type parameter, as both are overloaded.

/** `Effect.Effect` in one module is `Effect` in another. Two different types of one name would not have compiled. */
const unqualified = (signature: Signature): string =>
  fingerprint(mapTypes(signature, (type) => type.replace(/(?:[\w$]+\.)+(?=[A-Za-z_$])/g, "")))

const asDataFirst = ({ dataFirst, dataLast }: Overloads): Array<Signature> => [...dataFirst, ...dataLast.map(uncurry)]

/** Makes the call that the copy allows on the site itself. */
function* check(copy: Redeclaration, overload: Signature, written: Signature, call: string): Inquiry<Array<Problem>> {
  const { text } = copy.target
  const at = { file: copy.file, span: copy.target, isTopLevel: true }
  // Also for a data-last overload, since a curried call leaves the compiler less to infer from.
  const failure = yield* tryCall(at, overload, (args) => `${text}(${args.join(", ")})`)
  if (!failure) return []
  // A faithful copy of a site whose two styles disagree is for overload-mismatch to report.
  if (
    written !== overload &&
    !(yield* tryCall(at, overload, ([self, ...others]) => `${text}(${others.join(", ")})(${self})`))
  ) return []
  const fault = failure.isRejected
    ? `takes arguments that \`${text}\` does not take`
    : `is declared with a result that \`${text}\` does not give`
  return [{
    severity: failure.isRejected ? "warning" : "error",
    message: `${call} ${fault}. ${failure.cause} Bring ${
      quoted(written)
    } in line with the site, or write \`typeof ${text}\`.`,
    at: { file: copy.file, position: copy.namePosition }
  }]
}

function* compare(site: Site, copy: Redeclaration): Inquiry<Array<Problem>> {
  if (copy.type.text === `typeof ${copy.target.text}`) return []
  const { dataFirst, dataLast } = classify(
    copy.type.signatures ?? signaturesOf(yield* query("type", copy.file, copy.type)),
    site
  )
  const original = new Set(asDataFirst(site.overloads).map(unqualified))
  const overloads = [
    ...dataFirst.map((each) => ({ flat: each, written: each, call: dataFirstCall(copy, each) })),
    ...dataLast.map((each) => ({ flat: uncurry(each), written: each, call: dataLastCall(copy, each) }))
  ].filter(({ flat }) => !original.has(unqualified(flat)))
  const problems = (yield* all(overloads.map(({ call, flat, written }) => check(copy, flat, written, call))))
    .flat()
  return [problems.find(({ severity }) => severity === "error") ?? problems[0] ?? []].flat()
}

export const redeclarationMismatch: Rule = {
  id: "redeclaration-mismatch",
  *audit(site, redeclarations) {
    if (!site.isDeclared || site.overloads.dataFirst.length === 0) return []
    const heard = redeclarations.filter(({ ignored }) =>
      ignored !== "all" && !ignored.includes("redeclaration-mismatch")
    )
    return (yield* all(heard.map((copy) => compare(site, copy)))).flat()
  }
}
