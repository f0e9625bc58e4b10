import * as Effect from "effect/Effect"
import { redeclarationFilter } from "../prove/redeclarations.ts"
import type { Call } from "../sites/site.ts"
import { traitsOf } from "../workspace/ambient.ts"
import { isSourceFile } from "../workspace/files.ts"
import type { Project } from "../workspace/projects.ts"
import { skim, type Source } from "../workspace/source.ts"
import type { Job } from "./job.ts"

/**
 * Tells by their text which of the project's files the compiler needs besides the `sources`, and which may redeclare
 * one of the calls. It keeps none of that text.
 */
export const survey = Effect.fnUntraced(
  function*(job: Job, project: Project, sources: ReadonlyArray<Source>, calls: ReadonlyArray<Call>) {
    const own = new Map(sources.map(({ path, text }) => [path, text]))
    const all = [...project.tsconfig?.files ?? []]
    const mayRedeclare = redeclarationFilter(calls)
    const surveyed = yield* Effect.forEach(all.filter((file) => !file.endsWith(".json")), (file) => {
      const text = own.get(file) ?? skim(file)
      const redeclares = isSourceFile(file) && !own.has(file) && !job.unusable.has(file) &&
        mayRedeclare(text, job.selected.has(file)) && !job.isExcluded(file)
      // Gives the event loop a turn, so that the compiler can be kept busy.
      return Effect.as(Effect.yieldNow, { ...traitsOf(file, text), redeclares })
    })
    return {
      roots: job.shortcuts.rootsAmong(surveyed, new Set(own.keys())),
      redeclaring: surveyed.filter(({ redeclares }) => redeclares).map(({ file }) => file)
    }
  }
)
