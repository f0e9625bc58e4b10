import * as Effect from "effect/Effect"
import * as RcMap from "effect/RcMap"
import { projectPath } from "../workspace/projects.ts"
import { Checkers } from "./checker.ts"
import { majorVersion } from "./compiler.ts"
import { openJavaScriptChecker } from "./javascript-checker.ts"
import { openNativeChecker } from "./native-checker.ts"

/** Opens a project afresh each time, through the API of its compiler's family. */
export const fresh = Checkers.of({
  open: (project, compiler) =>
    compiler.folder && majorVersion(compiler) >= 7
      ? openNativeChecker(project, compiler, compiler.folder)
      : openJavaScriptChecker(project, compiler)
})

/** Keeps a project open from one run to the next, for a process that makes many. One that lies idle is released. */
export const kept = Effect.gen(function*() {
  const openers = new Map<string, ReturnType<typeof fresh.open>>()
  const checkers = yield* RcMap.make({ lookup: (key: string) => openers.get(key)!, idleTimeToLive: "1 minute" })
  return Checkers.of({
    open: (project, compiler) =>
      Effect.suspend(() => {
        const key = `${compiler.folder} ${projectPath(project)}`
        openers.set(key, fresh.open(project, compiler))
        return RcMap.get(checkers, key)
      })
  })
})
