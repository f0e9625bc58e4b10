import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as path from "node:path"
import { ts } from "ts-morph"
import { wordPattern } from "../sites/mentions.ts"
import { isSourceFile } from "./files.ts"
import { importGraph, withImporters } from "./imports.ts"
import { readManifest } from "./packages.ts"
import { ancestors, workspaceRoot } from "./paths.ts"
import { type Project, projectOf } from "./projects.ts"
import { peek } from "./source.ts"
import { isTsconfig, type ReadTsconfig, type Tsconfig, withReferences } from "./tsconfig.ts"
import { walk } from "./walk.ts"

/** The files in one project that may see the types of some exports. */
export interface Users {
  readonly project: Project
  readonly files: ReadonlyArray<string>
  /** Whether they import built output, which will change only with the next build. */
  readonly seesBuiltOutput: boolean
}

/** Stands in for the tsconfig that a project lacks. */
const everythingIn = Effect.fnUntraced(function*(folder: string) {
  const { files } = yield* walk(folder, isSourceFile)
  const options = { module: ts.ModuleKind.ESNext, moduleResolution: ts.ModuleResolutionKind.Bundler }
  return {
    path: `${folder}/tsconfig.json`,
    files: new Set(files),
    references: [],
    listsFiles: true,
    options
  } satisfies Tsconfig
})

export const usersInProject = Effect.fnUntraced(function*(project: Project, files: ReadonlyArray<string>) {
  return [...withImporters(importGraph(project.tsconfig ?? (yield* everythingIn(project.folder))), files)]
})

/** The other projects of the repository that reference this one, or that import `files` and mention one of `names`. */
export const usersElsewhere = Effect.fnUntraced(function*(
  project: Project,
  files: ReadonlyArray<string>,
  names: ReadonlyArray<string>,
  read: ReadTsconfig
) {
  const own = project.tsconfig?.path
  const listing = yield* walk(workspaceRoot(project.folder), isTsconfig)
  const configs = Arr.getSuccesses(listing.files.filter((file) => file !== own).sort().map(read))
    .filter((config) => config.files.size > 0 && (config.listsFiles || path.basename(config.path) === "tsconfig.json"))
  const mention = wordPattern(names)
  const packageName = ancestors(project.folder).map(readManifest).find((manifest) => manifest?.name)?.name
  const importsPackage = (text: string) =>
    [`"${packageName}"`, `"${packageName}/`, `'${packageName}'`, `'${packageName}/`].some((each) => text.includes(each))

  return configs.flatMap((config): Array<Users> => {
    const users = (found: Iterable<string>, seesBuiltOutput = false) => {
      const others = [...found].filter((file) => !project.tsconfig?.files.has(file) && !file.endsWith(".json"))
      return others.length > 0 ? [{ project: projectOf(config), files: others, seesBuiltOutput }] : []
    }
    if (own && withReferences(config.path, read).includes(own)) return users(config.files)
    const mentioning = [...config.files].filter((file) =>
      !project.tsconfig?.files.has(file) && mention.test(peek(file))
    )
    if (mentioning.length === 0) return []
    const graph = importGraph(config)
    return files.some((file) => graph.has(file))
      ? users([...withImporters(graph, files)].filter((file) => graph.has(file)))
      : users(mentioning.filter((file) => packageName && importsPackage(peek(file))), true)
  })
})
