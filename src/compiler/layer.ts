import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { Compilers } from "./compiler.ts"
import { unknownApi } from "./config.ts"
import { majorVersion } from "./installation.ts"
import { openJavaScript } from "./javascript/client.ts"
import { type Server, startServer } from "./javascript/process.ts"
import { loadNativeApi, type NativeApi } from "./native/api.ts"
import { openNative } from "./native/client.ts"
import { makePool } from "./pool.ts"

/** TypeScript 7 and later through the native API, and all others through the JavaScript one. */
export const compilersLayer = Layer.effect(Compilers)(Effect.gen(function*() {
  const [borrowNative, borrowServer] = [yield* makePool<NativeApi>(), yield* makePool<Server>()]
  return Compilers.of({
    open: Effect.fnUntraced(function*(project, installation) {
      const { folder } = installation
      if (!folder || majorVersion(installation) < 7) {
        return openJavaScript(project, installation, yield* borrowServer(folder, Effect.sync(startServer)))
      }
      const start = Effect.tryPromise({
        try: () => loadNativeApi(folder, project.folder),
        catch: (cause) => unknownApi(project, installation, cause)
      })
      return openNative(project, installation, yield* borrowNative(folder, start))
    })
  })
}))
