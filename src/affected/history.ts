import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { decode } from "../text/encoding.ts"
import * as disk from "../workspace/disk.ts"
import { systemCause, UsageError } from "../workspace/errors.ts"
import { gitEnvironment } from "../workspace/git.ts"
import { absolute, ancestors, canonical } from "../workspace/paths.ts"
import { runProgram } from "../workspace/subprocess.ts"

// What has changed since a git ref.

/** A path that differs from the merge base: committed, staged, unstaged or untracked. A rename is two of these. */
export interface ChangedPath {
  readonly path: string
  /** Whether it may stand for any number of files: a link, or a nested repository with no commit to compare it with. */
  readonly isOpaque: boolean
  /** Where git has what it held before. Absent for a new file. */
  readonly old: { readonly repository: string; readonly id: string } | undefined
}

const failure = (message: string) => new UsageError({ message })

const runGit = (folder: string, args: ReadonlyArray<string>, input = "") =>
  runProgram("git", args, { cwd: folder, env: gitEnvironment(folder), input: Buffer.from(input) }).pipe(
    Effect.mapError((error) => failure(`git could not be run: ${systemCause(error)}.`))
  )

const git = Effect.fnUntraced(function*(folder: string, ...args: Array<string>) {
  const { exitCode, stderr, stdout } = yield* runGit(folder, args)
  return { ok: exitCode === 0, output: stdout.toString().replace(/\n$/, ""), stderr }
})

const resolve = (repository: string, revision: string) =>
  git(repository, "rev-parse", "--verify", "--quiet", "--end-of-options", revision)

const [absent, link, submodule] = ["000000", "120000", "160000"]

const changesIn = (repository: string, base: string): Effect.Effect<Array<ChangedPath>, UsageError> =>
  Effect.gen(function*() {
    const [tracked, untracked] = yield* Effect.all([
      git(repository, "diff", "--raw", "--no-abbrev", "--no-renames", "--ignore-submodules=none", "-z", base, "--"),
      git(repository, "ls-files", "--others", "--exclude-standard", "--exclude=node_modules", "-z")
    ], { concurrency: 2 })
    const failed = [tracked, untracked].find(({ ok }) => !ok)
    if (failed) return yield* failure(`git failed: ${failed.stderr}`)
    const fields = (output: string) => output.split("\0").filter(Boolean)
    const entries = [
      // `:100644 100644 <old id> <new id> M`, and then the name.
      ...Arr.chunksOf(fields(tracked.output), 2).map(([status, name]) => ({
        name: name!,
        was: status.slice(1).split(" ")
      })),
      ...fields(untracked.output).map((name) => ({ name, was: [absent] }))
    ]
    const changes: Array<ChangedPath> = []
    for (const { name, was: [mode, , id] } of entries) {
      const path = canonical(absolute(repository, name))
      const isRepository = disk.exists(`${path}/.git`)
      if (isRepository && mode === submodule && (yield* resolve(path, `${id}^{commit}`)).ok) {
        changes.push(...yield* changesIn(path, id!))
        continue
      }
      const isOpaque = isRepository || mode === link || mode === submodule || disk.isLink(absolute(repository, name))
      changes.push({ path, isOpaque, old: mode === absent ? undefined : { repository, id: id! } })
    }
    return changes
  })

/** What differs from the merge base of `ref` and HEAD. `flag` is the one that has named the ref. */
export const changesSince = Effect.fnUntraced(function*(cwd: string, ref: string, _flag: string) {
  const top = yield* git(cwd, "rev-parse", "--is-shallow-repository", "--show-toplevel")
  if (!top.ok) {
    return yield* failure(`${cwd} is not in a git repository that git will open (${top.stderr.split("\n")[0]}).`)
  }
  const isShallow = top.output.startsWith("true")
  const root = canonical(top.output.slice(top.output.indexOf("\n") + 1))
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
  return yield* changesIn(root, base.output)
}, (effect, _cwd, _ref, flag) => Effect.mapError(effect, ({ message }) => failure(`${flag}: ${message}`)))

/** Tells whether a file is among the changes, or inside one of them. */
export const isAmong = (changes: ReadonlyArray<ChangedPath>): (file: string) => boolean => {
  const paths = new Set(changes.map(({ path }) => path))
  return (file) => ancestors(canonical(file)).some((each) => paths.has(each))
}

/** The text that each of the files had before. A new file has none. */
export const oldTextsOf = Effect.fnUntraced(function*(changes: ReadonlyArray<ChangedPath>) {
  const texts = new Map<string, string>()
  const stored = changes.flatMap(({ old, path }) => old ? { ...old, path } : [])
  for (const [repository, files] of Object.entries(Arr.groupBy(stored, (each) => each.repository))) {
    const { stdout } = yield* runGit(repository, ["cat-file", "--batch"], files.map(({ id }) => `${id}\n`).join(""))
    let at = 0
    for (const { path } of files) {
      // `<id> blob <size>`, the content, and a line break.
      const start = stdout.indexOf("\n", at) + 1
      const size = Number(stdout.subarray(at, start).toString().split(" ")[2])
      if (Number.isNaN(size)) return yield* failure(`git cannot show what ${path} held before. Fetch its history.`)
      texts.set(path, decode(stdout.subarray(start, start + size))?.text ?? "")
      at = start + size + 1
    }
  }
  return texts
})
