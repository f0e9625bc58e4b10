import * as Arr from "effect/Array"
import { writtenTypes } from "../sites/annotations.ts"
import type { LintComment } from "../sites/lint-comments.ts"
import type { Call } from "../sites/site.ts"
import { contains, overlaps } from "../text/edit.ts"
import { indentationAt, isMultiline } from "../text/lines.ts"
import { functionType, type Signature } from "../types/signature.ts"
import { isKeyword, nodesOf, type Type } from "../types/type.ts"

// Puts a copy of the code that a lint comment covers under such a comment too.

const isAboutAny = (rule: string): boolean => /no-?explicit-?any$/i.test(rule)

/** These compare one overload with the others, and have nothing to say about a single function type. */
const isAboutOverloads = (rule: string): boolean =>
  /(?:unified|overload)[\w-]*signatures$|function-?type$/i.test(rule) &&
  !/unsafe/i.test(rule)

const coveredParts = ({ covers }: LintComment, types: ReadonlyArray<Type>): Array<Type> =>
  types.flatMap((type) => nodesOf(type)).filter(({ parts, span }) =>
    parts.length === 0 && span && overlaps(span, covers)
  )

/** The comment, with just the rules that may object to a copy of the `types`. Nothing if none does. */
const narrowedTo = (comment: LintComment, types: ReadonlyArray<Type>): Array<LintComment> => {
  const parts = coveredParts(comment, types)
  const hasAny = parts.some((each) => isKeyword(each, "any"))
  const rules = comment.rules.filter((rule) => isAboutAny(rule) ? hasAny : !isAboutOverloads(rule))
  return parts.length > 0 && (rules.length > 0 || comment.rules.length === 0) ? [{ ...comment, rules }] : []
}

const isOnlyAboutAny = ({ rules }: LintComment): boolean => rules.length > 0 && rules.every(isAboutAny)

/** Whether a comment might silence nothing once the body's annotations are gone, which a linter reports too. */
export const coversAnnotations = ({ body, lintComments }: Call): boolean =>
  lintComments.some((each) => each.isForLine && body.literal && narrowedTo(each, writtenTypes(body.literal)).length > 0)

/** The comments over what the `signatures` have copied, apart from those that cover the call as well. */
export const commentsToCarry = (site: Call, signatures: ReadonlyArray<Signature>): Array<LintComment> =>
  site.lintComments.filter(({ covers }) => !contains(covers, site.callee.start))
    .flatMap((each) => narrowedTo(each, signatures.map((signature) => functionType(signature))))

const spelled = ({ rules, wording: { opening, reason, separator } }: LintComment): string =>
  `// ${`${opening} ${rules.join(separator)}`.trimEnd()}${reason}`

/**
 * The lines of a type, each below the comments that it needs. Nothing if it is unknown which line needs one, or whether
 * any does: a comment on a line of the body may be about the code there.
 */
export const withCarried = (
  site: Call,
  code: string,
  comments: ReadonlyArray<LintComment>,
  indentUnit: string
): string | undefined => {
  const distinct = Arr.dedupeWith(comments, (a, b) => spelled(a) === spelled(b))
  const isInDoubt = (each: LintComment) =>
    !isOnlyAboutAny(each) && (isMultiline(code) || each.isForLine && overlaps(each.covers, site.body))
  // Of two comments for one linter, the upper would cover only the lower.
  const wouldStack = new Set(distinct.map(({ wording }) => wording.opening)).size < distinct.length
  if (wouldStack || distinct.some(isInDoubt)) return undefined
  return code.split("\n").flatMap((line) => {
    const indent = indentationAt(line, 0) + (/^\s*[)>}\]]/.test(line) ? indentUnit : "")
    const needed = distinct.filter((each) => !isOnlyAboutAny(each) || /\bany\b/.test(line))
    return [...needed.map((each) => indent + spelled(each)), line]
  }).join("\n")
}
