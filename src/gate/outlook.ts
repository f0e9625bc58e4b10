// Tells which tsconfigs have the same to say about a file, so that only one of them has to check it.
import * as Result from "effect/Result"
import * as path from "node:path"
import { installationOf } from "../compiler/installation.ts"
import type { Repository } from "../modules/repository.ts"
import { resolver } from "../modules/resolver.ts"
import { oncePer, remembering } from "../text/remembering.ts"
import * as disk from "../workspace/disk.ts"
import { resolutionHost } from "../workspace/host.ts"
import { ancestors } from "../workspace/paths.ts"
import { projectOf } from "../workspace/project.ts"
import type { Tsconfig } from "../workspace/tsconfig.ts"

/** These only say which JavaScript and which maps are written, and where. */
const aboutOutput = new Set([
  "configFilePath",
  "declarationDir",
  "declarationMap",
  "emitDeclarationOnly",
  "incremental",
  "inlineSourceMap",
  "inlineSources",
  "mapRoot",
  "noEmit",
  "noEmitOnError",
  "outDir",
  "rootDir",
  "sourceMap",
  "sourceRoot",
  "tsBuildInfoFile"
])

const aboutDeclarations = new Set([
  "composite",
  "declaration",
  "isolatedDeclarations",
  "removeComments",
  "stripInternal"
])

/** These give modules other names. They are relative to their tsconfig, so each package of a workspace has its own. */
const aboutAliases = new Set(["baseUrl", "paths", "pathsBasePath"])

/** Whether those options lead an import of the project elsewhere, or replace a package for all who import it. */
const usesAliases = ({ index, loadedBy }: Repository, config: Tsconfig): boolean => {
  const { options, path: tsconfig } = config
  const plain = Object.entries(options).filter(([name]) => !aboutAliases.has(name))
  if (plain.length === Object.keys(options).length) return false
  const withAliases = resolver(path.dirname(tsconfig), options, resolutionHost)
  const without = resolver(path.dirname(tsconfig), Object.fromEntries(plain), resolutionHost)
  const isRedirected = (name: string, file: string) =>
    !name.startsWith(".") && withAliases(name, file).join() !== without(name, file).join()
  const isPackage = (pattern: string) => without(pattern.replace("/*", ""), tsconfig).length > 0
  return Object.keys(options.paths ?? {}).some((pattern) => pattern === "*" || isPackage(pattern)) ||
    [...loadedBy(config)].some((file) => index.summaryOf(file).imports.some((name) => isRedirected(name, file)))
}

const readOutlook = (repository: Repository, config: Tsconfig, withDeclarations: boolean): string => {
  const idle = [
    aboutOutput,
    ...withDeclarations ? [] : [aboutDeclarations],
    ...usesAliases(repository, config) ? [] : [aboutAliases]
  ]
  return JSON.stringify([
    Object.entries(config.options)
      .filter(([name]) => !idle.some((names) => names.has(name)))
      .sort(([a], [b]) => a.localeCompare(b)),
    Result.getOrUndefined(installationOf(projectOf(config)))?.version,
    [...repository.loadedBy(config)].filter((file) => repository.index.summaryOf(file).declaresGlobals).sort(),
    // Without `types`, TypeScript 5 loads all of these.
    config.options.types ??
      ancestors(path.dirname(config.path)).filter((folder) => disk.exists(`${folder}/node_modules/@types`))
  ])
}

const outlooksIn = oncePer((repository: Repository) =>
  oncePer((config: Tsconfig) =>
    remembering((withDeclarations: boolean) => readOutlook(repository, config, withDeclarations))
  )
)

/** Equal for two tsconfigs that have the same to say about any file. */
export const outlookOf = (repository: Repository, config: Tsconfig, withDeclarations: boolean): string =>
  outlooksIn(repository)(config)(withDeclarations)
