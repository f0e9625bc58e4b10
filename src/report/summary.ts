import * as Arr from "effect/Array"
import { plural, type Presentation, type Run } from "./format.ts"
import type { NotChecked, ProjectReport, Report, SkipReason } from "./report.ts"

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

const notCheckedLines = ({ sites }: Report): Array<string> => {
  const countOf = (wanted: NotChecked["part"]) =>
    sites.filter(({ notChecked }) => notChecked?.some(({ part }) => part === wanted)).length
  const [bodies, predicates] = [countOf("body"), countOf("dispatch")]
  const parts = [
    ...bodies > 0 ? [`${bodies.toLocaleString("en-US")} ${bodies === 1 ? "body" : "bodies"}`] : [],
    ...predicates > 0 ? [plural(predicates, "predicate")] : []
  ]
  return parts.length > 0 ? [`Could not check ${parts.join(" and ")}.`] : []
}

const headline = ({ sites, summary }: Report, { wrote }: Presentation): string => {
  const total = plural(summary.sites, "dual call")
  const isSkipped = (reason: SkipReason) => sites.some((site) => site.reason === reason)
  if (isSkipped("rewrite-off") || isSkipped("old-compiler") && summary.rewritten === 0) return `Audited ${total}.`
  if (summary.rewritten === 0 && isSkipped("not-written")) {
    return `Rewrote none of ${total}, as no file could be changed.`
  }
  if (summary.rewritten === 0) return `Nothing to rewrite in ${total}.`
  const files = new Set(sites.filter(({ status }) => status === "rewritten").map(({ file }) => file))
  const share = `${summary.rewritten.toLocaleString("en-US")} of ${total}, in ${plural(files.size, "file")}`
  return `${wrote ? "Rewrote" : "Would rewrite"} ${share}: ${tally(Object.entries(summary.proofs))}.`
}

const withoutPlace = (reason: string): string => reason.replace(/^.+:\d+ (?=would)/, "a file ")

const styleLines = ({ sites, summary: { styles } }: Report): Array<string> => {
  const left = sites.filter(({ reason }) => reason === "cannot-move").length
  if (!styles || styles.default + styles.signatures + left === 0) return []
  // What follows a colon is the compiler's message, which the JSON report has.
  const reasons = Arr.groupBy(sites.flatMap(({ styleReason }) => styleReason?.split(": ", 1) ?? []), withoutPlace)
  const counts = [
    `${styles.signatures.toLocaleString("en-US")} with the signatures in the call`,
    ...styles.default > 0 || left === 0 ? [`${styles.default.toLocaleString("en-US")} in the default style`] : [],
    ...left > 0 ? [`${left.toLocaleString("en-US")} left unchanged`] : []
  ]
  return [
    `Styles: ${counts.slice(0, -1).join(", ")}, and ${counts.at(-1)}${styles.default + left > 0 ? ":" : "."}`,
    ...Object.values(reasons).sort((a, b) => b.length - a.length)
      .map((same) =>
        `  ${same.length.toLocaleString("en-US")} as ${same.length > 1 ? withoutPlace(same[0]) : same[0]}.`
      )
  ]
}

/** An audit rewrites nothing, so it names only what a migration would skip too. */
const skipLines = ({ sites }: Report): Array<string> => {
  const reasons = sites.flatMap(({ reason }) =>
    reason && reason !== "rewrite-off" && reason !== "cannot-move" ? reason : []
  )
  if (reasons.length === 0) return []
  const verb = sites.some(({ reason }) => reason === "rewrite-off") ? "A migration would skip" : "Skipped"
  const counts = Object.values(Arr.groupBy(reasons, (each) => each)).map((same) => [same[0], same.length] as const)
  return [`${verb} ${reasons.length.toLocaleString("en-US")}: ${tally(counts)}.`]
}

