import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { Compiler } from "../compiler/compiler.ts"
import { type Diagnostic, filesOf, reasonFor } from "../compiler/diagnostics.ts"
import { isCheckable, type Users, usersElsewhere } from "../modules/dependents.ts"
import type { Repository } from "../modules/repository.ts"
import { affectedBy } from "../modules/trace.ts"
import type { Session } from "../probe/session.ts"
import { editsOf, reachOfRewrite, type Rewrite } from "../rewrite/rewrite.ts"
import { locator } from "../text/lines.ts"
import type { FileError } from "../workspace/errors.ts"
import { configOf, type Project, projectPath } from "../workspace/project.ts"
import { blame } from "./blame.ts"
import { inspect, type Inspection } from "./inspection.ts"

// A fix changes a site's type for every file that uses it. So do the overloads that a site without a declared type gains.

/** By their tsconfigs, the projects that some fix breaks, and those that cannot be checked, with the cause. */
export type Objectors = ReadonlyMap<string, FileError | undefined>

export interface Surroundings {
  /** If present, only these other projects are compiled for a fix. `engine/objectors.ts` checks the rest at the end. */
  readonly objectors: Objectors | undefined
  readonly project: Project
  readonly repository: Repository
  readonly compilerFor: (project: Project) => Effect.Effect<Compiler, FileError, Scope.Scope>
  /** Whether other processes may be rewriting other files of the project at the same time. */
  readonly isIsolated?: boolean | undefined
  /** Whether users that import built output, and so cannot be compiled with a change, are no reason against it. */
  readonly skipsBuiltOutput?: boolean
  /** A path as messages show it. */
  readonly show: (file: string) => string
}

export interface Caller {
  readonly file: string
  readonly position: number
  readonly message: string
}

/** A user that could not be compiled with the change. */
export interface Unchecked {
  readonly file: string
  readonly cause: string
  /** Whether its project is broken. Otherwise it imports built output. */
  readonly isFailure: boolean
}

export interface Breakage {
  readonly unchecked?: Unchecked
  readonly cause: string
  readonly remedy: string
  readonly detail?: string
  readonly error?: Diagnostic
  /** For a fix: every place that it breaks, or that cannot be checked. */
  readonly callers?: ReadonlyArray<Caller>
  /** Whether nothing is known to break, and the users are just being rewritten by another process. */
  readonly isShared?: boolean
}

type Breakages = Map<Rewrite, Breakage>

const filesWith = (rewrites: ReadonlyArray<Rewrite>): Array<string> => [...editsOf(rewrites).keys()]

/** Removes suspects until the files have no new error, and gives those that it has removed. */
const weed = Effect.fnUntraced(function*(
  inspection: Inspection,
  { show }: Surroundings,
  confirmed: ReadonlyArray<Rewrite>,
  suspects: ReadonlyArray<Rewrite>,
  scope: ReadonlyArray<string>
) {
  const broken: Breakages = new Map()
  for (let files = scope, rest = suspects; rest.length > 0; rest = suspects.filter((each) => !broken.has(each))) {
    const errors = yield* inspection.newErrors([...confirmed, ...rest], files)
    if (!Arr.isArrayNonEmpty(errors)) break
    files = filesOf(errors)
    const blamed = []
    for (const [rewrite, error] of yield* blame(inspection, confirmed, rest, errors)) {
      // A fix lists all the callers that it breaks, so it is compiled without the other suspects.
      const alone = inspection.newErrors([...confirmed, rewrite], rewrite.failsAtOnce ? [error.file] : files)
      blamed.push({ rewrite, error, own: rewrite.elsewhere && rest.length > 1 ? yield* alone : errors })
    }
    // One that breaks nothing alone may have been blamed for what another has caused.
    const guilty = blamed.filter(({ own }) => own.length > 0)
    for (const { error, own, rewrite } of guilty.length > 0 ? guilty : blamed) {
      const { line } = locator(inspection.textOf(error.file))(error.position)
      broken.set(rewrite, {
        error,
        callers: (own.length > 0 ? own : [error]).map((each) => ({ ...each, message: reasonFor(each) })),
        cause: `${show(error.file)}:${line} would no longer compile`,
        remedy: "Correct that use",
        detail: reasonFor(error)
      })
    }
  }
  return broken
})

/** A breakage for each suspect that has a user. */
const whereUsed = Effect.fnUntraced(function*(
  suspects: ReadonlyArray<Rewrite>,
  usersOf: (suspect: Rewrite) => Effect.Effect<ReadonlyArray<string>>,
  breakage: (file: string) => Breakage
) {
  const found: Breakages = new Map()
  for (const suspect of suspects) {
    const [user] = yield* usersOf(suspect)
    if (user) found.set(suspect, breakage(user))
  }
  return found
})

