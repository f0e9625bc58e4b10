import * as Effect from "effect/Effect"
import { spawnSync } from "node:child_process"
import * as path from "node:path"
import * as disk from "./disk.ts"
import { systemCause, UsageError } from "./errors.ts"
import { absolute, ancestors, canonical } from "./paths.ts"
import { runProgram } from "./subprocess.ts"

/** What git tracks in a repository, from its top, with the folders that lead there. Nothing if git cannot tell. */
export const trackedPaths = (repository: string): ReadonlySet<string> | undefined => {
  const { status, stdout } = spawnSync("git", ["ls-files", "-z"], { cwd: repository, maxBuffer: Infinity })
  if (status !== 0) return undefined
  const paths = new Set(stdout.toString().split("\0"))
  for (const each of paths) paths.add(path.posix.dirname(each))
  return paths
}

const failure = (message: string) => new UsageError({ message: `--changed-since: ${message}` })

const git = Effect.fnUntraced(function*(folder: string, ...args: Array<string>) {
  const { exitCode, stderr, stdout } = yield* runProgram("git", args, { cwd: folder }).pipe(
    Effect.mapError((error) => failure(`git could not be run: ${systemCause(error)}.`))
  )
  return { ok: exitCode === 0, output: stdout.toString().replace(/\n$/, ""), stderr }
})

const resolve = (repository: string, revision: string) =>
  git(repository, "rev-parse", "--verify", "--quiet", "--end-of-options", revision)

/** The files that differ from a commit. A folder stands for all in it: a repository with nothing to compare to. */
const changesIn = (repository: string, base: string): Effect.Effect<Array<string>, UsageError> =>
  Effect.gen(function*() {
    const listings = [
      yield* git(repository, "diff", "--name-only", "--no-renames", "--ignore-submodules=none", "-z", base, "--"),
      yield* git(repository, "ls-files", "--others", "--exclude-standard", "-z")
    ]
    const failed = listings.find(({ ok }) => !ok)
    if (failed) return yield* failure(`git failed: ${failed.stderr}`)
    const changes: Array<string> = []
    for (const name of listings.flatMap(({ output }) => output.split("\0")).filter(Boolean)) {
      const file = canonical(absolute(repository, name))
      const pinned = disk.exists(`${file}/.git`) ? yield* resolve(repository, `${base}:${name}`) : undefined
      const isComparable = pinned?.ok && (yield* resolve(file, `${pinned.output}^{commit}`)).ok
      changes.push(...isComparable ? yield* changesIn(file, pinned.output) : [file])
    }
    return changes
  })

/** Tells whether a file differs from the merge base of `ref` and HEAD: committed, staged, unstaged or untracked. */
export const changedSince = Effect.fnUntraced(function*(cwd: string, ref: string) {
  const top = yield* git(cwd, "rev-parse", "--show-toplevel")
  if (!top.ok) {
    return yield* failure(`${cwd} is not in a git repository that git will open (${top.stderr.split("\n")[0]}).`)
  }
  const root = canonical(top.output)
  const isShallow = (yield* git(root, "rev-parse", "--is-shallow-repository")).output === "true"
  const deepen = "This is a shallow clone: run `git fetch --unshallow`, or give actions/checkout `fetch-depth: 0`."

  const commit = yield* resolve(root, `${ref}^{commit}`)
  if (!commit.ok) {
    return yield* failure(`unknown ref "${ref}". ${isShallow ? deepen : "Check its spelling, or fetch it."}`)
  }
  const base = yield* git(root, "merge-base", commit.output, "HEAD")
  if (!base.ok) {
    return yield* failure(
      `"${ref}" and HEAD have no merge base. ${isShallow ? deepen : "Their histories are unrelated."}`
    )
  }
  const changes = new Set(yield* changesIn(root, base.output))
  return (file: string): boolean => ancestors(canonical(file)).some((each) => changes.has(each))
})
