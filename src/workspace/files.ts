import * as Effect from "effect/Effect"
import * as path from "node:path"
import picomatch from "picomatch"
import * as disk from "./disk.ts"
import { UsageError } from "./errors.ts"
import { absolute, canonical, relative, withSlashes } from "./paths.ts"
import type { Buffers } from "./source.ts"
import { foreignAmong } from "./vendored.ts"
import { walk } from "./walk.ts"

export const isSourceFile = (file: string): boolean =>
  /\.(ts|tsx|mts|cts)$/.test(file) && !/\.d\.([^./]+\.)?[mc]?ts$/.test(file)

export const isInNodeModules = (cwd: string, file: string): boolean =>
  relative(cwd, file).split("/").includes("node_modules")

/** Links in the folders are resolved. A linked file keeps its own name, since that is the one a tsconfig includes. */
export const resolveFile = (cwd: string, file: string): string => {
  const full = absolute(cwd, file)
  return disk.isLink(full) ? absolute(canonical(path.dirname(full)), path.basename(full)) : canonical(full)
}

/** Tells whether a relative path, or a folder around it, matches one of the globs. Parentheses may be part of a name. */
export const globMatcher = (globs: ReadonlyArray<string>): (file: string) => boolean => {
  const readings = globs.flatMap((glob) => [glob, glob.replace(/(?<![?*+@!\\])\(([^()|]*)\)/g, "\\($1\\)")])
  return picomatch(readings.flatMap((glob) => [glob, `${glob}/**`]), { dot: true })
}

const search = (cwd: string, folder: string, isWanted: (file: string) => boolean) => {
  const listing = walk(folder, isWanted)
  const foreign = new Set(foreignAmong(cwd, folder, listing.files))
  return { ...listing, files: listing.files.filter((file) => !foreign.has(file)), foreign: [...foreign] }
}

const expand = Effect.fnUntraced(function*(cwd: string, pattern: string, buffers: Buffers) {
  const file = resolveFile(cwd, pattern)
  if (isInNodeModules(cwd, file)) {
    return yield* new UsageError({ message: `${pattern} is in node_modules, which is never rewritten.` })
  }
  const stats = disk.stat(file)
  if (stats?.isDirectory()) return search(cwd, canonical(file), isSourceFile)
  if (stats || buffers.has(file)) return { files: [file].filter(isSourceFile), errors: [], notes: [], foreign: [] }

  // `(group)` and `[id]` are syntax in a glob, and names of folders in a router. A folder that exists is meant as such.
  const segments = withSlashes(pattern).split("/")
  const count = segments.findIndex((_, index) =>
    !disk.exists(absolute(cwd, `${segments.slice(0, index + 1).join("/")}/`))
  )
  const { base, glob, isGlob } = picomatch.scan(segments.slice(count).join("/"))
  const folder = canonical(absolute(cwd, segments.slice(0, count).map((each) => `${each}/`).join(""), base))
  if (!isGlob || !disk.exists(folder)) {
    return yield* new UsageError({ message: `${pattern} does not exist. Give a file, a folder or a quoted glob.` })
  }
  const matches = globMatcher([glob])
  return search(cwd, folder, (entry) => isSourceFile(entry) && matches(relative(folder, entry)))
})

/** The TypeScript files that the paths, folders and globs stand for, sorted, and each only once. */
export const findFiles = Effect.fnUntraced(function*(cwd: string, patterns: ReadonlyArray<string>, buffers: Buffers) {
  const listings = yield* Effect.forEach(patterns, (pattern) => expand(cwd, pattern, buffers))
  const byTarget = new Map<string, string>()
  for (const file of listings.flatMap((listing) => listing.files).sort()) {
    const target = canonical(file)
    if (isInNodeModules(cwd, target)) continue
    if (!byTarget.has(target) || file === target) byTarget.set(target, file)
  }
  const named = new Set(listings.flatMap((each) => each.files))
  return {
    files: [...byTarget.values()].sort(),
    /** Those that were left out as vendored or generated. */
    foreign: new Set(listings.flatMap((each) => each.foreign).filter((file) => !named.has(file)).sort()),
    errors: listings.flatMap((each) => each.errors),
    notes: listings.flatMap((each) => each.notes)
  }
})

/** TypeScript or JavaScript. */
export const isCode = (file: string): boolean => /\.[mc]?[jt]sx?$/.test(file)

/** For a real path. A package of the workspace is only linked there. */
export const isInstalledFile = (file: string): boolean => file.includes("/node_modules/")

/** The path of the tsconfig that `--project` names. It may not be there. */
export const namedTsconfig = (cwd: string, project: string | undefined): string | undefined => {
  const named = project === undefined ? undefined : absolute(cwd, project)
  return named && canonical(disk.stat(named)?.isDirectory() ? absolute(named, "tsconfig.json") : named)
}

export const isComponent = (file: string): boolean => /\.(?:vue|svelte|astro)$/.test(file)
