import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { spawnSync } from "node:child_process"
import * as path from "node:path"
import * as disk from "./disk.ts"
import { systemCause, UsageError } from "./errors.ts"
import { absolute, ancestors, canonical, relative } from "./paths.ts"
import { runProgram } from "./subprocess.ts"

/**
 * The files and folders below `folder` that git ignores, as it never does a tracked one. There is no answer if git
 * cannot be asked.
 */
export const ignoredBelow = (folder: string): ReadonlySet<string> | undefined => {
  const args = "ls-files -z --others --ignored --exclude-standard --exclude=node_modules --directory".split(" ")
  const { status, stdout } = spawnSync("git", args, { cwd: folder, maxBuffer: Infinity })
  if (status !== 0) return undefined
  return new Set(stdout.toString().split("\0").filter(Boolean).map((name) => absolute(folder, name)))
}

/** Whether a pattern matches the folder, even if git tracks files in it. */
export const matchesIgnorePattern = (folder: string): boolean =>
  !disk.exists(`${folder}/.git`) &&
  spawnSync("git", ["check-ignore", "--quiet", "--no-index", "--", folder], { cwd: folder }).status === 0

/** Those of the files below `folder` that have `linguist-vendored` or `linguist-generated`. None outside a repository. */
export const markedAsForeign = (folder: string, files: ReadonlyArray<string>): ReadonlySet<string> => {
  const args = ["check-attr", "-z", "--stdin", "linguist-vendored", "linguist-generated"]
  const input = files.map((file) => `${relative(folder, file)}\0`).join("")
  const { status, stdout } = spawnSync("git", args, { cwd: folder, input, maxBuffer: Infinity })
  const answers = status === 0 ? Arr.chunksOf(stdout.toString().split("\0"), 3) : []
  return new Set(
    answers.flatMap(([name, , value]) => value === "set" || value === "true" ? absolute(folder, name) : [])
  )
}

/** Whether the folder is a further checkout of some repository. A submodule's `.git` leads to `modules` instead. */
export const isLinkedWorktree = (folder: string): boolean => {
  const [, gitFolder = ""] = /^gitdir: (.*)/.exec(disk.readText(`${folder}/.git`) ?? "") ?? []
  return path.basename(path.dirname(gitFolder)) === "worktrees"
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

/** The files that differ from a commit. A nested repository without a commit to compare with is listed as a folder. */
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
