import * as Effect from "effect/Effect"
import { nameAt, type Query } from "../compiler/queries.ts"
import { importsIn } from "../workspace/ambient.ts"
import type { Source } from "../workspace/source.ts"
import type { Job } from "./job.ts"
import type { OpenProject } from "./open-projects.ts"

// While the files are parsed here, the compiler would be idle. It gets work now that it would have to do later.

/** Fewer characters than this are parsed before the compiler has set up a program. */
const shortText = 2 ** 16

/** Has the compiler load what the sources import. They are cut down to that, as it will get other texts for them. */
export const warmUp = (job: Job, { compiler, isFollower, isWarm }: OpenProject, sources: ReadonlyArray<Source>) => {
  if (isWarm || isFollower && sources.reduce((sum, { text }) => sum + text.length, 0) < shortText) return Effect.void
  const stubOf = (text: string) => ["export {}", ...importsIn(text).map((each) => `import "${each}"`)].join("\n")
  const stubs = new Map(sources.map(({ path, text }) => [path, stubOf(text)]))
  const roots = [...stubs.keys()]
  // Any query makes the compiler bind all that it has parsed.
  const queries = roots.slice(0, 1).map((file): Query => ({ kind: "definition", file, span: nameAt(0) }))
  return Effect.ignore(compiler.compile({ roots, texts: new Map([...job.changed, ...stubs]), check: [], queries }))
}
