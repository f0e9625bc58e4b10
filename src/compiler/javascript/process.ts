import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import { fork } from "node:child_process"
import { createRequire } from "node:module"
import { kill } from "../../workspace/subprocess.ts"
import type { Compile, Describe, Reply, Request } from "./messages.ts"

/** The limits that the user has given this process are meant for the compiler. */
const isLimit = (flag: string): boolean => /^--(?:max[-_]old[-_]space|stack)[-_]size=/.test(flag)

export const startServer = () => {
  const child = fork(createRequire(import.meta.url).resolve("#javascript-server"), {
    // A checker makes much garbage that dies young. With twice the usual room for it, less of it is copied.
    execArgv: ["--max-semi-space-size=32", ...process.execArgv.filter(isLimit)],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "pipe", "ipc"]
  })
  /** Replies come in the order of the requests. */
  const waiting: Array<Deferred.Deferred<Reply>> = []
  let death: Reply | undefined
  let isOutOfMemory = false
  const die = (message: string) => {
    death ??= { kind: "compiler-fault", message }
    for (const reply of waiting.splice(0)) Deferred.doneUnsafe(reply, Effect.succeed(death))
  }
  child.stderr?.on("data", (text) => isOutOfMemory ||= String(text).includes("out of memory"))
  child
    // Under `node --watch`, Node.js sends messages of its own.
    .on(
      "message",
      (reply: Reply | object) => "kind" in reply && Deferred.doneUnsafe(waiting.shift()!, Effect.succeed(reply))
    )
    .on("error", ({ message }) => die(message))
    .on("close", (code, signal) =>
      die(
        isOutOfMemory
          ? "it ran out of memory. Allow more, as with NODE_OPTIONS=--max-old-space-size=8192."
          : `its process ended with ${signal ?? code}`
      ))
  // A message can only be lost to a process that is ending, and "close" then gives the better reason.
  const send = (request: Request) => void child.send?.(request, () => {})
  return {
    isReusable: () => !death && waiting.length === 0,
    open: send,
    ask: (request: Compile | Describe): Effect.Effect<Reply> =>
      Effect.suspend(() => {
        if (death) return Effect.succeed(death)
        waiting.push(Deferred.makeUnsafe())
        send(request)
        return Deferred.await(waiting.at(-1)!)
      }),
    stop: kill(child)
  }
}

export type Server = ReturnType<typeof startServer>
