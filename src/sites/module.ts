import * as Result from "effect/Result"
import type { CallExpression, SourceFile } from "ts-morph"
import { copiedValue } from "../modules/read-statement.ts"
import { lastName, parse, spanOf, wrap } from "../syntax/nodes.ts"
import { syntaxErrors } from "../syntax/parse.ts"
import { type Suppression, suppressionsIn } from "../syntax/suppressions.ts"
import { dottedName } from "../syntax/traverse.ts"
import type { Span } from "../text/edit.ts"
import { FileError, tooDeep } from "../workspace/errors.ts"
import type { Source } from "../workspace/source.ts"
import { findCalls, readCalls } from "./calls.ts"
import { commentPlaceOf, commentsAbove, type IgnoreComment, plainKeepers, readIgnoreComments } from "./directives.ts"
import { type Origins, readOrigins } from "./origins.ts"
import type { Call, Redeclaration } from "./site.ts"
import { readWrittenType } from "./written-type.ts"

/** All that the later steps need from a file's syntax tree, which can then be let go. */
export interface Module {
  readonly source: Source
  readonly origins: Origins
  readonly calls: ReadonlyArray<Call>
  readonly redeclarations: ReadonlyArray<Redeclaration>
  readonly suppressions: ReadonlyArray<Suppression>
  /** The places that our parser could not follow. */
  readonly unparsed: ReadonlyArray<Span>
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
    const value = copiedValue(declaration.compilerNode)
    if (!value) return []
    const initializer = wrap(tree, value)
    const [text, last, type] = [dottedName(value)!, lastName(initializer)!, declaration.getTypeNodeOrThrow()]
    return {
      file,
      origins,
      name: declaration.getName(),
      nameSpan: spanOf(declaration.getNameNode()),
      type: readWrittenType(type, declaration),
      target: { ...spanOf(initializer), text, namePosition: last.getStart() },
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
  try {
    const tree = parse(source.path, source.text)
    const nodes = findCalls(tree, names)
    const suppressions = suppressionsIn(tree.compilerNode)
    const ignoreComments = readIgnoreComments(tree)
    const lastImport = tree.getImportDeclarations().at(-1)
    const origins = readOrigins(source.path, tree.compilerNode)
    const module = {
      ignoreComments,
      plainKeepers: plainKeepers(tree, ignoreComments),
      lastImport: lastImport && spanOf(lastImport),
      source,
      origins,
      calls: readCalls(source, tree, nodes, suppressions, ignoreComments, origins),
      redeclarations: readRedeclarations(tree, source.path, ignoreComments, origins),
      suppressions,
      unparsed: syntaxErrors(tree.compilerNode).map(({ length, start }) => ({ start, end: start + length }))
    }
    noteSyntax?.(module, tree, nodes)
    return Result.succeed(module)
  } catch (error) {
    if (error instanceof RangeError) return Result.fail(new FileError({ path: source.path, message: tooDeep }))
    throw error
  }
}
