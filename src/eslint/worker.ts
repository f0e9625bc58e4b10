import * as ManagedRuntime from "effect/ManagedRuntime"
import { runAsWorker } from "synckit"
import { migrateTexts, Workspace } from "../engine/index.ts"
import type { Question } from "./analyse.ts"

const runtime = ManagedRuntime.make(Workspace.layer({ keepOpen: "5 minutes" }))

// A linter fixes each file on its own, so no change may rest on what the others are now.
runAsWorker(async ({ cwd, ...text }: Question) =>
  (await runtime.runPromise(migrateTexts([text], { cwd, isIsolated: true })))[0]
)
