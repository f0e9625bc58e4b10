import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type * as Result from "effect/Result"
import { locator } from "../rewrite/lines.ts"
import { wordPattern } from "../sites/mentions.ts"
import { withoutComments } from "../sites/type-text.ts"
import { type Users, usersElsewhere, usersInProject } from "../workspace/dependents.ts"
import type { FileError } from "../workspace/errors.ts"
import { type Project, projectPath } from "../workspace/projects.ts"
import { peek } from "../workspace/source.ts"
import type { ReadTsconfig } from "../workspace/tsconfig.ts"
import { blame } from "./blame.ts"
import { Checkers, type Diagnostic, filesOf, reasonFor } from "./checker.ts"
import type { Compiler } from "./compiler.ts"
import { inspect, type Inspection } from "./confirm.ts"
import type { Rewrite } from "./rewrites.ts"
import type { Session } from "./session.ts"

// A site without a declared type has `any` in its type. Overloads take that away from every file that uses it.

export interface Surroundings {
  readonly project: Project
  readonly readTsconfig: ReadTsconfig
  readonly compilerOf: (project: Project) => Result.Result<Compiler, FileError>
  /** Whether other processes may be rewriting other files of the project at the same time. */
  readonly isIsolated: boolean
  /** A path as messages show it. */
  readonly show: (file: string) => string
}

export interface Breakage {
  readonly cause: string
  readonly error?: Diagnostic
  /** Whether it is only that the users may be changing too. */
  readonly isShared?: boolean
}

type Breakages = Map<Rewrite, Breakage>

/** Takes suspects away until the files have no new error. */
const weed = Effect.fnUntraced(function*(
  inspection: Inspection,
  { show }: Surroundings,
  settled: ReadonlyArray<Rewrite>,
  suspects: ReadonlyArray<Rewrite>,
  scope: ReadonlyArray<string>
) {
  const broken: Breakages = new Map()
  for (let files = scope, rest = suspects; rest.length > 0; rest = suspects.filter((each) => !broken.has(each))) {
    const errors = yield* inspection.newErrors([...settled, ...rest], files)
    if (!Arr.isArrayNonEmpty(errors)) break
    files = filesOf(errors)
    for (const [rewrite, error] of yield* blame(inspection, settled, rest, errors)) {
      const { line } = locator(inspection.textOf(error.file))(error.position)
      broken.set(rewrite, { error, cause: `${show(error.file)}:${line} would no longer compile: ${reasonFor(error)}` })
    }
  }
  return broken
})

const usedIn = (
  suspects: ReadonlyArray<Rewrite>,
  files: ReadonlyArray<string>,
  breakage: (file: string) => Breakage
): Breakages => {
  const code = files.map((file) => [file, withoutComments(peek(file))] as const)
  return new Map(suspects.flatMap((suspect) => {
    const { extent, file: own, outerName, text } = suspect.site
    const pattern = wordPattern([outerName])
    const user = code.find(([file, content]) =>
      pattern.test(file === own ? withoutComments(text.slice(0, extent.start) + text.slice(extent.end)) : content)
    )
    return user ? [[suspect, breakage(user[0])] as const] : []
  }))
}

const inDependent = Effect.fnUntraced(
  function*(
    session: Session,
    surroundings: Surroundings,
    settled: ReadonlyArray<Rewrite>,
    suspects: ReadonlyArray<Rewrite>,
    users: Users
  ) {
    const { compilerOf, show } = surroundings
    if (users.seesBuiltOutput) {
      return usedIn(suspects, users.files, (file) => ({
        cause: `${show(file)} uses it through built output, where the change cannot be checked`
      }))
    }
    const checker = yield* (yield* Checkers).open(users.project, yield* Effect.fromResult(compilerOf(users.project)))
    const roots = [...new Set([...users.project.tsconfig!.files, ...users.files])]
    return yield* weed(
      inspect({ ...session, checker, roots }, true),
      surroundings,
      settled,
      suspects,
      users.files
    )
  },
  Effect.scoped,
  (effect, _session, { show }, _settled, suspects, users) =>
    Effect.catch(effect, ({ message }) => {
      const cause = `its users in ${show(projectPath(users.project))} cannot be checked: ${message}`
      return Effect.succeed<Breakages>(new Map(suspects.map((suspect) => [suspect, { cause }])))
    })
)

/** Some of the `suspects` that break a file, in this project or in one that depends on it. None, if all is well. */
export const breakages = Effect.fnUntraced(function*(
  session: Session,
  surroundings: Surroundings,
  settled: ReadonlyArray<Rewrite>,
  suspects: ReadonlyArray<Rewrite>
) {
  const { isIsolated, project, readTsconfig, show } = surroundings
  const visible = suspects.filter(({ site }) => site.declaration.reach === "project")
  const filesWith = (rewrites: ReadonlyArray<Rewrite>) => Arr.dedupe(rewrites.map(({ site }) => site.file))
  const importers = visible.length > 0 ? yield* usersInProject(project, filesWith(visible)) : []
  const dependents = visible.length > 0
    ? yield* usersElsewhere(project, filesWith(visible), readTsconfig)
    : []

  const everyUser = [...importers, ...dependents.flatMap(({ files }) => files)]
  if (isIsolated && everyUser.length > 1) {
    const shared = usedIn(visible, everyUser, (file) => ({
      cause: `${show(file)} uses it, and other workers may be changing its users; run the dual-codemod command for it`,
      isShared: true
    }))
    if (shared.size > 0) return shared
  }

  const scope = [...new Set([...filesWith(suspects), ...importers])]
  const roots = [...new Set([...session.roots, ...scope])]
  const broken = yield* weed(inspect({ ...session, roots }, true), surroundings, settled, suspects, scope)
  if (broken.size > 0) return broken
  for (const users of dependents) {
    const found = yield* inDependent(session, surroundings, settled, visible, users)
    if (found.size > 0) return found
  }
  return broken
})
