import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { makePool } from "../workspace/pool.ts"
import { Compilers } from "./compiler.ts"
import { unknownApi } from "./config.ts"
import { majorVersion } from "./installation.ts"
import { openJavaScript } from "./javascript/client.ts"
import { type Server, startServer } from "./javascript/process.ts"
import { loadNativeApi, type NativeApi } from "./native/api.ts"
import { openNative } from "./native/client.ts"

type Process = Server | NativeApi

const stop = (process: Process) => process.stop

const isReusable = (process: Process) => Effect.sync(process.isReusable)

/** TypeScript 7 and later through the native API, and all others through the JavaScript one. */
export const compilersLayer = Layer.effect(Compilers)(Effect.gen(function*() {
  // A process waits for the next project, which then finds the dependencies that the two share already parsed.
  const borrowNative = yield* makePool<NativeApi>(1, "2 seconds")
  const borrowServer = yield* makePool<Server>(1, "2 seconds")
  return Compilers.of({
    open: Effect.fnUntraced(function*(project, installation) {
      const { folder = "" } = installation
      if (!folder || majorVersion(installation) < 7) {
        const start = Effect.acquireRelease(Effect.sync(startServer), stop)
        return openJavaScript(project, installation, yield* borrowServer(folder, start, isReusable))
      }
      const load = Effect.tryPromise({
        try: () => loadNativeApi(folder, project.folder),
        catch: (cause) => unknownApi(project, installation, cause)
      })
      const api = yield* borrowNative(folder, Effect.acquireRelease(load, stop), isReusable)
      return openNative(project, installation, api)
    })
  })
}))
