import { all, type Inquiry, query } from "../probe/inquiry.ts"
import { tryCall } from "../probe/probes.ts"
import { printedSignatures } from "../prove/own-signature.ts"
import { classify } from "../sites/overloads.ts"
import type { Overloads, Redeclaration, Site } from "../sites/site.ts"
import { fingerprint, isSameType } from "../types/fingerprint.ts"
import { mapTypes, type Signature } from "../types/signature.ts"
import { uncurry } from "../types/styles.ts"
import { lastNameOf, mapTree, named, typeOfValue } from "../types/type.ts"
import { dataFirstCall, dataLastCall, quoted } from "./calls.ts"
import type { Finding, Rule } from "./rule.ts"

// The compiler does compare `T` with the site's type, but with `any` for every type parameter, as both are overloaded.

/** `Effect.Effect` in one module is `Effect` in another. Two different types of one name would not have compiled. */
const unqualified = (signature: Signature): string =>
  fingerprint(
    mapTypes(signature, (type) => mapTree(type, (node) => node.kind === "qualified" ? named(lastNameOf(node)!) : node))
  )

const asDataFirst = ({ dataFirst, dataLast }: Overloads): Array<Signature> => [...dataFirst, ...dataLast.map(uncurry)]

/** Makes the call that the redeclaration allows on the site itself. */
function* check(
  redeclaration: Redeclaration,
  overload: Signature,
  written: Signature,
  call: string
): Inquiry<Array<Finding>> {
  const { text } = redeclaration.target
  const at = { file: redeclaration.file, span: redeclaration.target, isTopLevel: true }
  // Also for a data-last overload, since a curried call leaves the compiler less to infer from.
  const failure = yield* tryCall(at, overload, (args) => `${text}(${args.join(", ")})`)
  if (!failure) return []
  // A faithful redeclaration of a site whose two styles disagree is for overload-mismatch to report.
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
    at: { file: redeclaration.file, span: redeclaration.nameSpan }
  }]
}

function* compare(site: Site, redeclaration: Redeclaration): Inquiry<Array<Finding>> {
  if (isSameType(redeclaration.type.type, typeOfValue(redeclaration.target.text))) return []
  const { dataFirst, dataLast } = classify(
    redeclaration.type.signatures ?? printedSignatures(yield* query("type", redeclaration.file, redeclaration.type)),
    site
  )
  const original = new Set(asDataFirst(site.overloads).map(unqualified))
  const overloads = [
    ...dataFirst.map((each) => ({ flat: each, written: each, call: dataFirstCall(redeclaration, each) })),
    ...dataLast.map((each) => ({ flat: uncurry(each), written: each, call: dataLastCall(redeclaration, each) }))
  ].filter(({ flat }) => !original.has(unqualified(flat)))
  const findings = (yield* all(overloads.map(({ call, flat, written }) => check(redeclaration, flat, written, call))))
    .flat()
  return [findings.find(({ severity }) => severity === "error") ?? findings[0] ?? []].flat()
}

export const redeclarationMismatch: Rule = {
  id: "redeclaration-mismatch",
  *audit(site, redeclarations) {
    if (!site.isDeclared || site.overloads.dataFirst.length === 0) return []
    const heard = redeclarations.filter(({ ignored }) =>
      ignored !== "all" && !ignored.includes("redeclaration-mismatch")
    )
    return (yield* all(heard.map((redeclaration) => compare(site, redeclaration)))).flat()
  }
}
