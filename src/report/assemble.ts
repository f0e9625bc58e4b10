import * as Arr from "effect/Array"
import type { FileError } from "../workspace/errors.ts"
import type { Change, Source } from "../workspace/source.ts"
import { editReporter } from "./edits.ts"
import type { ProjectReport, Report, SiteReport } from "./report.ts"

export interface ProjectResult {
  readonly project: ProjectReport | undefined
  readonly sites: ReadonlyArray<SiteReport>
  readonly changes: ReadonlyArray<Change>
  readonly errors: ReadonlyArray<FileError>
  /** The files that have findings. */
  readonly sources?: ReadonlyArray<Source>
}

interface Parts {
  readonly searched: number
  readonly results: ReadonlyArray<ProjectResult>
  readonly changes: ReadonlyArray<Change>
  readonly errors: ReadonlyArray<FileError>
  readonly show: (file: string) => string
}

const byFile = <A extends { readonly file: string }>(items: ReadonlyArray<A>): Array<A> =>
  items.toSorted((a, b) => Number(a.file > b.file) - Number(a.file < b.file))

export const assemble = ({ changes, errors, results, searched, show }: Parts): Report => {
  const files = byFile(
    changes.map(({ edits, source }) => ({ file: show(source.path), edits: edits.map(editReporter(source)) }))
  )
  const changed = new Set(files.map(({ file }) => file))
  const sites = byFile(results.flatMap((result) => result.sites)).map((site): SiteReport =>
    site.status === "rewritten" && !changed.has(site.file)
      ? { ...site, status: "skipped", proof: null, reason: "not-written", edits: [] }
      : site
  )
  const count = (isCounted: (site: SiteReport) => boolean) => sites.filter(isCounted).length
  const severities = sites.flatMap(({ findings }) => findings.map(({ severity }) => severity))
  return {
    version: 1,
    summary: {
      files: searched,
      changedFiles: files.length,
      sites: sites.length,
      rewritten: count(({ status }) => status === "rewritten"),
      explicit: count(({ status }) => status === "explicit"),
      skipped: count(({ status }) => status === "skipped"),
      proofs: {
        declared: count(({ proof }) => proof === "declared"),
        covers: count(({ proof }) => proof === "covers"),
        compatible: count(({ proof }) => proof === "compatible")
      },
      findings: {
        error: severities.filter((severity) => severity === "error").length,
        warning: severities.filter((severity) => severity === "warning").length
      }
    },
    projects: results.flatMap(({ project }) => project ?? []),
    sites,
    files,
    errors: Arr.dedupeWith(
      byFile(errors.map(({ message, path }) => ({ file: show(path) || ".", message }))),
      (a, b) => a.file === b.file && a.message === b.message
    )
  }
}
