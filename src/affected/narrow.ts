import * as Effect from "effect/Effect"
import * as path from "node:path"
import type { Search } from "../discovery/search.ts"
import type { Scope } from "../project/job.ts"
import * as disk from "../workspace/disk.ts"
import type { UsageError } from "../workspace/errors.ts"
import { peek } from "../workspace/source.ts"
import { type ChangedPath, changesSince, oldTextsOf } from "./history.ts"

// `--affected-since`, as far as the names of the changed files tell. Only a change to code loads the parser.

/** What a run looks at: a `scope`, or everything `because` of one file. */
export type Narrowing = { readonly scope: Scope; readonly because?: undefined } | {
  readonly scope?: undefined
  readonly because: string
}

const nothing: Narrowing = { scope: new Map() }

const settings = new RegExp(
  [
    /^(?:[jt]sconfig.*\.json|dual-codemod\.json|package\.json|deno\.jsonc?|pnpm-workspace\.yaml)$/,
    /^(?:package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?|deno\.lock)$/,
    /^\.(?:gitignore|gitattributes|npmrc|yarnrc\.yml)$|\.patch$/
  ].map(({ source }) => source).join("|")
)

const mayBeImported = ({ path: file }: ChangedPath): boolean => /\.(?:[mc]?[jt]sx?|jsonc?)$/.test(file)

/** A tsconfig may extend a file of any name. */
const isConfig = (file: string, text: string): boolean =>
  /\.jsonc?$/.test(file) && /"(?:compilerOptions|extends)"/.test(text)

/** A file that has changed. */
export interface Version {
  readonly file: string
  /** Absent for a new file. */
  readonly oldText: string | undefined
  readonly isDeleted: boolean
}

export interface Asked {
  readonly cwd: string
  readonly ref: string
  readonly project: string | undefined
  readonly selected: ReadonlySet<string>
  readonly show: (file: string) => string
}

export const narrowToAffected = Effect.fnUntraced(
  function*(asked: Asked, found: Search): Effect.fn.Return<Narrowing, UsageError> {
    const changes = yield* changesSince(asked.cwd, asked.ref, "--affected-since")
    const wholeFor = ({ path: file }: ChangedPath): Narrowing => ({ because: `${asked.show(file)} has changed` })
    const setting = changes.find((each) => each.isOpaque || settings.test(path.basename(each.path)))
    if (setting) return wholeFor(setting)

    const modules = changes.filter(mayBeImported)
    const oldTexts = yield* oldTextsOf(modules)
    const config = modules.find(({ path: file }) =>
      isConfig(file, oldTexts.get(file) ?? "") || isConfig(file, peek(file))
    )
    if (config) return wholeFor(config)
    if (modules.length === 0 || found.mentioning.length + found.copying.size === 0) {
      return nothing
    }

    const { scopeOf } = yield* Effect.promise(() => import("./scope.ts"))
    const versions = modules.map(({ path: file }) => ({
      file,
      oldText: oldTexts.get(file),
      isDeleted: !disk.exists(file)
    }))
    try {
      return scopeOf(asked, found, versions)
    } catch (error) {
      if (error instanceof RangeError) return { because: "some file nests too deeply to trace the change" }
      throw error
    }
  }
)
