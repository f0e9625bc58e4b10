import * as Predicate from "effect/Predicate"
import { parse } from "jsonc-parser"
import * as disk from "./disk.ts"

/** What can be made of another tool's configuration, which may have comments. Its faults are that tool's to report. */
export const readJson = (file: string): unknown => parse(disk.readText(file) ?? "", [], { allowTrailingComma: true })

/** The value that the keys lead to. */
export const valueAt = (json: unknown, keys: ReadonlyArray<string>): unknown =>
  keys.reduce((value, key) => Predicate.hasProperty(value, key) ? value[key] : undefined, json)
