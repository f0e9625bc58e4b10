import { createRequire } from "node:module"
import type * as Synckit from "synckit"
import type { TextResult } from "../engine/index.ts"
import type { StyleOption } from "../report/report.ts"

export interface LintRequest {
  readonly cwd: string
  readonly path: string
  readonly text: string
  readonly makeDual?: boolean
  readonly style: StyleOption | undefined
}

/** A worker that has died never answers, and the linter must not wait for ever. */
const timeout = 10 * 60_000

let ask: ((question: LintRequest) => TextResult) | undefined

/** Rules are synchronous, so this blocks while a worker thread does the work. The first call starts that thread. */
export const analyse = (question: LintRequest): TextResult => {
  const require = createRequire(import.meta.url)
  ask ??= (require("synckit") as typeof Synckit).createSyncFn(require.resolve("#eslint-worker"), { timeout })
  return ask(question)
}
