import spawn from "cross-spawn"
import * as Effect from "effect/Effect"
import type * as Node from "node:child_process"
import { once } from "node:events"
import { buffer } from "node:stream/consumers"
import { ifPossible } from "./errors.ts"

const isWindows = process.platform === "win32"

/** A program may have started others, which would live on, and hold its output open. */
const killWithChildren = ({ pid }: Node.ChildProcess): void => {
  if (pid === undefined) return
  if (isWindows) spawn.sync("taskkill", ["/pid", `${pid}`, "/t", "/f"])
  else ifPossible(() => process.kill(-pid, "SIGKILL"))
}

/**
 * Runs a program to its end, without a shell, even one that is a script on Windows. An interrupted run kills it, and all
 * that it has started.
 */
export const runProgram = (
  program: string,
  args: ReadonlyArray<string>,
  { cwd, env, input }: { readonly cwd: string; readonly env?: NodeJS.ProcessEnv; readonly input?: Uint8Array }
) =>
  Effect.tryPromise({
    try: async (signal) => {
      // Detached, it leads a process group of its own.
      const child = spawn(program, args, { cwd, env, detached: !isWindows })
      signal.addEventListener("abort", () => {
        killWithChildren(child)
        // A child that has left the group may still have the pipes, and must not keep this process alive.
        for (const stream of child.stdio) stream?.destroy()
      })
      // A program may well end without reading its input.
      child.stdin!.on("error", () => {}).end(input)
      const [stdout, stderr] = await Promise.all([buffer(child.stdout!), buffer(child.stderr!), once(child, "close")])
      return { stdout, stderr: stderr.toString().trim(), exitCode: child.exitCode ?? child.signalCode }
    },
    catch: (cause) => cause as Error
  })

/** Ends a process at once, if it is still there, and waits until it is gone. */
export const kill = (child: Node.ChildProcess | undefined): Effect.Effect<void> =>
  Effect.promise(async () => void (child?.kill("SIGKILL") && await once(child, "exit")))
