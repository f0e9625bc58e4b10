// The project's compiler may be newer than our parser. So it is the one to say whether a file has a syntax error.
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import type { Module } from "../sites/module.ts"
import { contains } from "../text/edit.ts"
import { locator } from "../text/lines.ts"
import { FileError } from "../workspace/errors.ts"
import type { OpenProject } from "./open.ts"

/** The module, unless it has a syntax error, or a call in a statement that our parser could not follow. */
export const ifCompilerParses = Effect.fnUntraced(
  function*(
    { compiler, installation }: OpenProject,
    module: Module
  ): Effect.fn.Return<Result.Result<Module, FileError>, FileError> {
    const { source: { path, text }, unparsed } = module
    if (unparsed.length === 0) return Result.succeed(module)
    const failure = (position: number, message: (place: string) => string) => {
      const { column, line } = locator(text)(position)
      return Result.fail(new FileError({ path, message: message(`${line}:${column}`) }))
    }
    const request = { roots: [path], texts: new Map([[path, text]]), check: [path], isSyntaxOnly: true }
    const [error] = (yield* compiler.compile(request)).diagnostics
    if (error) return failure(error.position, (place) => `has a syntax error at ${place}: ${error.messages.join(" ")}`)
    const inTheWay = unparsed.find(({ start }) => module.calls.some(({ statement }) => contains(statement, start)))
    return inTheWay
      ? failure(
        inTheWay.start,
        (place) =>
          `could not be checked: TypeScript ${installation.version} accepts the syntax at ${place}, which this tool cannot read yet. Move that code out of the call's statement.`
      )
      : Result.succeed(module)
  }
)
