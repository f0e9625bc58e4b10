import { plural, type Presentation, type Run } from "./format.ts"
import type { ProjectReport, Report } from "./report.ts"

const origins: Record<ProjectReport["compiler"], string> = {
  project: "the project's own",
  option: "as configured",
  "ts-morph": "from ts-morph, as no usable one is installed"
}

const tally = (counts: Iterable<readonly [string, number]>): string =>
  [...counts].filter(([, count]) => count > 0).map(([name, count]) => `${count.toLocaleString("en-US")} ${name}`).join(
    ", "
  )

/** What every format has to say when sites went unchecked. */
export const partialNotice = ({ sites }: Report): Array<string> => {
  const count = sites.filter(({ unresolved }) => unresolved).length
  return count > 0
    ? [`The check was partial: it could not look at ${plural(count, "dual call")} with unresolved names.`]
    : []
}

const outcomeLines = (report: Report, { deniesWarnings, wrote }: Presentation): Array<string> => {
  const { errors, projects, sites, summary } = report
  const failures = errors.length > 0
    ? [`Could not process ${plural(new Set(errors.map(({ file }) => file)).size, "file")}.`]
    : []
  if (summary.files === 0) return ["Found no TypeScript files.", ...failures]
  if (summary.sites === 0) {
    return failures.length > 0 ? failures : [`Found no dual calls in ${plural(summary.files, "file")}.`]
  }

  const reasons = new Map<string, number>()
  for (const { reason } of sites) if (reason) reasons.set(reason, (reasons.get(reason) ?? 0) + 1)
  const compilers = new Set(
    projects.map(({ compiler, typescript }) => `TypeScript ${typescript} (${origins[compiler]})`)
  )
  const unowned = projects.filter(({ tsconfig }) => tsconfig === null).flatMap(({ files }) => files)
  const total = plural(summary.sites, "dual call")
  const { findings: { error, warning }, fixable: { safe, unsafe }, fixed } = summary
  const silenced = sites.flatMap(({ findings }) => findings).filter((each) => each.silenced).length
  const rewrittenFiles = new Set(sites.filter(({ status }) => status === "rewritten").map(({ file }) => file))
  return [
    reasons.has("rewrite-off") || reasons.has("old-compiler") && summary.rewritten === 0 ?
      `Audited ${total}.` :
      summary.rewritten === 0
      ? `Nothing to rewrite in ${total}.`
      : `${wrote ? "Rewrote" : "Would rewrite"} ${summary.rewritten.toLocaleString("en-US")} of ${total}, in ${
        plural(rewrittenFiles.size, "file")
      }: ${tally(Object.entries(summary.proofs))}.`,
    summary.explicit > 0 &&
    `Found ${summary.explicit.toLocaleString("en-US")} with type arguments already.`,
    summary.skipped > 0 && `Skipped ${summary.skipped.toLocaleString("en-US")}: ${tally(reasons)}.`,
    fixed > 0 && `${wrote ? "Fixed" : "Would fix"} ${plural(fixed, "finding")}.`,
    `Found ${plural(error, "error")} and ${plural(warning, "warning")}${fixed > 0 ? " besides" : ""}.`,
    silenced > 0 && `${wrote ? "Wrote" : "Would write"} ignore comments for ${plural(silenced, "finding")}.`,
    deniesWarnings && warning > 0 && "Warnings are denied, so they fail the check.",
    ...partialNotice(report),
    safe > 0 &&
    `--fix would repair ${plural(safe, "finding")}${unsafe > 0 ? `, and ${unsafe} more with --unsafe-fixes` : ""}.`,
    safe === 0 && unsafe > 0 && `--fix --unsafe-fixes would repair ${plural(unsafe, "finding")}.`,
    `Checked with ${[...compilers].join(" and ")}.`,
    unowned.length > 0 &&
    `No tsconfig owns ${
      unowned.length === 1 ? unowned[0] : `${unowned[0]} and ${unowned.length - 1} more`
    }, so strict defaults were used.`,
    ...failures
  ].filter((line) => line !== false)
}

const conversionLines = ({ conversions }: Report, { wrote }: Presentation): Array<string> => {
  if (!conversions) return []
  if (conversions.length === 0) return ["Found no function with two or more parameters to make dual."]
  const count = conversions.filter(({ status }) => status === "converted").length.toLocaleString("en-US")
  return [`${wrote ? "Made" : "Would make"} ${count} of ${plural(conversions.length, "function")} dual.`]
}

/** A few plain lines on the whole run. */
export const summaryLines = ({ notes, report }: Run, presentation: Presentation): Array<string> => [
  ...conversionLines(report, presentation),
  ...outcomeLines(report, presentation),
  ...notes
]
