import * as Result from "effect/Result"
import { type CallExpression, Node, type SourceFile, ts } from "ts-morph"
import { entityName, lastName, parse, spanOf } from "../syntax/nodes.ts"
import type { Span } from "../text/edit.ts"
import { syntaxErrors } from "../types/read.ts"
import { FileError, tooDeep } from "../workspace/errors.ts"
import type { Source } from "../workspace/source.ts"
import { findCalls, readCalls } from "./calls.ts"
import {
  commentPlaceOf,
  commentsAbove,
  type IgnoreComment,
  plainKeepers,
  readIgnoreComments,
  suppressions
} from "./directives.ts"
import { type Origins, readOrigins } from "./origins.ts"
import type { Call, Redeclaration } from "./site.ts"
import { readWrittenType } from "./written-type.ts"

/** All that the later steps need from a file's syntax tree, which can then be let go. */
export interface Module {
  readonly source: Source
  readonly origins: Origins
  readonly calls: ReadonlyArray<Call>
  readonly redeclarations: ReadonlyArray<Redeclaration>
  /** Where the `@` of each `@ts-ignore`, `@ts-expect-error` and `@ts-nocheck` stands. */
  readonly suppressions: ReadonlyArray<number>
  readonly ignoreComments: ReadonlyArray<IgnoreComment>
  /** Those of them that keep a function plain, each with the start of that function. */
  readonly plainKeepers: ReadonlyMap<IgnoreComment, number>
  /** The last import statement. */
  readonly lastImport: Span | undefined
}

const readRedeclarations = (
  tree: SourceFile,
  file: string,
  comments: ReadonlyArray<IgnoreComment>,
  origins: Origins
): Array<Redeclaration> =>
  tree.getVariableDeclarations().flatMap((declaration) => {
    const initializer = declaration.getInitializer()
    const text = initializer && entityName(initializer)
    const last = text && lastName(initializer)
    const type = last && declaration.getTypeNode()
    if (!type || !Node.isIdentifier(declaration.getNameNode())) return []
    return {
      file,
      origins,
      name: declaration.getName(),
      nameSpan: spanOf(declaration.getNameNode()),
      type: readWrittenType(type, declaration),
      target: { ...spanOf(initializer), text, name: last.getText(), namePosition: last.getStart() },
      ignoreComments: commentsAbove(declaration, comments),
      commentPlace: commentPlaceOf(declaration.getVariableStatementOrThrow(), comments)
    }
  })

/**
 * Parses a file, and describes its calls to any of `names`, which are the names that `dual` may go by. `noteSyntax` sees
 * the tree before it goes.
 */
export const readModule = (
  source: Source,
  names: ReadonlySet<string>,
  noteSyntax?: (module: Module, tree: SourceFile, calls: ReadonlyArray<CallExpression>) => void
): Result.Result<Module, FileError> => {
  const failure = (message: string) => Result.fail(new FileError({ path: source.path, message }))
  try {
    const tree = parse(source.path, source.text)
    const [error] = syntaxErrors(tree.compilerNode)
    if (error) {
      const { column, line } = tree.getLineAndColumnAtPos(error.start)
      return failure(
        `has a syntax error at ${line}:${column}: ${ts.flattenDiagnosticMessageText(error.messageText, " ")}`
      )
    }
    const nodes = findCalls(tree, names)
    const hidden = suppressions(tree)
    const ignoreComments = readIgnoreComments(tree)
    const lastImport = tree.getImportDeclarations().at(-1)
    const origins = readOrigins(source.path, tree.compilerNode)
    const module = {
      ignoreComments,
      plainKeepers: plainKeepers(tree, ignoreComments),
      lastImport: lastImport && spanOf(lastImport),
      source,
      origins,
      calls: readCalls(source, tree, nodes, hidden, ignoreComments, origins),
      redeclarations: readRedeclarations(tree, source.path, ignoreComments, origins),
      suppressions: [...hidden.file, ...hidden.lines]
    }
    noteSyntax?.(module, tree, nodes)
    return Result.succeed(module)
  } catch (error) {
    if (error instanceof RangeError) return failure(tooDeep)
    throw error
  }
}
