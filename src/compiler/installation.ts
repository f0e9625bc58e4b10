import * as Result from "effect/Result"
import * as path from "node:path"
import { ts } from "ts-morph"
import { commandIn } from "../workspace/commands.ts"
import * as disk from "../workspace/disk.ts"
import { type FileError, UsageError } from "../workspace/errors.ts"
import { readJson, valueAt } from "../workspace/json.ts"
import { isMissing, notInstalled, readManifest } from "../workspace/packages.ts"
import { absolute, ancestors, canonical, findUp } from "../workspace/paths.ts"
import { type Project, projectPath } from "../workspace/project.ts"

/** A TypeScript package. */
export interface Installation {
  readonly version: string
  readonly origin: "project" | "option" | "ts-morph"
  /** The folder of the package. Absent for the compiler inside ts-morph. */
  readonly folder: string | undefined
  /** The project's own compiler, where the one inside ts-morph has to stand in for it. */
  readonly standsInFor?: Installation
}

export const majorVersion = ({ version }: Installation): number => Number.parseInt(version)

/** Earlier compilers reject `typeof x` inside the initializer of `x`. */
const oldestToRewrite = "5.3"

const isTooOld = ({ version }: Installation): boolean =>
  version.localeCompare(oldestToRewrite, "en", { numeric: true }) < 0

export const isAuditOnly = ({ standsInFor }: Installation): boolean => !!standsInFor && isTooOld(standsInFor)

export const versionsThatWork =
  "dual-codemod works with TypeScript 5, 6, 7.0.2, 7.1.0-beta and 7.1. Install one, or name it with --typescript."

/** What a run has to say about the compiler that it has used. */
export const notesOn = ({ standsInFor: own }: Installation): Array<string> => {
  if (!own) return []
  return isTooOld(own)
    ? [
      `TypeScript ${own.version} rejects the rewrite, so its projects were only audited. ` +
      `Upgrade to ${oldestToRewrite} or later for rewrites and fixes.`
    ]
    : [`TypeScript ${own.version} has no API to check with. ${versionsThatWork}`]
}

export const bundled: Installation = { version: ts.version, origin: "ts-morph", folder: undefined }

/** The TypeScript package that holds this file or folder. */
const installationAt = (location: string, origin: Installation["origin"]): Installation | undefined => {
  if (!disk.exists(location)) return undefined
  const folder = ancestors(canonical(location)).find((each) => readManifest(each)?.name !== undefined)
  const { name = "", version } = (folder && readManifest(folder)) || {}
  if (!version || !/^(typescript$|@typescript\/)/.test(name)) return undefined
  const own: Installation = { version, origin, folder }
  return isTooOld(own) ? { ...bundled, standsInFor: own } : own
}

/** The compiler that a user names: the folder of a TypeScript package, or a file in it. */
export const namedInstallation = (location: string): Result.Result<Installation, UsageError> =>
  Result.fromNullishOr(
    installationAt(location, "option"),
    () =>
      new UsageError({
        message: `${location} is not a TypeScript package. Give a folder such as node_modules/typescript.`
      })
  )

/** The nearest package behind a `tsc`. One that only wraps a compiler may call its command something else. */
const compilerAbove = (folder: string): Installation | undefined => {
  for (const modules of ancestors(folder).map((each) => absolute(each, "node_modules"))) {
    const command = commandIn(modules, "tsc", folder)
    const found = command && installationAt(command, "project") || installationAt(`${modules}/typescript`, "project")
    if (found) return found
  }
  return undefined
}

/** The early previews of TypeScript 7 are only a command. */
const previewAbove = (folder: string): Installation | undefined => {
  const manifest = findUp(folder, "node_modules/@typescript/native-preview/package.json")
  const preview = manifest && installationAt(path.dirname(manifest), "project")
  if (!preview) return undefined
  const hasApi = ["./async", "./unstable/async"].some((entry) => valueAt(readJson(manifest), ["exports", entry]))
  return hasApi ? preview : { ...bundled, standsInFor: preview }
}

/** The compiler that the project has installed, or else the one inside ts-morph. */
export const installationOf = (project: Project): Result.Result<Installation, FileError> => {
  const own = compilerAbove(project.folder) ?? previewAbove(project.folder)
  // A project that asks for a compiler, and has had nothing installed, is not a project without a compiler.
  return !own && isMissing(project.folder, "typescript") && !findUp(project.folder, "node_modules")
    ? Result.fail(notInstalled(projectPath(project), "typescript"))
    : Result.succeed(own ?? bundled)
}
