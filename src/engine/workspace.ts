import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Scope from "effect/Scope"
import * as Semaphore from "effect/Semaphore"
import type { Run } from "../report/format.ts"
import type { Options, WorkspaceSettings } from "../settings/options.ts"
import type { UsageError } from "../workspace/errors.ts"
import { logTime } from "../workspace/log.ts"
import type { Buffers } from "../workspace/source.ts"
import { run } from "./run.ts"

/** Opened once, and asked any number of times. Each run sees the disk as it is then. */
export class Workspace extends Context.Service<Workspace, {
  readonly run: (options: Options) => Effect.Effect<Run, UsageError>
}>()("dual-codemod/Workspace") {
  static readonly layer = (settings: WorkspaceSettings = {}): Layer.Layer<Workspace> =>
    Layer.effect(Workspace)(Effect.gen(function*() {
      const scope = yield* Effect.scope
      // Everything that needs a parser or a compiler is behind these imports.
      const migrator = yield* Effect.cached(
        Effect.flatMap(
          Effect.promise(() => import("./projects.ts")),
          ({ projectMigrator }) => Scope.provide(projectMigrator(settings), scope)
        )
      )
      const repositories = yield* Effect.cached(
        Effect.promise(async () => (await import("../modules/repository.ts")).repositoryOpener())
      )
      const repository = (buffers: Buffers) => Effect.map(repositories, (open) => open(buffers))
      const turn = yield* Semaphore.make(1)
      return Workspace.of({ run: (options) => turn.withPermit(logTime("run", run(options, { migrator, repository }))) })
    }))
}
