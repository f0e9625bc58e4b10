import * as Result from "effect/Result"
import * as path from "node:path"
import { ts } from "ts-morph"
import { FileError, UsageError } from "../workspace/errors.ts"
import { isMissing, readManifest } from "../workspace/packages.ts"
import { ancestors, canonical, findUp } from "../workspace/paths.ts"
import { type Project, projectPath } from "../workspace/projects.ts"

export interface Compiler {
  readonly version: string
  readonly origin: "project" | "option" | "ts-morph"
  /** The folder of the package. Absent for the compiler inside ts-morph. */
  readonly folder: string | undefined
}

export const majorVersion = ({ version }: Compiler): number => Number.parseInt(version)

const tooOld = (compiler: Compiler) => `TypeScript ${compiler.version} is too old: 5.0 or later is needed`

/** The compiler that a user names: the folder of a `typescript` package, or a file in it. */
export const namedCompiler = (location: string): Result.Result<Compiler, UsageError> => {
  const folder = findUp(location, ".") === location
    ? ancestors(canonical(location)).find((each) => readManifest(each)?.name !== undefined)
    : undefined
  const { name = "", version } = (folder && readManifest(folder)) || {}
  if (!version || !/^(typescript$|@typescript\/)/.test(name)) {
    const message = `${location} is not a TypeScript package. Give a folder such as node_modules/typescript.`
    return Result.fail(new UsageError({ message }))
  }
  const compiler: Compiler = { version, origin: "option", folder }
  return majorVersion(compiler) < 5
    ? Result.fail(new UsageError({ message: tooOld(compiler) }))
    : Result.succeed(compiler)
}

export const notInstalled = (project: Project, name: string): FileError =>
  new FileError({
    path: projectPath(project),
    message: `"${name}" is not installed, so nothing here can be checked. Install the dependencies, and run again.`
  })

/** The compiler that the project has installed, or else the one inside ts-morph. */
export const compilerOf = (project: Project): Result.Result<Compiler, FileError> => {
  const manifest = findUp(project.folder, "node_modules/typescript/package.json")
  const folder = manifest && canonical(path.dirname(manifest))
  const version = folder && readManifest(folder)?.version
  if (!version) {
    // A project that asks for a compiler, and has had nothing installed, is not a project without a compiler.
    return isMissing(project.folder, "typescript") && !findUp(project.folder, "node_modules")
      ? Result.fail(notInstalled(project, "typescript"))
      : Result.succeed({ version: ts.version, origin: "ts-morph", folder: undefined })
  }
  const compiler: Compiler = { version, origin: "project", folder }
  const message = `${tooOld(compiler)}. Upgrade it, or name another with --typescript.`
  return majorVersion(compiler) < 5
    ? Result.fail(new FileError({ path: projectPath(project), message }))
    : Result.succeed(compiler)
}