/** For `--affected-since`: how many sites were examined, and why, if it was all of them. */
export const selectionLines = ({ report, selection }: Run): Array<string> => {
  const { affectedSince, copiesAlone, wholeBecause } = selection
  const count = report.sites.filter(({ reason }) => reason !== "unchanged").length
  const copies = `${copiesAlone.toLocaleString("en-US")} public ${copiesAlone === 1 ? "copy" : "copies"}`
  if (wholeBecause) return [`Examined all dual calls, ${count.toLocaleString("en-US")} in all, as ${wholeBecause}.`]
  if (affectedSince === undefined) {
    return copiesAlone > 0 ? [`Compared ${copies} with the dual calls in other files.`] : []
  }
  const examined = `${plural(count, "dual call")}${copiesAlone > 0 ? ` and ${copies}` : ""}`
  return [`Examined ${examined} that the changes since ${affectedSince} can affect.`]
}

/** For a run that has no site to list. */
const emptyLines = ({ report: { findings, summary }, selection }: Run): Array<string> => {
  if (summary.files === 0) return [selection.whyNoFiles ?? "Found no TypeScript files."]
  if (selection.line !== undefined) return [`Found no dual call in a declaration on line ${selection.line}.`]
  const isSaid = selection.copiesAlone > 0 || selection.affectedSince !== undefined
  return [
    ...isSaid ? [] : [`Found no dual calls in ${plural(summary.files, "file")}.`],
    ...isSaid || findings.length > 0
      ? [`Found ${plural(summary.findings.error, "error")} and ${plural(summary.findings.warning, "warning")}.`]
      : []
  ]
}

const outcomeLines = (run: Run, presentation: Presentation): Array<string> => {
  const { deniesWarnings, wrote } = presentation
  const { report, untriedFixes } = run
  const { errors, projects, sites, summary } = report
  const failures = errors.length > 0
    ? [`Could not process ${plural(new Set(errors.map(({ file }) => file)).size, "file")}.`]
    : []
  if (summary.sites === 0) return [...failures.length > 0 && summary.files > 0 ? [] : emptyLines(run), ...failures]

  const compilers = new Set(
    projects.map(({ compiler, typescript }) => `TypeScript ${typescript} (${origins[compiler]})`)
  )
  const unowned = projects.filter(({ tsconfig }) => tsconfig === null).flatMap(({ files }) => files)
  const others = unowned.length > 1 ? ` and ${unowned.length - 1} more` : ""
  const { findings: { error, warning }, fixable: { safe, unsafe }, fixed } = summary
  const silenced = sites.flatMap(({ findings }) => findings).filter((each) => each.silenced).length
  return [
    headline(report, presentation),
    summary.explicit > 0 &&
    `Found ${summary.explicit.toLocaleString("en-US")} with type arguments already.`,
    ...styleLines(report),
    ...skipLines(report),
    fixed > 0 && `${wrote ? "Fixed" : "Would fix"} ${plural(fixed, "finding")}.`,
    `Found ${plural(error, "error")} and ${plural(warning, "warning")}${fixed > 0 ? " besides" : ""}.`,
    silenced > 0 && `${wrote ? "Wrote" : "Would write"} ignore comments for ${plural(silenced, "finding")}.`,
    deniesWarnings && warning > 0 && "Warnings are denied, so they fail the check.",
    ...partialNotice(report),
    ...notCheckedLines(report),
    untriedFixes > 0 && "To see which findings can be fixed, run with --fix --dry-run.",
    untriedFixes === 0 && safe > 0 && `--fix would repair ${plural(safe, "finding")}.`,
    unsafe > 0 && `--fix --unsafe-fixes would repair ${plural(unsafe, "finding")}.`,
    `Checked with ${[...compilers].join(" and ")}.`,
    unowned.length > 0 && `No tsconfig owns ${unowned[0]}${others}, so strict defaults were used.`,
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
export const summaryLines = (run: Run, presentation: Presentation): Array<string> => [
  ...conversionLines(run.report, presentation),
  ...selectionLines(run),
  ...outcomeLines(run, presentation),
  ...run.gaps,
  ...run.notes
]
