import * as Effect from "effect/Effect"
import * as ChildProcess from "effect/process/ChildProcess"
import * as Stream from "effect/Stream"
import type * as Node from "node:child_process"
import { once } from "node:events"

/** Runs a program to its end, without a shell. An interrupted run kills it. */
export const runProgram = Effect.fnUntraced(function*(
  program: string,
  args: ReadonlyArray<string>,
  options: { readonly cwd: string; readonly input?: Uint8Array }
) {
  const stdin = options.input ? Stream.succeed(options.input) : "ignore"
  const child = yield* ChildProcess.make(program, args, { cwd: options.cwd, stdin })
  const [stdout, stderr, exitCode] = yield* Effect.all(
    [Stream.runCollect(child.stdout), Stream.runCollect(child.stderr), child.exitCode],
    { concurrency: "unbounded" }
  )
  return { stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr).toString().trim(), exitCode }
}, Effect.scoped)

/** Ends a process at once, if it is still there, and waits until it is gone. */
export const kill = (child: Node.ChildProcess | undefined): Effect.Effect<void> =>
  Effect.promise(async () => void (child?.kill("SIGKILL") && await once(child, "exit")))
