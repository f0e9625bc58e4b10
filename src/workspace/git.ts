import * as Effect from "effect/Effect"
import { systemCause, UsageError } from "./errors.ts"
import { absolute, canonical } from "./paths.ts"
import { runProgram } from "./subprocess.ts"

/** The files that differ from the merge base of `ref` and HEAD: committed, staged, unstaged or untracked. */
export const changedSince = Effect.fnUntraced(function*(cwd: string, ref: string) {
  const failure = (message: string) => new UsageError({ message: `--changed-since: ${message}` })
  const git = Effect.fnUntraced(function*(folder: string, ...args: Array<string>) {
    const { exitCode, stderr, stdout } = yield* runProgram("git", args, { cwd: folder }).pipe(
      Effect.mapError((error) => failure(`git could not be run: ${systemCause(error)}.`))
    )
    return { ok: exitCode === 0, output: stdout.toString().replace(/\n$/, ""), stderr }
  })

  const top = yield* git(cwd, "rev-parse", "--show-toplevel")
  if (!top.ok) {
    return yield* failure(`${cwd} is not in a git repository that git will open (${top.stderr.split("\n")[0]}).`)
  }
  const root = canonical(top.output)
  const isShallow = (yield* git(root, "rev-parse", "--is-shallow-repository")).output === "true"
  const deepen = "This is a shallow clone: run `git fetch --unshallow`, or give actions/checkout `fetch-depth: 0`."

  const commit = yield* git(root, "rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`)
  if (!commit.ok) {
    return yield* failure(`unknown ref "${ref}". ${isShallow ? deepen : "Check its spelling, or fetch it."}`)
  }
  const base = yield* git(root, "merge-base", commit.output, "HEAD")
  if (!base.ok) {
    return yield* failure(
      `"${ref}" and HEAD have no merge base. ${isShallow ? deepen : "Their histories are unrelated."}`
    )
  }

  const listings = [
    yield* git(root, "diff", "--name-only", "--no-renames", "-z", base.output, "--"),
    yield* git(root, "ls-files", "--others", "--exclude-standard", "-z")
  ]
  const failed = listings.find(({ ok }) => !ok)
  if (failed) return yield* failure(`git failed: ${failed.stderr}`)
  return new Set(
    listings.flatMap(({ output }) => output.split("\0")).filter(Boolean).map((file) => absolute(root, file))
  )
})
