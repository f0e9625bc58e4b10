import * as Effect from "effect/Effect"
import type { ChildProcess } from "node:child_process"
import { createRequire } from "node:module"
import { pathToFileURL } from "node:url"
import { kill } from "../../workspace/subprocess.ts"
import { type Dialect, dialectOf } from "./dialects.ts"

/** The native compiler's process. */
export interface NativeApi extends Required<Dialect> {
  /** Whether it is alive, has no request left to answer, and can take another project. */
  readonly isReusable: () => boolean
  readonly stop: Effect.Effect<void>
  /**
   * The API has no way to cancel a request, and leaves it pending for ever if the process dies. That process is private:
   * in a build that hides it, a crash goes unnoticed.
   */
  readonly ending: () => string | number | undefined
  readonly busyWith: <A>(request: () => Promise<A>) => Promise<A>
}

/** Loads the API from the package in `folder`. Its process starts with the first request. */
export const loadNativeApi = async (folder: string, cwd: string): Promise<NativeApi> => {
  const require = createRequire(`${folder}/`)
  const { exports = {}, name } = require("./package.json") as { name: string; exports?: object }
  const root = "./async" in exports ? name : `${name}/unstable`
  const dialect = await dialectOf((entry) => import(pathToFileURL(require.resolve(`${root}/${entry}`)).href), cwd)
  const process = () => (dialect.api as unknown as { client?: { process?: ChildProcess } }).client?.process
  const ending = () => process()?.signalCode ?? process()?.exitCode ?? undefined
  let unanswered = 0
  return {
    forget: () => {},
    ...dialect,
    ending,
    // A request that fails counts for ever, as it may have left others behind.
    busyWith: async (request) => {
      unanswered++
      const answer = await request()
      unanswered--
      return answer
    },
    isReusable: () => !!dialect.forget && unanswered === 0 && ending() === undefined,
    stop: Effect.suspend(() =>
      process()
        ? kill(process())
        : Effect.ignore(Effect.timeout(Effect.tryPromise(() => dialect.api.close()), "1 second"))
    )
  }
}
