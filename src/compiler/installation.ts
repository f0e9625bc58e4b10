import * as Result from "effect/Result"
import * as path from "node:path"
import { ts } from "ts-morph"
import { FileError, UsageError } from "../workspace/errors.ts"
import { isMissing, notInstalled, readManifest } from "../workspace/packages.ts"
import { ancestors, canonical, findUp } from "../workspace/paths.ts"
import { type Project, projectPath } from "../workspace/projects.ts"

/** A `typescript` package. */
export interface Installation {
  readonly version: string
  readonly origin: "project" | "option" | "ts-morph"
  /** The folder of the package. Absent for the compiler inside ts-morph. */
  readonly folder: string | undefined
}

export const majorVersion = ({ version }: Installation): number => Number.parseInt(version)

/** Earlier compilers reject `typeof x` inside the initializer of `x`. */
const minimum = "5.3"

const isTooOld = ({ version }: Installation): boolean => version.localeCompare(minimum, "en", { numeric: true }) < 0

const tooOld = ({ version }: Installation) => `TypeScript ${version} is too old: ${minimum} or later is needed`

/** The compiler that a user names: the folder of a `typescript` package, or a file in it. */
export const namedInstallation = (location: string): Result.Result<Installation, UsageError> => {
  const folder = findUp(location, ".") === location
    ? ancestors(canonical(location)).find((each) => readManifest(each)?.name !== undefined)
    : undefined
  const { name = "", version } = (folder && readManifest(folder)) || {}
  if (!version || !/^(typescript$|@typescript\/)/.test(name)) {
    const message = `${location} is not a TypeScript package. Give a folder such as node_modules/typescript.`
    return Result.fail(new UsageError({ message }))
  }
  const installation: Installation = { version, origin: "option", folder }
  return isTooOld(installation)
    ? Result.fail(new UsageError({ message: tooOld(installation) }))
    : Result.succeed(installation)
}

/** The compiler that the project has installed, or else the one inside ts-morph. */
export const installationOf = (project: Project): Result.Result<Installation, FileError> => {
  const manifest = findUp(project.folder, "node_modules/typescript/package.json")
  const folder = manifest && canonical(path.dirname(manifest))
  const version = folder && readManifest(folder)?.version
  if (!version) {
    // A project that asks for a compiler, and has had nothing installed, is not a project without a compiler.
    return isMissing(project.folder, "typescript") && !findUp(project.folder, "node_modules")
      ? Result.fail(notInstalled(projectPath(project), "typescript"))
      : Result.succeed({ version: ts.version, origin: "ts-morph", folder: undefined })
  }
  const installation: Installation = { version, origin: "project", folder }
  const message = `${tooOld(installation)}. Upgrade it, or name another with --typescript.`
  return isTooOld(installation)
    ? Result.fail(new FileError({ path: projectPath(project), message }))
    : Result.succeed(installation)
}
