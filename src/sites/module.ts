import * as Result from "effect/Result"
import { ts } from "ts-morph"
import { contains, type Span } from "../rewrite/edit.ts"
import { isMultiline } from "../rewrite/lines.ts"
import { FileError, tooDeep } from "../workspace/errors.ts"
import type { Source } from "../workspace/source.ts"
import { readBody } from "./body.ts"
import { declaredTypeNode, namesAround, readDeclaration } from "./declaration.ts"
import { ignoredRules, suppressions } from "./directives.ts"
import { readDispatch } from "./dispatch.ts"
import { findHollows, type Hollow } from "./hollows.ts"
import { readType } from "./read-types.ts"
import { lastUses, referenceFinder } from "./references.ts"
import { lookUp, moduleOf } from "./scope.ts"
import type { Call, Callee, Redeclaration, TypeArguments } from "./site.ts"
import { entityName, forEachDescendant, lastName, occurrences, parse, spanOf, syntaxErrors, unwrap } from "./syntax.ts"
import { readTopLevel, type TopLevel } from "./top-level.ts"
import { hasComment } from "./type-text.ts"

/** All that the later steps need from a file's syntax tree, which can then be let go. */
export interface Module {
  readonly source: Source
  readonly calls: ReadonlyArray<Call>
  readonly redeclarations: ReadonlyArray<Redeclaration>
  readonly topLevel: TopLevel | undefined
  readonly hollows: ReadonlyArray<Hollow>
  /** Where the `@` of each `@ts-ignore`, `@ts-expect-error` and `@ts-nocheck` stands. */
  readonly suppressions: ReadonlyArray<number>
}

const calleeName = (call: ts.CallExpression): ts.MemberName | undefined => lastName(unwrap(call.expression))

const readCallee = (call: ts.CallExpression, positions: Map<string, number>): Callee => {
  const name = calleeName(call)!
  const root = entityName(unwrap(call.expression))?.split(".")[0]
  const [declaration] = root ? lookUp(root, call, "value") : []
  const key = `${declaration?.pos ?? call.pos} ${call.expression.getText()}`
  if (!positions.has(key)) positions.set(key, name.getStart())
  return {
    start: call.getStart(),
    end: (call.questionDotToken ?? call.expression).end,
    name: name.text,
    namePosition: positions.get(key)!,
    isDualByName: [name, (declaration as ts.ImportSpecifier | undefined)?.propertyName].some((each) =>
      each?.text === "dual"
    ),
    from: declaration && moduleOf(declaration)
  }
}

const readTypeArguments = (call: ts.CallExpression): TypeArguments | undefined => {
  const [dataLast, dataFirst = dataLast, extra] = call.typeArguments ?? []
  return dataLast && dataFirst && {
    dataLast: readType(dataLast, call),
    dataFirst: readType(dataFirst, call),
    hasExtras: !!extra || hasComment(call.getSourceFile().text.slice(call.expression.end, call.arguments.pos))
  }
}

const canReflow = (call: ts.CallExpression, isSite: (node: ts.Node) => boolean): boolean => {
  const { text } = call.getSourceFile()
  const [dispatch, body] = [call.arguments[0]!, call.arguments[1]!]
  const gaps = text.slice(dispatch.pos, dispatch.getStart()) + text.slice(dispatch.end, body.getStart()) +
    text.slice(body.end, call.end)
  let isFixed = hasComment(gaps) || isMultiline(dispatch.getText())
  forEachDescendant(body, (node) => {
    const isText = ts.isTemplateLiteral(node) || ts.isStringLiteral(node) || ts.isJsxText(node)
    isFixed ||= isSite(node) || isText && isMultiline(text.slice(node.getStart(), node.end))
  })
  return !isFixed
}

const statementOf = (node: ts.Node): ts.Node =>
  ts.findAncestor(node, (each) => ts.isStatement(each) && !ts.isBlock(each) || ts.isClassElement(each)) ?? node

