import * as Effect from "effect/Effect"
import type { Call } from "../sites/site.ts"
import { isSourceFile } from "../workspace/files.ts"
import type { Project } from "../workspace/projects.ts"
import { ambientFiles, traitsOf } from "../workspace/roots.ts"
import { skim, type Source } from "../workspace/source.ts"
import type { Job } from "./job.ts"
import { copyFilter } from "./redeclarations.ts"

export interface Survey {
  /** The files that can change the types of a file that does not import them. */
  readonly ambient: ReadonlyArray<string>
  /** The files that may copy the type of one of the calls. */
  readonly copiers: ReadonlyArray<string>
}

/** Tells by their text which of the project's files are needed besides the `sources`. It keeps none of that text. */
export const survey = Effect.fnUntraced(
  function*(job: Job, project: Project, sources: ReadonlyArray<Source>, calls: ReadonlyArray<Call>) {
    const own = new Map(sources.map(({ path, text }) => [path, text]))
    const all = [...project.tsconfig?.files ?? []]
    const mayCopy = copyFilter(job.levels["redeclaration-mismatch"] === "off" ? [] : calls)
    const surveyed = yield* Effect.forEach(all.filter((file) => !file.endsWith(".json")), (file) => {
      const text = own.get(file) ?? skim(file)
      const isCopier = isSourceFile(file) && !own.has(file) && !job.unusable.has(file) &&
        mayCopy(text, job.selected.has(file)) && !job.isExcluded(file)
      // Gives the event loop a turn, so that the compiler can be kept busy.
      return Effect.as(Effect.yieldNow, { ...traitsOf(file, text), isCopier })
    })
    return {
      ambient: job.isThorough ? all : ambientFiles(surveyed, new Set(own.keys())),
      copiers: surveyed.filter(({ isCopier }) => isCopier).map(({ file }) => file)
    } satisfies Survey
  }
)
