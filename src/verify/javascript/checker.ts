import * as Effect from "effect/Effect"
import { FileError } from "../../workspace/errors.ts"
import type { Project } from "../../workspace/projects.ts"
import { changedFiles, type Checker, type Examination } from "../checker.ts"
import type { Compiler } from "../compiler.ts"
import { compilerFault, configFault, configFor, configPath, isCausedByRoots } from "../session-config.ts"
import type { Server } from "./process.ts"

/** TypeScript 5 and 6, through `server.ts`. */
export const javaScriptChecker = (project: Project, compiler: Compiler, server: Server): Checker => {
  const file = configPath(project)
  server.open({ kind: "open", compiler: compiler.folder, config: configFor(project, compiler, [file]), file })
  let sent: Examination["texts"] = new Map()
  return {
    examine: Effect.fnUntraced(function*({ check, declarations = false, focus, queries = [], roots, texts }) {
      const changes = new Map(changedFiles(sent, texts).map((each) => [each, texts.get(each)]))
      sent = texts
      const reply = yield* server.examine({
        kind: "examine",
        roots,
        changes,
        check,
        focus: new Map(check.map((each) => [each, focus?.(each)])),
        declarations,
        queries
      })
      switch (reply.kind) {
        case "results":
          return {
            ...reply.results,
            diagnostics: reply.results.diagnostics.filter(({ code }) => !isCausedByRoots(code))
          }
        case "file-fault":
          return yield* new FileError({ path: reply.path, message: reply.message })
        case "config-fault":
          return yield* configFault(project, compiler, reply.message)
        case "compiler-fault":
          return yield* compilerFault(project, compiler, reply.message)
      }
    })
  }
}
