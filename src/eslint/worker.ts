import * as ManagedRuntime from "effect/ManagedRuntime"
import { runAsWorker } from "synckit"
import { migrateTexts, Workspace } from "../engine/index.ts"
import type { LintRequest } from "./analyse.ts"

const runtime = ManagedRuntime.make(Workspace.layer({ keepOpen: "5 minutes" }))

// A linter fixes each file on its own, so no change may rest on what the others are now. A conversion is only ever a
// suggestion, and those are taken one at a time.
runAsWorker(async ({ cwd, makeDual, style, ...text }: LintRequest) => {
  const options = makeDual ? { makeDual, withoutFixes: true } : { isIsolated: true }
  return (await runtime.runPromise(migrateTexts([text], { cwd, style, ...options })))[0]
})
