import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { Compilers } from "./compiler.ts"
import { majorVersion } from "./installation.ts"
import { openJavaScript } from "./javascript/client.ts"
import { serverPool } from "./javascript/process.ts"
import { openNative } from "./native/client.ts"

/** TypeScript 7 and later through the native API, and all others through the JavaScript one. */
export const compilersLayer = Layer.effect(Compilers)(Effect.map(serverPool, (borrow) =>
  Compilers.of({
    open: (project, installation) =>
      installation.folder && majorVersion(installation) >= 7
        ? openNative(project, installation, installation.folder)
        : Effect.map(borrow(installation.folder), (server) => openJavaScript(project, installation, server))
  })))
