import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import type { Texts } from "../compiler/compiler.ts"
import { added, byMessage, filesOf } from "../compiler/diagnostics.ts"
import type { Objectors } from "../confirm/users.ts"
import { type Users, usersElsewhere } from "../modules/dependents.ts"
import type { Job } from "../project/job.ts"
import { announce } from "../project/progress.ts"
import type { FileError } from "../workspace/errors.ts"
import { logTime } from "../workspace/log.ts"
import { type Project, projectPath } from "../workspace/project.ts"

// An objector is another project that a fix breaks. Those are rare, so each dependent project is compiled just once, at
// the end, with all the fixes. If it fails, the run starts again, and compiles it for each fix.

type Checker = Pick<Job, "open" | "show" | "repository" | "changed" | "objectors">

const hasNewErrors = Effect.fnUntraced(function*(job: Checker, { files, project }: Users, before: Texts) {
  const { compiler } = yield* job.open(project)
  const roots = [...new Set([...project.tsconfig!.files, ...files])]
  const errorsWith = (texts: Texts, check: ReadonlyArray<string>) =>
    Effect.map(
      compiler.compile({ roots, texts, check, declarations: true, withPlugins: true }),
      (each) => each.diagnostics
    )
  const errors = yield* errorsWith(job.changed, files)
  return errors.length > 0 && added(yield* errorsWith(before, filesOf(errors)), errors, byMessage).length > 0
}, Effect.scoped)

/** The further projects that the fixes in these files break, or that cannot be checked. */
export const findObjectors = Effect.fnUntraced(
  function*(
    job: Checker,
    fixed: ReadonlyMap<Project, ReadonlyArray<string>>,
    before: Texts
  ): Effect.fn.Return<Objectors> {
    const dependents = new Map<string, Users>()
    const all = yield* Effect.forEach(fixed, ([project, files]) => usersElsewhere(job.repository, project, files))
    for (const users of all.flat()) {
      const path = projectPath(users.project)
      if (users.seesBuiltOutput || job.objectors?.has(path)) continue
      dependents.set(path, { ...users, files: [...new Set([...dependents.get(path)?.files ?? [], ...users.files])] })
    }
    const found = new Map<string, FileError | undefined>()
    for (const [index, [path, users]] of [...dependents].entries()) {
      yield* announce(`${job.show(path)}: checking the users of the fixes (${index + 1} of ${dependents.size})`)
      const result = yield* Effect.result(logTime(`users in ${job.show(path)}`, hasNewErrors(job, users, before)))
      if (Result.isFailure(result)) found.set(path, result.failure)
      else if (result.success) found.set(path, undefined)
    }
    return found
  }
)
