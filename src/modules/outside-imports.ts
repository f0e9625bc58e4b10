import { absolute } from "../workspace/paths.ts"
import type { ModuleIndex } from "./module-index.ts"

// Tells by their paths alone, without a tsconfig, which imports stay among some files.

/** A path as an import may give it: `a/b`, for `a/b.ts`, `a/b.js` and `a/b/index.ts`. */
const stemOf = (file: string): string => file.replace(/(?:\/index)?(?:\.d)?\.[mc]?[jt]sx?$|\/index$/, "")

export interface OutsideImport {
  readonly written: string
  /** A relative path is made absolute. */
  readonly specifier: string
  readonly importer: string
}

/** Each import of the `files` that may lead to none of those `inside`, such as that of a package. */
export const outsideImports = (
  { summaryOf }: ModuleIndex,
  files: ReadonlyArray<string>,
  inside = files
): Array<OutsideImport> => {
  const stems = new Set(inside.map(stemOf))
  return files.flatMap((importer) =>
    summaryOf(importer).imports.flatMap((written) => {
      const specifier = written.startsWith(".") ? absolute(importer, "..", written) : written
      return stems.has(stemOf(specifier)) ? [] : { written, specifier, importer }
    })
  )
}
