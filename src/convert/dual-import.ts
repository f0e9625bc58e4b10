import * as Result from "effect/Result"
import * as path from "node:path"
import type { SourceFile } from "ts-morph"
import { importEdit } from "../fix/import-edits.ts"
import type { ModuleIndex } from "../modules/module-index.ts"
import type { Outline } from "../modules/outline.ts"
import type { Layout } from "../rewrite/layout.ts"
import { type Module, readModule } from "../sites/module.ts"
import type { Edit } from "../text/edit.ts"
import { remembering } from "../text/remembering.ts"
import { wordPattern } from "../text/words.ts"
import { isSourceFile } from "../workspace/files.ts"
import { absolute, relative } from "../workspace/paths.ts"
import { readSource } from "../workspace/source.ts"
import type { Tsconfig } from "../workspace/tsconfig.ts"

// Finds out how a file, or else the nearest of its neighbours, gets `dual`.

export interface DualImport {
  /** `dual`, or `Function.dual`. */
  readonly callee: string
  /** What the file imports it from. Absent if the file declares it. */
  readonly specifier: string | undefined
  /** The `#__PURE__` comment that other sites have in front of the callee, with a space after it, or nothing. */
  readonly mark: string
  readonly edits: ReadonlyArray<Edit>
}

interface Usage {
  readonly callee: string
  readonly specifier: string | undefined
  /** The name that is imported. Empty for a whole module. */
  readonly source: string
  /** Absent in a file without a site, which tells nothing. */
  readonly mark: string | undefined
}

const markOf = ({ calls, source: { text } }: Module): string | undefined => {
  const marks = calls.filter(({ callee, isTopLevel }) => callee.isDualByName && isTopLevel).map(({ span, statement }) =>
    /\/\*\s*[#@]__PURE__\s*\*\/(?=\s*$)/.exec(text.slice(statement.start, span.start))?.[0]
  )
  const mark = marks.find(Boolean)
  return marks.length === 0 ? undefined : mark ? `${mark} ` : ""
}

const usageIn = (module: Module, { links, statements }: Outline): Usage | undefined => {
  const { calls, source: { text } } = module
  const mark = markOf(module)
  const call = calls.find(({ callee }) => callee.isDualByName)?.callee
  const callee = call ? text.slice(call.start, call.end) : "dual"
  const link = links.find(({ isExport, target }) => !isExport && target === callee.split(".")[0])
  if (link) return { callee, specifier: link.from, source: link.source, mark }
  return statements.some(({ declares }) => declares?.includes(callee))
    ? { callee, specifier: undefined, source: callee, mark }
    : undefined
}

/** Gives a way to find the usage of the nearest other file, with a specifier that holds in this folder. */
export const neighbourly = (index: ModuleIndex, config: Tsconfig) => {
  const mentioning = [...config.files].filter((file) => isSourceFile(file) && index.has(file, wordPattern(["dual"])))
  const usageOf = remembering((file: string) => {
    const module = Result.flatMap(readSource(file, new Map()), (source) => readModule(source, new Set(["dual"])))
    return Result.getOrUndefined(Result.map(module, (each) => usageIn(each, index.outlineOf(file))))
  })
  return remembering((folder: string): Usage => {
    const distance = (file: string) => relative(folder, file).split("/").length
    const nearestFirst = mentioning.toSorted((a, b) => distance(a) - distance(b))
    const nearest = nearestFirst.find((file) => usageOf(file)?.specifier)
    const withSites = nearestFirst.find((file) => usageOf(file)?.mark !== undefined)
    const mark = withSites && usageOf(withSites)!.mark
    if (!nearest) return { callee: "dual", specifier: "effect/Function", source: "dual", mark }
    const usage = { ...usageOf(nearest)!, mark }
    if (!usage.specifier!.startsWith(".")) return usage
    const local = relative(folder, absolute(path.dirname(nearest), usage.specifier!))
    return { ...usage, specifier: local.startsWith("../") ? local : `./${local}` }
  })
}

export const dualImport = (
  module: Module,
  tree: SourceFile,
  outline: Outline,
  layout: Layout,
  nearby: (folder: string) => Usage
): DualImport => {
  const own = usageIn(module, outline)
  const folder = path.dirname(module.source.path)
  if (own) return { ...own, mark: own.mark ?? nearby(folder).mark ?? "", edits: [] }
  const { callee, mark = "", source, specifier } = nearby(folder)
  const local = callee.split(".")[0]!
  const isThere = outline.links.some(({ from, target }) => from === specifier && target === local)
  const edits = isThere ? [] : [importEdit(tree.compilerNode, { local, source, specifier: specifier! }, layout)]
  return { callee, specifier, mark, edits }
}
