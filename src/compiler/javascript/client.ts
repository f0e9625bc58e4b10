import * as Effect from "effect/Effect"
import { FileError } from "../../workspace/errors.ts"
import type { Project } from "../../workspace/project.ts"
import { changedFiles, type Compiler, type Texts } from "../compiler.ts"
import { compilerFault, configFault, configFor, configPath, isCausedByRoots, unknownApi } from "../config.ts"
import type { Installation } from "../installation.ts"
import type { Internals } from "./internals.ts"
import type { Compile, Describe } from "./messages.ts"
import type { Server } from "./process.ts"

/** TypeScript 5 and 6, through `server.ts`. */
export const openJavaScript = (project: Project, installation: Installation, server: Server): Compiler => {
  const file = configPath(project)
  const config = configFor(project, installation, { roots: [file], withPlugins: true })
  server.open({ kind: "open", compiler: installation.folder, config, file })
  const ask = Effect.fnUntraced(function*(request: Compile | Describe) {
    const reply = yield* server.ask(request)
    switch (reply.kind) {
      case "results":
        return reply.results
      case "file-fault":
        return yield* new FileError({ path: reply.path, message: reply.message })
      case "config-fault":
        return yield* configFault(project, installation, reply.message)
      case "compiler-fault":
        return yield* compilerFault(project, installation, reply.message)
    }
  })
  let sent: Texts = new Map()
  return {
    takesGuests: Effect.flatMap(ask({ kind: "try-internals" }), ({ answers }) => {
      const { marksErrorTypes, takesGuests } = answers[0] as Internals
      return marksErrorTypes
        ? Effect.succeed(takesGuests)
        : unknownApi(project, installation, "it does not show which names are unresolved")
    }),
    compile: Effect.fnUntraced(function*({ texts, ...compilation }) {
      const changes = new Map(changedFiles(sent, texts).map((each) => [each, texts.get(each)]))
      sent = texts
      const { answers, diagnostics } = yield* ask({ kind: "compile", ...compilation, changes })
      return { answers, diagnostics: diagnostics.filter(({ code }) => !isCausedByRoots(code)) }
    }),
    loadedFiles: Effect.map(ask({ kind: "list-files" }), ({ answers }) => answers as ReadonlyArray<string>)
  }
}
