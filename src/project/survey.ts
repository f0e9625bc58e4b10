import type { Project } from "../modules/owners.ts"
import { mayRedeclare, namesOfSites } from "../resolve/copies.ts"
import { renamesIn } from "../sites/mentions.ts"
import type { Call } from "../sites/site.ts"
import { isSourceFile } from "../workspace/files.ts"
import type { Source } from "../workspace/source.ts"
import { traitsOf } from "../workspace/traits.ts"
import type { Job } from "./job.ts"
import type { OpenProject } from "./open.ts"

/** Searches the rest of the project, for the files that the compiler needs too, and those that may redeclare a call. */
export const survey = (
  job: Job,
  { tsconfig }: Project,
  opened: OpenProject,
  sources: ReadonlyArray<Source>,
  calls: ReadonlyArray<Call>
) => {
  const own = new Set(sources.map(({ path }) => path))
  const rest = [...tsconfig?.files ?? []].filter((file) => !file.endsWith(".json") && !own.has(file))
  const others = rest.map(opened.skimFile)
  const traits = [...sources.map(({ path, text }) => traitsOf(path, text)), ...others]
  opened.noteImports(traits)

  const siteNames = namesOfSites(calls, [
    ...sources.map(({ path, text }) => ({ file: path, renames: renamesIn(text) })),
    ...others
  ])
  const redeclaring = others
    .filter(({ file, redeclared }) => mayRedeclare(siteNames, redeclared, job.selected.has(file)))
    .map(({ file }) => file)
    .filter((file) => isSourceFile(file) && !job.unusable.has(file) && !job.isExcluded(file))
  const listed = traits.filter(({ file }) => tsconfig?.files.has(file))
  return { siteNames, redeclaring, roots: tsconfig ? job.shortcuts.rootsAmong(tsconfig, listed, own) : [] }
}
