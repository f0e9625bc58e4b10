import * as Arr from "effect/Array"
import { spawnSync } from "node:child_process"
import * as path from "node:path"
import * as disk from "./disk.ts"
import { absolute, findUp, relative } from "./paths.ts"

/** These tie git to one repository, whatever folder it is run in. */
const location = /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES)$/

/**
 * Git sets its variables for a hook. With them, it takes any folder for the top of the work tree, and a submodule for the
 * repository around it. They stay only where git could not find a repository without them.
 */
export const gitEnvironment = (folder: string): NodeJS.ProcessEnv =>
  findUp(folder, ".git")
    ? Object.fromEntries(Object.entries(process.env).filter(([name]) => !location.test(name)))
    : process.env

const git = (folder: string, args: ReadonlyArray<string>, input = "") =>
  spawnSync("git", args, { cwd: folder, env: gitEnvironment(folder), input, maxBuffer: Infinity })

/**
 * The files and folders below `folder` that git ignores, as it never does a tracked one. There is no answer if git
 * cannot be asked.
 */
export const ignoredBelow = (folder: string): ReadonlySet<string> | undefined => {
  const args = "ls-files -z --others --ignored --exclude-standard --exclude=node_modules --directory".split(" ")
  const { status, stdout } = git(folder, args)
  if (status !== 0) return undefined
  return new Set(stdout.toString().split("\0").filter(Boolean).map((name) => absolute(folder, name)))
}

/** Whether a pattern matches the folder, even if git tracks files in it. */
export const matchesIgnorePattern = (folder: string): boolean =>
  !disk.exists(`${folder}/.git`) &&
  git(folder, ["check-ignore", "--quiet", "--no-index", "--", folder]).status === 0

/** Those of the files below `folder` that have `linguist-vendored` or `linguist-generated`. None outside a repository. */
export const markedAsForeign = (folder: string, files: ReadonlyArray<string>): ReadonlySet<string> => {
  const args = ["check-attr", "-z", "--stdin", "linguist-vendored", "linguist-generated"]
  const input = files.map((file) => `${relative(folder, file)}\0`).join("")
  const { status, stdout } = git(folder, args, input)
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
