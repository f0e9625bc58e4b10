import * as Arr from "effect/Array"
import * as path from "node:path"
import type { repositoryAround } from "../discovery/originals.ts"
import { graphFrom } from "../workspace/imports.ts"
import { isInstalled, packageOf } from "../workspace/packages.ts"
import { peek, skim } from "../workspace/source.ts"
import { importsIn, isAmbient } from "../workspace/traits.ts"
import type { Version } from "./narrow.ts"

// An import loads a file, and with it that file's globals. So one that comes or goes can change types anywhere.

type Repository = ReturnType<typeof repositoryAround>

/** What just one of the file's two versions has. */
const changedIn = ({ file, oldText = "" }: Version, find: (file: string, text: string) => Array<string>) => {
  const [before, after] = [find(file, oldText), find(file, peek(file))]
  return [...Arr.difference(before, after), ...Arr.difference(after, before)]
}

const ownersOf = ({ configs }: Repository, { file, isDeleted }: Version) =>
  configs().filter(({ files, path: config }) =>
    isDeleted ? file.startsWith(`${path.dirname(config)}/`) && files.size > 0 : files.has(file)
  )

const packagesIn = (file: string, text: string) => importsIn(file, text).flatMap((each) => packageOf(each) ?? [])

/** Whether the file has its project's first import of some package, or had the last. */
export const changesPackages = (repository: Repository, version: Version, all: ReadonlyArray<Version>): boolean => {
  const names = changedIn(version, packagesIn)
  if (names.length === 0) return false
  const oldTexts = new Map(all.map(({ file, oldText = "" }) => [file, oldText]))
  const importsThroughout = (file: string, name: string) =>
    [skim(file), ...oldTexts.has(file) ? [oldTexts.get(file)!] : []].every((text) =>
      text.includes(name) && packagesIn(file, text).includes(name)
    )
  return ownersOf(repository, version).some(({ files }) =>
    names.some((name) => ![...files].some((file) => importsThroughout(file, name)))
  )
}

/** The same for a file that the project's tsconfig does not list, and that declares globals or leads to some. */
export const changesOutsideGlobals = (
  repository: Repository,
  version: Version,
  all: ReadonlyArray<Version>
): boolean => {
  const { importersOf, resolve } = repository.modules
  const filesAt = (specifiers: ReadonlyArray<string>, importer: string) =>
    specifiers.flatMap((each) => isInstalled(importer, each) ? [] : resolve(each, importer)).filter(path.isAbsolute)
  const targets = filesAt(changedIn(version, importsIn), version.file)
  if (targets.length === 0) return false
  const changed = new Set(all.map(({ file }) => file))
  // A file that no tsconfig lists may be part of any project, by way of an import.
  const owners = ownersOf(repository, version)
  return (owners.length > 0 ? owners : repository.configs()).some(({ files }) => {
    const isOutside = (file: string) => !files.has(file)
    const leadsToGlobals = (target: string) =>
      [...graphFrom([target], (file) => filesAt(importsIn(file, skim(file)), file).filter(isOutside)).keys()]
        .some((file) => !file.endsWith(".json") && isAmbient("", skim(file)))
    const isLoadedAnyway = (target: string) => importersOf(target).some((each) => files.has(each) && !changed.has(each))
    return targets.some((each) => isOutside(each) && leadsToGlobals(each) && !isLoadedAnyway(each))
  })
}
