import { classify, uncurry } from "../sites/overloads.ts"
import { fingerprint, mapTypes, printSignature, type Signature } from "../sites/signature.ts"
import type { Overloads, Redeclaration, Site } from "../sites/site.ts"
import { reasonFor } from "../verify/checker.ts"
import { all, type Inquiry, probe, query } from "../verify/inquiry.ts"
import { signaturesOf } from "../verify/own-signature.ts"
import { dataFirstCall, dataLastCall, quoted } from "./calls.ts"
import type { Problem, Rule } from "./rule.ts"

// The compiler does compare `T` with the site's type, but with `any` for every type parameter, as both are overloaded.

/** `Effect.Effect` in one module is `Effect` in another. Two different types of one name would not have compiled. */
const unqualified = (signature: Signature): string =>
  fingerprint(mapTypes(signature, (type) => type.replace(/(?:[\w$]+\.)+(?=[A-Za-z_$])/g, "")))

const asDataFirst = ({ dataFirst, dataLast }: Overloads): Array<Signature> => [...dataFirst, ...dataLast.map(uncurry)]

/** Makes the call that the copy allows on the site itself. */
function* check(
  site: Site,
  copy: Redeclaration,
  overload: Signature,
  written: Signature,
  call: string
): Inquiry<Array<Problem>> {
  const parameters = overload.parameters.map((each, index) =>
    /^[\w$]+$/.test(each.name) ? each : { ...each, name: `$${index}` }
  )
  const invocation = `${copy.target.text}(${parameters.map(({ name, rest }) => rest ? `...${name}` : name).join(", ")})`
  const result = /^\s*(asserts |\S+ is )/.test(overload.result) ? "unknown" : overload.result
  const head = printSignature({ ...overload, parameters, thisType: undefined, result: "" }, ": ").replace(/: $/, "")
  const answer = yield* probe({ file: copy.file, span: copy.target }, [
    `function ${head} { `,
    { test: `${invocation};\n` },
    `let $result: ${result};\n`,
    { test: `$result = ${invocation}` },
    " }"
  ])
  const [rejected, differs] = answer?.map(([error]) => error) ?? []
  if (!differs) return []
  const fault = rejected ? "takes arguments that" : "is declared with a result that"
  return [{
    severity: rejected ? "warning" : "error",
    message:
      `${call} ${fault} \`${copy.target.text}\` does not ${rejected ? "take" : "give"}. ${
        reasonFor(rejected ?? differs)
      } ` +
      `Bring ${quoted(written)} in line with \`${site.name}\`, or write \`typeof ${copy.target.text}\`.`,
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
  const problems = (yield* all(overloads.map(({ call, flat, written }) => check(site, copy, flat, written, call))))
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
