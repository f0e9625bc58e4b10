import * as Arr from "effect/Array"
import type { FileError } from "../workspace/errors.ts"
import type { Change, Source } from "../workspace/source.ts"
import { proofs } from "./choices.ts"
import { editReporter } from "./edits.ts"
import type { ConversionReport, FindingReport, ProjectReport, Proof, Report, Safety, SiteReport } from "./report.ts"

export interface ProjectResult {
  readonly project: ProjectReport | undefined
  readonly sites: ReadonlyArray<SiteReport>
  readonly changes: ReadonlyArray<Change>
  readonly errors: ReadonlyArray<FileError>
  readonly findings?: ReadonlyArray<FindingReport>
  readonly fixed?: ReadonlyArray<FindingReport>
  readonly conversions?: ReadonlyArray<ConversionReport>
  readonly notes?: ReadonlyArray<string>
  /** How many findings have a fix that was not worked out. */
  readonly untriedFixes?: number
  /** How many copies were compared with a site that the run does not report on. */
  readonly copiesAlone?: number
  /** The files that have findings. */
  readonly sources?: ReadonlyArray<Source>
}

interface Parts {
  readonly searched: number
  readonly makesDual: boolean
  readonly countsStyles: boolean
  readonly results: ReadonlyArray<ProjectResult>
  readonly changes: ReadonlyArray<Change>
  readonly errors: ReadonlyArray<FileError>
  readonly show: (file: string) => string
}

const byFile = <A extends { readonly file: string }>(items: ReadonlyArray<A>): Array<A> =>
  items.toSorted((a, b) => Number(a.file > b.file) - Number(a.file < b.file))

export const assemble = ({ changes, countsStyles, errors, makesDual, results, searched, show }: Parts): Report => {
  const files = byFile(
    changes.map(({ edits, source }) => ({ file: show(source.path), edits: edits.map(editReporter(source)) }))
  )
  const changed = new Set(files.map(({ file }) => file))
  /** What was to be fixed or silenced in a file that could not be written is as it was. */
  const asWritten = ({ findings, fixed }: Pick<SiteReport, "findings" | "fixed">, siteFile?: string) => {
    const unmade = fixed.filter(({ fix }) => !fix!.edits.every(({ file }) => changed.has(file)))
    const left = findings.map(({ silenced, ...each }) =>
      silenced && (changed.has(each.file) || changed.has(siteFile!)) ? { ...each, silenced } : each
    )
    return {
      findings: [...left, ...unmade.map((each) => ({ ...each, left: "A file of its fix was not written." }))],
      fixed: fixed.filter((each) => !unmade.includes(each)).map((each) => ({ ...each, fixed: true }))
    }
  }
  const sites = byFile(results.flatMap((result) => result.sites)).map((site): SiteReport => {
    const told = { ...site, ...asWritten(site, site.file) }
    const { style: _, styleReason: __, ...unstyled } = told
    return site.status === "rewritten" && !changed.has(site.file)
      ? { ...unstyled, status: "skipped", proof: null, reason: "not-written", edits: [] }
      : told
  })
  const count = (isCounted: (site: SiteReport) => boolean) => sites.filter(isCounted).length
  const { findings, fixed } = asWritten({
    findings: byFile(results.flatMap((result) => result.findings ?? [])),
    fixed: byFile(results.flatMap((result) => result.fixed ?? []))
  })
  const byProof = Object.fromEntries(proofs.map((name) => [name, count(({ proof }) => proof === name)]))
  const all = [...findings, ...sites.flatMap((site) => site.findings)]
  const errorCount = all.filter(({ severity }) => severity === "error").length
  const fixable = (safety: Safety) => all.filter(({ fix }) => fix?.safety === safety).length
  const conversions = byFile(results.flatMap((result) => result.conversions ?? []).toSorted((a, b) => a.line - b.line))
    .map((each): ConversionReport =>
      each.reason || changed.has(each.file)
        ? each
        : { ...each, status: "skipped", reason: "its file was not written.", edits: [] }
    )
  return {
    version: 1,
    summary: {
      files: searched,
      changedFiles: files.length,
      sites: sites.length,
      rewritten: count(({ status }) => status === "rewritten"),
      explicit: count(({ status }) => status === "explicit"),
      skipped: count(({ status }) => status === "skipped"),
      partial: sites.some(({ unresolved }) => unresolved),
      proofs: byProof as Record<Proof, number>,
      ...countsStyles && {
        styles: {
          default: count(({ style }) => style === "default"),
          signatures: count(({ style }) => style === "signatures")
        }
      },
      findings: { error: errorCount, warning: all.length - errorCount },
      fixed: sites.reduce((sum, site) => sum + site.fixed.length, fixed.length),
      fixable: { safe: fixable("safe"), unsafe: fixable("unsafe") }
    },
    projects: results.flatMap(({ project }) => project ?? []),
    sites,
    findings,
    fixed,
    ...makesDual && { conversions },
    files,
    errors: Arr.dedupeWith(
      byFile(errors.map(({ message, path }) => ({ file: show(path) || ".", message }))),
      (a, b) => a.file === b.file && a.message === b.message
    )
  }
}
