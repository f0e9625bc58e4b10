import * as Effect from "effect/Effect"
import type { Compiler } from "../compiler/compiler.ts"
import { byPosition, type Diagnostic, filesOf } from "../compiler/diagnostics.ts"
import type { ModuleIndex } from "../modules/module-index.ts"
import type { Session } from "../probe/session.ts"
import type { Check } from "../probe/shortcuts.ts"
import { editsOf, type Rewrite } from "../rewrite/rewrite.ts"
import { added } from "../text/added.ts"
import { positionBefore } from "../text/edit.ts"
import { oncePer, remembering } from "../text/remembering.ts"
import type { FileError } from "../workspace/errors.ts"
import { logTime } from "../workspace/log.ts"
import { configOf } from "../workspace/project.ts"
import type { Build } from "./builds.ts"
import type { Emitter } from "./emit.ts"

// Compiles the rewrites as they would be written, and tells the errors that they add from those that were there.

/** An error, or else a `loss` that the compiler does not mind, at the declaration that has it. */
export interface Harm extends Diagnostic {
  readonly loss?: string
}

export interface Inspection extends Pick<ModuleIndex, "outlineOf" | "textOf"> {
  /** The harm that `rewrites` do to `files`, at its positions in the original text. */
  readonly newErrors: (
    rewrites: ReadonlyArray<Rewrite>,
    files: ReadonlyArray<string>
  ) => Effect.Effect<Array<Harm>, FileError>
}

type ErrorsAfter = (rewrites: ReadonlyArray<Rewrite>, files: ReadonlyArray<string>) => ReturnType<Check>

type OldErrors = Map<string, ReadonlyArray<Diagnostic>>

const checkWith = (compiler: Compiler, roots: ReadonlyArray<string>, declarations: boolean): Check => (compilation) =>
  logTime(
    `check of ${compilation.check.length} files`,
    compiler.compile({ ...compilation, roots, declarations, withPlugins: true })
  ).pipe(Effect.map(({ diagnostics }) => diagnostics))

const comparing = (
  { asksSparingly, graph: { index } }: Session,
  errorsAfter: ErrorsAfter,
  old: OldErrors
): Inspection => ({
  outlineOf: index.outlineOf,
  textOf: index.textOf,
  newErrors: Effect.fnUntraced(function*(rewrites, files) {
    const edits = editsOf(rewrites)
    const errors = (yield* errorsAfter(rewrites, files))
      .map((each) => ({ ...each, position: positionBefore(edits.get(each.file) ?? [], each.position) }))
    // A file's old errors are asked for only once it has shown some, which spares a sound project a whole check.
    const unknown = (asksSparingly ? filesOf(errors) : files).filter((file) => !old.has(file))
    const before = unknown.length > 0 ? yield* errorsAfter([], unknown) : []
    for (const file of unknown) old.set(file, before.filter((each) => each.file === file))
    return added([...old.values()].flat(), errors, byPosition)
  })
})

const oldErrorsIn = oncePer((_session: Session) => remembering((_declarations: boolean): OldErrors => new Map()))

/** In the session's own project. With `declarations`, the errors of emitting those count too. */
export const inspectOwn = (session: Session, { files }: Build, declarations: boolean): Inspection => {
  const check = checkWith(session.compiler, [...new Set([...session.roots, ...files])], declarations)
  const old = oldErrorsIn(session)(declarations)
  return comparing(session, (rewrites, checked) => session.drafter.errorsAfter(check, rewrites, checked), old)
}

/** In another project, which `compiler` has open. */
export const inspectOther = (
  session: Session,
  { files, project }: Build,
  declarations: boolean,
  compiler: Compiler,
  { textsFor }: Emitter
): Inspection => {
  const check = checkWith(compiler, [...new Set([...configOf(project).files, ...files])], declarations)
  const errorsAfter: ErrorsAfter = (rewrites, checked) =>
    Effect.flatMap(textsFor(project, rewrites), (texts) => check({ texts, check: checked }))
  return comparing(session, errorsAfter, new Map())
}
