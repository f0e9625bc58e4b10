import type { ConfirmedFix } from "../fix/fixes.ts"
import type { Job } from "../project/job.ts"
import { editReporter } from "../report/edits.ts"
import type { FindingReport, Location, TextEdit } from "../report/report.ts"
import { withRules } from "../rewrite/ignore-comments.ts"
import { type EditsByFile, editsOf } from "../rewrite/rewrite.ts"
import type { RuleFinding } from "../rules/audit.ts"
import type { CommentFinding } from "../rules/unused-ignore/rule.ts"
import type { IsolatedFix } from "../settings/options.ts"
import type { Site } from "../sites/site.ts"
import { characterAt, type Edit, sortEdits, type Span, spanBefore } from "../text/edit.ts"
import { locator } from "../text/lines.ts"
import { remembering } from "../text/remembering.ts"
import { peek, type Source } from "../workspace/source.ts"

/**
 * Turns findings into their form in the report, with the configured severity. A finding's offsets are in the text with
 * the `fixed` edits made, and the report's lines are those of the `originals`.
 */
export const findingReporter = ({ levels, show }: Job, originals: ReadonlyMap<string, Source>, fixed: EditsByFile) => {
  const fileOf = remembering((file: string) => {
    const source = originals.get(file) ??
      { path: file, text: peek(file), encoding: { charset: "utf-8", bom: false } as const }
    const locate = locator(source.text)
    return { shown: show(file), locate, reportEdit: editReporter(source, locate) }
  })
  const before = <A extends Span>(file: string, span: A): A => spanBefore(fixed.get(file) ?? [], span)
  const location = (file: string, span: Span): Location => {
    const { locate, shown } = fileOf(file)
    const { end, start } = before(file, span)
    const { column: endColumn, line: endLine } = locate(end)
    return { file: shown, ...locate(start), endLine, endColumn }
  }
  const edit = (file: string, each: Edit): TextEdit => fileOf(file).reportEdit(before(file, each))

  const fixReport = (fix: ConfirmedFix): IsolatedFix => ({
    ...fix.sharedWith.length > 0 && { sharedWith: fix.sharedWith.map(show) },
    safety: fix.safety,
    ...fix.reason && { reason: fix.reason },
    description: fix.fix.description,
    edits: Array.from(editsOf([fix])).flatMap(([file, edits]) =>
      sortEdits(edits).map((each) => ({ file: fileOf(file).shown, ...edit(file, each) }))
    ),
    callers: fix.callers.map(({ file, message, position }) => ({ ...location(file, characterAt(position)), message }))
  })

  const finding = (
    site: Site | undefined,
    { at, detail, failsAt, message, rule, severity }: RuleFinding,
    fix?: ConfirmedFix
  ): FindingReport => {
    const level = levels[rule]
    return {
      rule,
      severity: level && level !== "off" ? level : severity,
      message,
      ...detail && { detail },
      ...at ? location(at.file, at.span) : location(site!.file, site!.callee),
      ...failsAt && { failsAt: location(failsAt.file, failsAt.span) },
      ...fix && { fix: fixReport(fix) }
    }
  }

  /** `text` is that of the comment's file, with the `fixed` edits made. */
  const commentFinding = (found: CommentFinding, text: string): FindingReport => {
    const { at: { file }, comment, kept } = found
    const fix = kept && {
      safety: "safe" as const,
      description: kept.length > 0 ? "Remove the unused rules from the comment." : "Remove the comment.",
      edits: [{ file: show(file), ...edit(file, withRules(text, comment, kept)) }],
      callers: []
    }
    return { ...finding(undefined, found), ...fix && { fix } }
  }
  return { location, edit, finding, commentFinding }
}