/** Those of the `files`, of any project, that use what a rewrite changes. */
const usersAmong = ({ texts }: Session, { project, repository }: Surroundings, files: ReadonlyArray<string>) => {
  const graph = repository.graphAround(configOf(project)).with(texts)
  return (rewrite: Rewrite) =>
    Effect.map(
      affectedBy(graph, editsOf([rewrite])),
      (affected) => files.filter((file) => affected?.users.has(file) ?? true)
    )
}

const inDependent = Effect.fnUntraced(
  function*(
    session: Session,
    surroundings: Surroundings,
    confirmed: ReadonlyArray<Rewrite>,
    suspects: ReadonlyArray<Rewrite>,
    users: Users
  ) {
    const { compilerFor, objectors, show } = surroundings
    if (users.seesBuiltOutput) {
      const message = "It imports built output, so it can be checked only after a build."
      return yield* whereUsed(suspects, usersAmong(session, surroundings, users.files), (file) => ({
        cause: `${show(file)} uses it through built output, where the change cannot be checked`,
        remedy: "Add a project reference, or declare them by hand",
        callers: [{ file, position: 0, message }],
        unchecked: { file, cause: message, isFailure: false }
      }))
    }
    const failure = objectors?.get(projectPath(users.project))
    if (failure) return yield* failure
    const compiler = yield* compilerFor(users.project)
    const roots = [...new Set([...users.project.tsconfig!.files, ...users.files])]
    return yield* weed(inspect({ ...session, compiler, roots }, true), surroundings, confirmed, suspects, users.files)
  },
  Effect.scoped,
  (effect, _session, { project, repository, show }, _confirmed, suspects, users) =>
    Effect.catch(effect, ({ message }) => {
      const file = projectPath(users.project)
      const breakage = {
        cause: `its users in ${show(file)} cannot be checked`,
        remedy: "Repair that project",
        detail: message,
        callers: [{ file, position: 0, message }],
        unchecked: { file, cause: message, isFailure: true }
      }
      const usersOf = (suspect: Rewrite) =>
        Effect.map(
          usersElsewhere(repository, project, filesWith([suspect])),
          (all) => all.map((each) => projectPath(each.project)).filter((each) => each === file)
        )
      return whereUsed(suspects, usersOf, () => breakage)
    })
)

/** The files of the project that the rewrites can affect. */
export const usersHere = Effect.fnUntraced(
  function*({ graph }: Session, { project, repository }: Surroundings, rewrites: ReadonlyArray<Rewrite>) {
    const config = configOf(project)
    const affected = yield* affectedBy(graph, editsOf(rewrites))
    return [...affected?.files ?? repository.loadedBy(config)].filter((file) => isCheckable(file, config))
  }
)

/** Some of the `suspects` that break one of these files of the session's project. */
export const breakagesIn = (
  session: Session,
  surroundings: Surroundings,
  confirmed: ReadonlyArray<Rewrite>,
  suspects: ReadonlyArray<Rewrite>,
  files: ReadonlyArray<string>
) => {
  const roots = [...new Set([...session.roots, ...files])]
  return weed(inspect({ ...session, roots }, true), surroundings, confirmed, suspects, files)
}

/** Some of the `suspects` that break a file, in this project or in one that depends on it. None, if all is well. */
export const breakages = Effect.fnUntraced(function*(
  session: Session,
  surroundings: Surroundings,
  confirmed: ReadonlyArray<Rewrite>,
  suspects: ReadonlyArray<Rewrite>
) {
  const { isIsolated, objectors, project, repository, show } = surroundings
  const visible = suspects.filter((each) => reachOfRewrite(each) === "project")
  const importers = visible.length > 0 ? yield* usersHere(session, surroundings, visible) : []
  const dependents = (visible.length > 0 ? yield* usersElsewhere(repository, project, filesWith(visible)) : [])
    .filter((users) => !(users.seesBuiltOutput && surroundings.skipsBuiltOutput))
    .filter((users) => !objectors || users.seesBuiltOutput || objectors.has(projectPath(users.project)))

  const everyUser = [...importers, ...dependents.flatMap(({ files }) => files)]
  if (isIsolated && everyUser.length > 1) {
    const elsewhere = dependents.flatMap(({ files }) => files)
    const usersOf = Effect.fnUntraced(function*(rewrite: Rewrite) {
      const here = (yield* affectedBy(session.graph, editsOf([rewrite])))?.users ?? importers
      return [...here, ...elsewhere.length > 0 ? yield* usersAmong(session, surroundings, elsewhere)(rewrite) : []]
    })
    const shared = yield* whereUsed(visible, usersOf, (file) => ({
      cause: `${show(file)} uses it, and its users may be changing at the same time`,
      remedy: "Run `npx dual-codemod` for it",
      isShared: true
    }))
    if (shared.size > 0) return shared
  }

  const broken = yield* breakagesIn(session, surroundings, confirmed, suspects, [
    ...new Set([...filesWith(suspects), ...importers])
  ])
  if (broken.size > 0) return broken
  for (const users of dependents) {
    const found = yield* inDependent(session, surroundings, confirmed, visible, users)
    if (found.size > 0) return found
  }
  return broken
})
