import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { Session } from "../probe/session.ts"
import { editsOf, keepsType, reachOfRewrite, type Rewrite } from "../rewrite/rewrite.ts"
import type { FileError } from "../workspace/errors.ts"
import { configOf, projectPath } from "../workspace/project.ts"
import type { Breakage, Breakages, Surroundings } from "./breakage.ts"
import { type Build, buildsOf, referencedBy, usersAround } from "./builds.ts"
import { commentBreakages } from "./comments.ts"
import { type Emitter, emitterFor } from "./emit.ts"
import { inspectOther, inspectOwn } from "./inspection.ts"
import { inspectPublished, isPublished } from "./published.ts"
import { listsCallers, weed } from "./weed.ts"

// Every edit passes this before it is written or offered. It compares the repository with and without the edit: the
// comments, the errors of each build, and what each publishes.

/** What the stages of one passage share. */
interface Passage {
  readonly session: Session
  readonly surroundings: Surroundings
  readonly confirmed: ReadonlyArray<Rewrite>
  readonly emitter: Emitter
}

type Stage = (suspects: ReadonlyArray<Rewrite>) => Effect.Effect<Breakages, FileError>

/** A breakage for each suspect that changes a type, and that one of the `files` uses. */
const whereUsed = Effect.fnUntraced(function*(
  { session, surroundings }: Passage,
  suspects: ReadonlyArray<Rewrite>,
  files: ReadonlyArray<string>,
  breakage: (user: string) => Breakage
) {
  const found: Breakages = new Map()
  for (const suspect of suspects.filter((each) => reachOfRewrite(each) === "project")) {
    const { users } = yield* usersAround(session, surroundings, [suspect])
    const user = files.find((file) => users.has(file))
    if (user) found.set(suspect, breakage(user))
  }
  return found
})

/** In an isolated run, what other files use cannot be changed. */
const sharedWithOthers = (passage: Passage, builds: ReadonlyArray<Build>): Stage => (suspects) => {
  const { isIsolated, show } = passage.surroundings
  return whereUsed(passage, isIsolated ? suspects : [], builds.flatMap(({ files }) => files), (file) => ({
    cause: `${show(file)} uses it, and its users may be changing at the same time`,
    remedy: "Run the `dual-codemod` command for it",
    isShared: true
  }))
}

const publishedBy = (passage: Passage, { files, project }: Build): Stage => (suspects) => {
  const { confirmed, emitter, session, surroundings } = passage
  const retyping = suspects.filter((each) => !keepsType(each))
  const edited = editsOf(retyping)
  const published = files.filter((file) => edited.has(file) && isPublished(configOf(project), file))
  return weed(inspectPublished(session, project, emitter), surroundings, confirmed, retyping, published)
}

/** Where a build gets a file only as part of a bundle, nobody can tell what it would get after a change. */
const behindBundle = (passage: Passage, { files, project }: Build): Stage => (suspects) => {
  const { onUnchecked, repository, show } = passage.surroundings
  const config = configOf(project)
  const seen = [...referencedBy(repository, config), ...passage.emitter.suppliersOf(project)]
  const isSeen = (file: string) => repository.loadedBy(config).has(file) || seen.some((each) => each.files.has(file))
  const hidden = suspects.filter((each) => ![...editsOf([each]).keys()].some(isSeen))
  const message = "It imports built output that no tsconfig emits, so it can be checked only after a build."
  return whereUsed(passage, hidden, files, (file) => {
    onUnchecked(config.path, message)
    return {
      cause: `${show(file)} uses it through built output, where the change cannot be checked`,
      remedy: "Add a project reference, or declare them by hand",
      callers: [{ file, position: 0, message }],
      unchecked: { file, cause: message, isFailure: false }
    }
  })
}

const errorsInOther = (passage: Passage, build: Build): Stage =>
  Effect.fnUntraced(function*(suspects) {
    const { confirmed, emitter, session, surroundings: { compilerFor, show } } = passage
    const compiler = yield* compilerFor(build.project)
    const inspection = inspectOther(session, build, !suspects.every(keepsType), compiler, emitter)
    return yield* weed(inspection, { show, build: show(projectPath(build.project)) }, confirmed, suspects, build.files)
  }, Effect.scoped)

/** A build that cannot be compiled holds back the changes of the types that it uses, and no other edit. */
const unlessBroken = (passage: Passage, { files, project }: Build) => (stage: Stage): Stage => (suspects) =>
  Effect.catch(stage(suspects), ({ message }) => {
    const file = projectPath(project)
    passage.surroundings.onUnchecked(file, message)
    return whereUsed(passage, suspects, files, () => ({
      cause: `its users in ${passage.surroundings.show(file)} cannot be checked`,
      remedy: "Repair that project",
      detail: message,
      callers: [{ file, position: 0, message }],
      unchecked: { file, cause: message, isFailure: true }
    }))
  })

/** What two stages have against one fix. An error goes before what could not be checked, and harm before both. */
const together = (first: Breakage | undefined, second: Breakage): Breakage => {
  if (!first || second.harms) return second
  const callers = Arr.unionWith(
    first.callers ?? [],
    second.callers ?? [],
    (a, b) => a.file === b.file && a.position === b.position
  )
  return { ...first.unchecked && !second.unchecked ? second : first, callers }
}

/**
 * The `suspects` that do harm, once the `confirmed` rewrites are made. Where some change types, the others may do harm
 * only without those, so ask again until there are none. The files that are not `within` are then known to be well.
 */
export const breakages = Effect.fnUntraced(function*(
  session: Session,
  surroundings: Surroundings,
  confirmed: ReadonlyArray<Rewrite>,
  suspects: ReadonlyArray<Rewrite>,
  within?: ReadonlySet<string>
) {
  const broken = commentBreakages(session.graph.index, suspects)
  const remaining = () => suspects.filter((each) => !broken.has(each) || listsCallers(each) && !broken.get(each)!.harms)
  if (remaining().length === 0) return broken

  const { felt, ...builds } = yield* buildsOf(session, surroundings, remaining())
  const narrowed = (build: Build): Build => ({
    ...build,
    files: build.files.filter((file) => within?.has(file) ?? true)
  })
  const [own, others] = [narrowed(builds.own), builds.others.map(narrowed)]
  const retyped = editsOf([...confirmed, ...suspects].filter((each) => !keepsType(each)))
  const emitter = emitterFor(session, surroundings, new Set([...felt, ...retyped.keys()]))
  const passage = { session, surroundings, confirmed, emitter }
  const stages: Array<Stage> = [
    sharedWithOthers(passage, [own, ...others]),
    (rest) => weed(inspectOwn(session, own, !rest.every(keepsType)), surroundings, confirmed, rest, own.files),
    publishedBy(passage, own),
    ...others.flatMap((build) =>
      [behindBundle, errorsInOther, publishedBy].map((stage) => unlessBroken(passage, build)(stage(passage, build)))
    )
  ]
  for (const stage of stages) {
    if (remaining().length === 0) break
    for (const [rewrite, breakage] of yield* stage(remaining())) {
      broken.set(rewrite, together(broken.get(rewrite), breakage))
    }
  }
  return broken
})
