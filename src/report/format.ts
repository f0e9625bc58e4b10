import { codeSpan } from "../text/code-span.ts"
import type { Change } from "../workspace/source.ts"
import type { FindingReport, Report, SiteReport } from "./report.ts"

/** How the run has chosen what to look at. */
export interface Selection {
  readonly affectedSince: string | undefined
  /** Why that ref has not narrowed anything down. */
  readonly wholeBecause: string | undefined
  /** Whether a ref has. */
  readonly isPartial: boolean
  readonly line: number | undefined
  /** What to say if no file is left to search. */
  readonly whyNoFiles: string | undefined
  /** How many copies were compared with a site that the run does not report on. */
  readonly copiesAlone: number
}

export interface Run {
  readonly cwd: string
  readonly report: Report
  /** As the flags and the configuration have it. */
  readonly deniesWarnings: boolean
  /** Those that were written, or would be. */
  readonly changes: ReadonlyArray<Change>
  /** The text that each file with a finding had before the run, by its name in the report. */
  readonly texts: ReadonlyMap<string, string>
  /** How many findings have a fix that was not worked out, as the format would not show it. */
  readonly untriedFixes: number
  readonly selection: Selection
  /** What the run has left out, or may have missed. */
  readonly gaps: ReadonlyArray<string>
  /** Advice for the summary. */
  readonly notes: ReadonlyArray<string>
}

export interface Presentation {
  /** Whether the changes were written, as against only worked out. */
  readonly wrote: boolean
  /** Whether a rewrite that is still to be made fails the run. */
  readonly check: boolean
  /** Whether a warning fails the run. */
  readonly deniesWarnings: boolean
  /** Only the findings that fail a check. */
  readonly quiet: boolean
  readonly colour: boolean
  /** Whether a person is reading, who is better served by a few lines of code than by one line for each finding. */
  readonly frames: boolean
}

export type Format = (run: Run, presentation: Presentation) => string

export const plural = (count: number, noun: string): string =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`

/** A finding is fixed only once its fix is written. */
export const shownFindings = (
  { findings, fixed }: Pick<SiteReport, "findings" | "fixed">,
  { deniesWarnings, quiet, wrote }: Presentation
): Array<FindingReport> =>
  [...wrote ? [] : fixed, ...findings].filter(({ severity }) => !quiet || deniesWarnings || severity === "error")

/** The id under which formats that list findings also list the callers that the run's fixes break. */
export const callerRule = {
  id: "broken-caller",
  description: "Code relied on a wrong type, and does not compile with its fix."
}

/** What a site has to be listed for. */
export const listedFindings = (site: SiteReport, presentation: Presentation): Array<FindingReport> => [
  ...shownFindings(site, presentation),
  ...site.fixed.flatMap(({ fix }) => fix!.callers).map((caller): FindingReport => ({
    ...caller,
    rule: callerRule.id,
    severity: "warning",
    message: `This relied on the wrong type of ${codeSpan(site.name)}: ${caller.message}`
  }))
]

/** The id under which formats that list findings also list the rewrites that are still to be made. */
export const pendingRule = {
  id: "pending-rewrite",
  description: "A call of `dual` lacks the type arguments that tie its body to its declaration."
}

export const pendingMessage = ({ name, style }: SiteReport): string =>
  style === "signatures"
    ? `The overloads of ${codeSpan(name)} are not the type arguments of its call. Run dual-codemod to move them there.`
    : `The body of ${codeSpan(name)} is not tied to its declaration. Run dual-codemod to rewrite it.`

export const pendingFinding = (site: SiteReport, { check }: Presentation): FindingReport => {
  const { column, endColumn, endLine, file, line } = site
  const severity = check ? "error" : "warning"
  return { rule: pendingRule.id, severity, message: pendingMessage(site), file, line, column, endLine, endColumn }
}

export const pendingSites = ({ sites }: Report, { check, quiet, wrote }: Presentation): Array<SiteReport> =>
  wrote || quiet && !check ? [] : sites.filter(({ status }) => status === "rewritten")
