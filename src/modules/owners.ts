import * as Arr from "effect/Array"
import * as Result from "effect/Result"
import * as path from "node:path"
import * as disk from "../workspace/disk.ts"
import type { FileError } from "../workspace/errors.ts"
import { absolute, ancestors, findUp } from "../workspace/paths.ts"
import { type Project, projectOf, projectPath } from "../workspace/project.ts"
import { isTsconfig, type ReadTsconfig, type Tsconfig, withReferences } from "../workspace/tsconfig.ts"
import type { Repository } from "./repository.ts"

/** The first config that lists the file. If none does, the error of a broken config, which might have listed it. */
const listedBy = (file: string, configs: ReadonlyArray<string>, read: ReadTsconfig) => {
  let broken: Result.Result<Tsconfig, FileError> | undefined
  for (const config of configs) {
    const result = read(config)
    if (Result.isSuccess(result) && result.success.files.has(file)) return result
    if (Result.isFailure(result) && disk.exists(config)) broken ??= result
  }
  return broken
}

const ownerOf = (file: string, { loadedBy, readTsconfig: read }: Repository, forced: string | undefined) => {
  const folders = ancestors(path.dirname(file))
  const roots = forced ? [forced] : folders.map((each) => absolute(each, "tsconfig.json")).filter(disk.exists)
  for (const root of roots) {
    const owner = listedBy(file, withReferences(root, read), read)
    if (owner) return owner
  }
  if (forced) return read(forced)

  const variants = folders.flatMap((folder) => {
    const isPackage = ["package.json", "tsconfig.json"].some((name) => disk.exists(absolute(folder, name)))
    return isPackage ? disk.namesInFolder(folder).filter(isTsconfig).sort().map((name) => absolute(folder, name)) : []
  })
  const usable = (configs: ReadonlyArray<string>) => Arr.getSuccesses(configs.map(read))
  const owner = usable(variants).find((config) => config.listsFiles && config.files.has(file)) ??
    usable(roots.slice(0, 1).flatMap((root) => withReferences(root, read)))
      .find((config) => loadedBy(config).has(file))
  return owner && Result.succeed(owner)
}

export interface Assignment {
  /** Each project comes after those that it references. */
  readonly projects: ReadonlyArray<{ readonly project: Project; readonly files: ReadonlyArray<string> }>
  /** The files whose tsconfig is broken. */
  readonly errors: ReadonlyMap<string, FileError>
}

/**
 * Gives each file to the nearest tsconfig.json, or project that it references, that lists it; or else to a
 * tsconfig.*.json that does; or else to the nearest project that imports it.
 */
export const assignProjects = (
  files: Iterable<string>,
  repository: Repository,
  forced: string | undefined
): Assignment => {
  const groups = new Map<string, { project: Project; files: Array<string> }>()
  const errors = new Map<string, FileError>()
  for (const file of files) {
    const owner = ownerOf(file, repository, forced)
    if (owner && Result.isFailure(owner)) {
      errors.set(file, owner.failure)
      continue
    }
    const project = owner
      ? projectOf(owner.success)
      : { folder: path.dirname(findUp(path.dirname(file), "package.json") ?? file), tsconfig: undefined }
    const key = projectPath(project)
    if (!groups.has(key)) groups.set(key, { project, files: [] })
    groups.get(key)!.files.push(file)
  }
  const seen = new Set<string>()
  const order = [...groups].flatMap(([key, { project }]) =>
    project.tsconfig ? withReferences(key, repository.readTsconfig, seen) : [key]
  )
  return { projects: order.flatMap((key) => groups.get(key) ?? []), errors }
}
