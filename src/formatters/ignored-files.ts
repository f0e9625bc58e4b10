import * as Predicate from "effect/Predicate"
import ignore from "ignore"
import * as path from "node:path"
import picomatch from "picomatch"
import { readJson, valueAt } from "../workspace/json.ts"
import { findUp, relative } from "../workspace/paths.ts"
import { peek } from "../workspace/source.ts"

// Tells whether a formatter leaves a file alone. `config` is the path of its configuration, if it has one.

export type Ignores = (file: string, config: string | undefined) => boolean

const listAt = (json: unknown, key: string): Array<string> | undefined => {
  const value = valueAt(json, key.split("."))
  return Array.isArray(value) ? value.filter(Predicate.isString) : undefined
}

/** The last glob that matches the file, or a folder around it, decides. One that begins with `!` says no. */
const isListed = (globs: ReadonlyArray<string>, config: string, file: string): boolean => {
  const matches = (glob: string) => {
    const bare = glob.replace(/^!+|\/$/g, "")
    const anchored = bare.includes("/") ? bare.replace(/^\.?\//, "") : `**/${bare}`
    return picomatch.isMatch(relative(path.dirname(config), file), [anchored, `${anchored}/**`], { dot: true })
  }
  return globs.findLast(matches)?.startsWith("!") === false
}

/** Whether the file is missing from one of the lists under the `included` keys, or is in one under the `excluded`. */
const isLeftOut = (file: string, config: string, included: Array<string>, excluded: Array<string>): boolean => {
  const json = readJson(config)
  const listsAt = (keys: Array<string>) => keys.map((key) => listAt(json, key)).filter((each) => each !== undefined)
  return listsAt(included).some((globs) => !isListed(globs, config, file)) ||
    listsAt(excluded).some((globs) => isListed(globs, config, file))
}

export const prettierIgnores: Ignores = (file) => {
  const list = findUp(path.dirname(file), ".prettierignore")
  return !!list && ignore().add(peek(list)).ignores(relative(path.dirname(list), file))
}

export const oxfmtIgnores: Ignores = (file, config) =>
  prettierIgnores(file, config) || !!config && isLeftOut(file, config, [], ["ignorePatterns"])

export const dprintIgnores: Ignores = (file, config) => {
  if (!config) return true
  const json = readJson(config)
  const plugins = valueAt(json, ["extends"]) ? undefined : listAt(json, "plugins")
  const lacksPlugin = plugins?.every((each) => !/typescript|prettier|biome|oxc|exec/.test(each)) ?? false
  return lacksPlugin || isLeftOut(file, config, ["includes"], ["excludes"])
}

export const biomeIgnores: Ignores = (file, config) => {
  if (!config) return false
  const json = readJson(config)
  const isOn = valueAt(json, ["javascript", "formatter", "enabled"]) ?? valueAt(json, ["formatter", "enabled"])
  // Biome 2 has `includes`, and Biome 1 the other two.
  const under = (...keys: Array<string>) => keys.flatMap((key) => [`files.${key}`, `formatter.${key}`])
  return isOn === false || isLeftOut(file, config, under("includes", "include"), under("ignore"))
}
