import type { Site } from "../../sites/site.ts"
import { slice } from "../../text/edit.ts"
import { isMultiline } from "../../text/lines.ts"
import type { Fault } from "../../verdict/verdict.ts"
import type { Finding } from "../rule.ts"
import { argumentClause, resultClause, theBody } from "./differences.ts"
import { quoted, shownCause, spelledOut } from "./phrases.ts"

/** What goes wrong, as a sentence that begins with the `call`. */
export const faultSentence = (
  site: Site,
  call: string,
  { at, cause, differences, isInExample, overload, side }: Fault,
  most: number
): string => {
  const annotation = site.typeArguments ? "`Impl`" : "the body's annotation"
  const body = at ? theBody : annotation
  const example = isInExample ? "In an example call, " : ""
  if (differences[0] && side === "result") return `${example}${call} ${resultClause(differences, body, most)}.`
  if (differences[0]) return `${call} ${argumentClause(overload, differences, body, most)}.`
  const code = at && slice(site.text, at)
  const place = code && code.length <= most && !isMultiline(code) ? ` at ${quoted(code)}` : ""
  return `With the ${side} of ${call}, the body fails${place}: ${shownCause(cause, most)}`
}

/** The differences in full. Where there are none, the compiler's own words. */
const causesOf = ({ cause, differences }: Fault): Array<string> =>
  differences.length > 0
    ? [...new Set(differences.map(({ expected, member }) => `\`${member.text}\` does not fit \`${expected.text}\`.`))]
    : [cause].filter(Boolean)

export const faultDetails = (site: Site, fault: Fault): Pick<Finding, "detail" | "failsAt"> => ({
  detail: [...causesOf(fault), `Declared: ${spelledOut(fault.overload)}`].join("\n"),
  failsAt: fault.at && { file: site.file, span: fault.at }
})
