import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { redeclarationFilter } from "../prove/redeclarations.ts"
import { redeclaredIn } from "../sites/mentions.ts"
import type { Call } from "../sites/site.ts"
import { traitsOf } from "../workspace/ambient.ts"
import { isSourceFile } from "../workspace/files.ts"
import type { Project } from "../workspace/projects.ts"
import { skim, type Source } from "../workspace/source.ts"
import type { Job } from "./job.ts"
import type { OpenProject } from "./open-projects.ts"

/** What a search of its text tells of a file. It keeps none of that text. */
export const skimFile = (file: string) => {
  const text = skim(file)
  return { ...traitsOf(file, text), redeclared: structuredClone(redeclaredIn(text)) }
}

export type Skimmed = ReturnType<typeof skimFile>

/** Tells which of the project's files the compiler needs besides the `sources`, and which may redeclare one of the calls. */
export const survey = Effect.fnUntraced(
  function*(
    job: Job,
    project: Project,
    opened: OpenProject,
    sources: ReadonlyArray<Source>,
    calls: ReadonlyArray<Call>
  ) {
    const own = new Set(sources.map(({ path }) => path))
    const files = [...project.tsconfig?.files ?? []].filter((file) => !file.endsWith(".json") && !own.has(file))
    // Gives the event loop a turn now and then, so that the compiler can be kept busy.
    const others: Array<Skimmed> = []
    for (const some of Arr.chunksOf(files, 50)) {
      others.push(...some.map(opened.skimFile))
      yield* Effect.yieldNow
    }
    const mayRedeclare = redeclarationFilter(calls)
    const traits = [...sources.map(({ path, text }) => traitsOf(path, text)), ...others]
    opened.noteImports(traits)
    return {
      roots: job.shortcuts.rootsAmong(traits.filter(({ file }) => project.tsconfig?.files.has(file)), own),
      redeclaring: others.filter(({ file, redeclared }) =>
        isSourceFile(file) && !job.unusable.has(file) && mayRedeclare(redeclared, job.selected.has(file)) &&
        !job.isExcluded(file)
      ).map(({ file }) => file)
    }
  }
)
