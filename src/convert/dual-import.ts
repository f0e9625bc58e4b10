import * as Result from "effect/Result"
import * as path from "node:path"
import { type SourceFile, ts } from "ts-morph"
import type { Style } from "../rewrite/style.ts"
import { commentPlaceOf } from "../sites/directives.ts"
import { type Module, readModule } from "../sites/module.ts"
import { type Outline, readOutline } from "../sites/outline.ts"
import { type Edit, insert } from "../text/edit.ts"
import { lineEnd } from "../text/lines.ts"
import { remembering } from "../text/remembering.ts"
import { isSourceFile } from "../workspace/files.ts"
import { absolute, relative } from "../workspace/paths.ts"
import { readSource, skim } from "../workspace/source.ts"
import type { Tsconfig } from "../workspace/tsconfig.ts"

// Finds out how a file, or else the nearest of its neighbours, gets `dual`.

export interface DualImport {
  /** `dual`, or `Function.dual`. */
  readonly callee: string
  /** What the file imports it from. Absent if the file declares it. */
  readonly specifier: string | undefined
  readonly edits: ReadonlyArray<Edit>
}

interface Usage {
  readonly callee: string
  readonly specifier: string | undefined
  /** The name that is imported. Empty for a whole module. */
  readonly source: string
}

const usageIn = ({ calls, source: { text } }: Module, { links, statements }: Outline): Usage | undefined => {
  const call = calls.find(({ callee }) => callee.isDualByName)?.callee
  const callee = call ? text.slice(call.start, call.end) : "dual"
  const link = links.find(({ isExport, target }) => !isExport && target === callee.split(".")[0])
  if (link) return { callee, specifier: link.from, source: link.source }
  return statements.some(({ declares }) => declares?.includes(callee))
    ? { callee, specifier: undefined, source: callee }
    : undefined
}

/** Gives a way to find the usage of the nearest other file, with a specifier that holds in this folder. */
export const neighbourly = (config: Tsconfig) => {
  const mentioning = [...config.files].filter((file) => isSourceFile(file) && skim(file).includes("dual"))
  const usageOf = remembering((file: string) => {
    const module = Result.flatMap(readSource(file, new Map()), (source) => readModule(source, new Set(["dual"])))
    return Result.getOrUndefined(Result.map(module, (each) => usageIn(each, readOutline(file, each.source.text))))
  })
  return remembering((folder: string): Usage => {
    const distance = (file: string) => relative(folder, file).split("/").length
    const nearest = mentioning.toSorted((a, b) => distance(a) - distance(b)).find((file) => usageOf(file)?.specifier)
    if (!nearest) return { callee: "dual", specifier: "effect/Function", source: "dual" }
    const usage = usageOf(nearest)!
    if (!usage.specifier!.startsWith(".")) return usage
    const local = relative(folder, absolute(path.dirname(nearest), usage.specifier!))
    return { ...usage, specifier: local.startsWith("../") ? local : `./${local}` }
  })
}

/** Joins an import of that module, or else goes among the others: packages first, and each kind in the order of the alphabet. */
const importEdit = (tree: SourceFile, { callee, source, specifier }: Usage, { semicolons }: Style): Edit => {
  const text = tree.getFullText()
  const imports = tree.getImportDeclarations()
  const local = callee.split(".")[0]!
  const name = source === local ? local : `${source} as ${local}`
  const same = imports.find((each) => each.getModuleSpecifierValue() === specifier && !each.isTypeOnly())
    ?.getNamedImports()
  if (source && same?.[0]) {
    const gap = text.slice(same[0].getPos(), same[0].getStart())
    const separator = `,${gap.includes("\n") ? gap.slice(gap.lastIndexOf("\n")) : " "}`
    const next = same.find((each) => each.getName().localeCompare(source, "en") > 0)
    return next ? insert(next.getStart(), name + separator) : insert(same.at(-1)!.getEnd(), separator + name)
  }
  const quote = imports[0]?.getModuleSpecifier().getText()[0] ?? "\""
  const binding = source ? `{ ${name} }` : `* as ${local}`
  const line = `import ${binding} from ${quote}${specifier}${quote}${semicolons ? ";" : ""}`
  const key = (each: string) => `${Number(each.startsWith("."))}${each}`
  const previous = imports.findLast((each) =>
    key(each.getModuleSpecifierValue()).localeCompare(key(specifier!), "en") <= 0
  )
  if (previous) return insert(lineEnd(text, previous.getEnd()), `\n${line}`)
  if (imports[0]) return insert(imports[0].getStart(), `${line}\n`)
  // After `"use client"` and the like.
  const first = tree.getStatements().find(({ compilerNode: each }) =>
    !ts.isExpressionStatement(each) || !ts.isStringLiteral(each.expression)
  )!
  return insert(commentPlaceOf(first, []).start, `${line}\n\n`)
}

export const dualImport = (
  module: Module,
  tree: SourceFile,
  outline: Outline,
  style: Style,
  nearby: (folder: string) => Usage
): DualImport => {
  const own = usageIn(module, outline)
  if (own) return { ...own, edits: [] }
  const usage = nearby(path.dirname(module.source.path))
  const isThere = outline.links.some(({ from, target }) =>
    from === usage.specifier && target === usage.callee.split(".")[0]
  )
  return { ...usage, edits: isThere ? [] : [importEdit(tree, usage, style)] }
}
