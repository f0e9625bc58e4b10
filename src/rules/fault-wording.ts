import type { Fault } from "../prove/verdict.ts"
import type { Site } from "../sites/site.ts"
import { slice } from "../text/edit.ts"
import { isMultiline } from "../text/lines.ts"
import { argumentClause, resultClause } from "./difference-wording.ts"
import type { Finding } from "./rule.ts"
import { clipped, quoted, spelledOut } from "./wording.ts"

/** What goes wrong, as a sentence that begins with the `call`. */
export const faultSentence = (
  site: Site,
  call: string,
  { at, cause, differences, overload, side }: Fault,
  most: number
): string => {
  const body = at ? "the body" : site.typeArguments ? "`Impl`" : "the body's annotation"
  if (differences[0]) {
    return `${call} ${
      side === "result" ? resultClause(differences, body, most) : argumentClause(overload, differences[0], body, most)
    }.`
  }
  const code = at && slice(site.text, at)
  const place = code && code.length <= most && !isMultiline(code) ? ` at ${quoted(code)}` : ""
  return `With the ${side} of ${call}, the body fails${place}: ${clipped(cause, 2 * most)}`
}

export const faultDetails = (site: Site, { at, cause, overload }: Fault): Pick<Finding, "detail" | "failsAt"> => ({
  detail: [cause, `Declared: ${spelledOut(overload)}`].filter(Boolean).join("\n"),
  failsAt: at && { file: site.file, span: at }
})