const extentOf = (statement: ts.Node): Span => {
  const { end, pos } = ts.findAncestor(
    statement,
    ({ parent }) => ts.isSourceFile(parent) || ts.isModuleBlock(parent) || ts.isClassLike(parent)
  )!
  return { start: pos + statement.getSourceFile().text.slice(pos, end).search(/\S/), end }
}

const readRedeclarations = (tree: ts.SourceFile, file: string): Array<Redeclaration> =>
  tree.statements.filter(ts.isVariableStatement).flatMap((statement) => statement.declarationList.declarations)
    .flatMap((declaration) => {
      const { initializer, name, type } = declaration
      const text = initializer && entityName(initializer)
      const last = initializer && lastName(initializer)
      if (!type || !text || !last || !ts.isIdentifier(name)) return []
      return {
        file,
        name: name.text,
        namePosition: name.getStart(),
        type: readType(type, declaration),
        target: { ...spanOf(initializer), text, name: last.text, namePosition: last.getStart() },
        ignored: ignoredRules(declaration)
      }
    })

const describe = (source: Source, tree: ts.SourceFile, callees: ReadonlySet<string>): Module => {
  const nodes = [...callees].flatMap((name) => [...occurrences(tree, name)]).flatMap((name) => {
    const call = ts.findAncestor(name, ts.isCallExpression)
    return call && calleeName(call) === name && call.arguments.length === 2 && !call.arguments.some(ts.isSpreadElement)
      ? call
      : []
  }).sort((a, b) => a.pos - b.pos)
  const sites = new Set<ts.Node>(nodes)
  const isSite = (node: ts.Node) => sites.has(node)
  const holdsLastUse = lastUses(tree, nodes)
  const referencesOf = referenceFinder()
  const calleePositions = new Map<string, number>()
  const hidden = suppressions(tree)

  const calls = nodes.map((node): Call => {
    const statement = statementOf(node)
    const names = namesAround(node)
    const body = node.arguments[1]!
    const isSuppressed = hidden.lines.some((at) => contains({ start: statement.pos, end: statement.end }, at))
    return {
      file: source.path,
      text: source.text,
      name: names[0] ?? "default",
      outerName: names.at(-1) ?? "default",
      span: spanOf(node),
      statement: spanOf(statement),
      extent: extentOf(statement),
      isTopLevel: ts.isSourceFile(statement.parent) && !ts.findAncestor(node, ts.isFunctionLike),
      callee: readCallee(node, calleePositions),
      typeArguments: readTypeArguments(node),
      dispatch: readDispatch(node.arguments[0]!),
      body: readBody(body, holdsLastUse),
      declaration: readDeclaration(node),
      list: { open: node.arguments.pos - 1, canReflow: canReflow(node, isSite) },
      ignored: ignoredRules(node),
      suppression: hidden.file.length > 0 ? "file" : isSuppressed ? "line" : undefined,
      references: referencesOf([declaredTypeNode(node) ?? [], node.typeArguments ?? body].flat())
    }
  })
  return {
    source,
    calls,
    redeclarations: readRedeclarations(tree, source.path),
    topLevel: readTopLevel(tree),
    hollows: findHollows(tree, sites),
    suppressions: [...hidden.file, ...hidden.lines]
  }
}

/** Parses a file, and describes its calls to any of `names`, which are the names that `dual` may go by. */
export const readModule = (source: Source, names: ReadonlySet<string>): Result.Result<Module, FileError> => {
  const failure = (message: string) => Result.fail(new FileError({ path: source.path, message }))
  try {
    const tree = parse(source.path, source.text)
    const [error] = syntaxErrors(tree)
    if (!error) return Result.succeed(describe(source, tree, names))
    const { character, line } = tree.getLineAndCharacterOfPosition(error.start)
    const cause = ts.flattenDiagnosticMessageText(error.messageText, " ")
    return failure(`has a syntax error at ${line + 1}:${character + 1}: ${cause}`)
  } catch (error) {
    if (error instanceof RangeError) return failure(tooDeep)
    throw error
  }
}
