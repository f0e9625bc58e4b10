import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as RcMap from "effect/RcMap"
import { projectPath } from "../workspace/projects.ts"
import { Checkers } from "./checker.ts"
import { majorVersion } from "./compiler.ts"
import { javaScriptChecker } from "./javascript/checker.ts"
import { serverPool } from "./javascript/process.ts"
import { openNativeChecker } from "./native/checker.ts"

const byFamily = Effect.map(serverPool, (borrow) =>
  Checkers.of({
    open: (project, compiler) =>
      compiler.folder && majorVersion(compiler) >= 7
        ? openNativeChecker(project, compiler, compiler.folder)
        : Effect.map(borrow(compiler.folder), (server) => javaScriptChecker(project, compiler, server))
  }))

/** Opens a project afresh each time. */
export const fresh = Layer.effect(Checkers)(byFamily)

/** Keeps a project open from one run to the next, for a process that makes many. One that lies idle is released. */
export const kept = Layer.effect(Checkers)(Effect.gen(function*() {
  const { open } = yield* byFamily
  const openers = new Map<string, ReturnType<typeof open>>()
  const checkers = yield* RcMap.make({ lookup: (key: string) => openers.get(key)!, idleTimeToLive: "1 minute" })
  return Checkers.of({
    open: (project, compiler) =>
      Effect.suspend(() => {
        const key = `${compiler.folder} ${projectPath(project)}`
        openers.set(key, open(project, compiler))
        return RcMap.get(checkers, key)
      })
  })
}))
