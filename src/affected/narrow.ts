import * as Effect from "effect/Effect"
import * as path from "node:path"
import type { Overlay } from "../modules/module-index.ts"
import type { UsageError } from "../workspace/errors.ts"
import { peek } from "../workspace/source.ts"
import { type ChangedPath, changesSince, oldTextsOf } from "./history.ts"

// `--affected-since`, as far as the names of the changed files tell. Only a change to code loads the parser.

/** A run looks at the files in a `scope`, or at everything `because` of some change. */
export type Narrowing =
  | { readonly scope: ReadonlySet<string>; readonly because?: undefined }
  | { readonly scope?: undefined; readonly because: string }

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

/** The old text of each module that has changed since the ref, or else why everything has to be examined. */
export const changedModules = Effect.fnUntraced(
  function*(cwd: string, ref: string, show: (file: string) => string): Effect.fn.Return<Overlay | string, UsageError> {
    const changes = yield* changesSince(cwd, ref, "--affected-since")
    const wholeFor = ({ path: file }: ChangedPath) => `${show(file)} has changed`
    const setting = changes.find((each) => each.isOpaque || settings.test(path.basename(each.path)))
    if (setting) return wholeFor(setting)

    const modules = changes.filter(mayBeImported)
    const oldTexts = yield* oldTextsOf(modules)
    const config = modules.find(({ path: file }) =>
      isConfig(file, oldTexts.get(file) ?? "") || isConfig(file, peek(file))
    )
    return config ? wholeFor(config) : new Map(modules.map(({ path: file }) => [file, oldTexts.get(file)]))
  }
)
