import * as path from "node:path"
import { readJson, valueAt } from "./json.ts"
import { findUp, relative } from "./paths.ts"

/** The subpaths of an `exports` map, each with the files that it may lead to. */
const exportedFiles = (exports: unknown, subpath = "."): Array<[subpath: string, file: string]> =>
  typeof exports === "string"
    ? [[subpath, exports]]
    : Object.entries(exports ?? {}).flatMap(([key, value]) => exportedFiles(value, key.startsWith(".") ? key : subpath))

const withoutExtension = (file: string): string => file.replace(/(\.d)?\.[mc]?[jt]sx?$/, "")

/** How `importer` would name the module at the absolute path `file`. `extension` is how it ends a relative import. */
export const specifierFor = (importer: string, file: string, extension: string): string | undefined => {
  const [own, manifest] = [importer, file].map((each) => findUp(path.dirname(each), "package.json"))
  if (!manifest || manifest === own) {
    const local = withoutExtension(relative(path.dirname(importer), file)) + extension
    return local.startsWith("../") ? local : `./${local}`
  }
  const json = readJson(manifest)
  const target = withoutExtension(`./${relative(path.dirname(manifest), file)}`)
  const [subpath] = exportedFiles(valueAt(json, ["exports"]) ?? { "./*": "./*" }).flatMap(([key, pattern]) => {
    const [start, end] = withoutExtension(pattern).split("*") as [string, string?]
    if (end === undefined) return start === target ? key : []
    return target.startsWith(start) && target.endsWith(end)
      ? key.replace("*", target.slice(start.length, target.length - end.length))
      : []
  })
  return subpath && `${valueAt(json, ["name"])}${subpath.slice(1)}`
}
