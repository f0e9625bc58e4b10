import * as Arr from "effect/Array"
import { type FunctionDeclaration, Node, type SourceFile, ts, type VariableStatement } from "ts-morph"
import type { Place } from "../rewrite/rewrite.ts"
import { readLiteral } from "../sites/body.ts"
import { startOfAdjacentComments } from "../sites/directives.ts"
import type { FunctionLiteral } from "../sites/site.ts"
import { entityName, type FunctionNode, isFunctionLiteral, spanOf } from "../syntax/nodes.ts"
import { forEachDescendant } from "../syntax/traverse.ts"
import { type Edit, insert, slice, type Span } from "../text/edit.ts"
import { parseSignature, readType } from "../types/read.ts"
import { type Signature, signaturesOf } from "../types/signature.ts"
import { dedentedComment, type Remark, remarksIn } from "./comments.ts"

// Finds the plain functions at the top level of a file.

interface Overload {
  readonly signature: Signature
  /** Those above it. */
  readonly comments: ReadonlyArray<string>
  readonly remarks: ReadonlyArray<Remark>
}

export interface PlainFunction extends Place {
  readonly nameSpan: Span
  readonly literal: FunctionLiteral
  /** The `Effect.fn` around it, whose result is not the literal's. */
  readonly wrapper: string | undefined
  /** A `function` declaration, which can be called before its line has run. */
  readonly isHoisted: boolean
  /** The overloads of a declaration, or the signature that a const is annotated with. */
  readonly declared: ReadonlyArray<Overload>
  /** The comments in the head of its literal. */
  readonly remarks: ReadonlyArray<Remark>
  /** What the syntax shows to be in the way. */
  readonly obstacle: string | undefined
  /** The edits that make it `const name: type = opening…)`. */
  readonly rewrite: (type: string, opening: string, semicolon: string) => Array<Edit>
}

/** As in `call.arguments`. */
const isLabel = (node: ts.Identifier): boolean =>
  (node.parent as ts.NamedDeclaration).name === node && !ts.isShorthandPropertyAssignment(node.parent)

/** `dual` does not pass these on. An arrow function has those of the function around it. */
const usesOwnCall = (node: FunctionNode): string | undefined => {
  let found = node.getParameter("this") && "this"
  forEachDescendant(node.compilerNode, (child) => {
    if (child.kind === ts.SyntaxKind.ThisKeyword) found = "this"
    if (ts.isIdentifier(child) && child.text === "arguments" && !isLabel(child)) found = "arguments"
    return child === node.compilerNode || ts.isArrowFunction(child) ||
      !ts.isFunctionLike(child) && !ts.isClassLike(child)
  })
  return found && `it uses \`${found}\`, which \`dual\` does not pass on`
}

/** `Effect.fn`, in `Effect.fn(f)` and `Effect.fn("name")(f)`. The compiler is asked later whether it is Effect's. */
const wrapperOf = (node: Node | undefined): string | undefined => {
  if (!Node.isCallExpression(node)) return undefined
  const callee = node.getExpression()
  const name = entityName(Node.isCallExpression(callee) ? callee.getExpression() : callee)
  return ["fn", "fnUntraced"].includes(name?.split(".").at(-1) ?? "") ? name : undefined
}

const wrappedIn = (node: Node | undefined): FunctionNode | undefined => {
  const [first] = Node.isCallExpression(node) && wrapperOf(node) ? node.getArguments() : []
  return first && isFunctionLiteral(first) ? first : undefined
}

const firstReason = (reasons: Record<string, boolean>) => Object.keys(reasons).find((reason) => reasons[reason])

type Form = Pick<PlainFunction, "declared" | "obstacle" | "rewrite" | "statement"> & { name: Node; code: FunctionNode }

const ofConst = (statement: VariableStatement): Form | undefined => {
  const [declaration, ...others] = statement.getDeclarations()
  const name = declaration!.getNameNode()
  const type = declaration!.getTypeNode()
  const value = declaration!.getInitializer()
  const code = value && isFunctionLiteral(value) ? value : wrappedIn(value)
  if (!code || !value || !Node.isIdentifier(name)) return undefined
  const isPlain = Node.isFunctionTypeNode(type)
  const gap = { start: (type ?? name).getEnd(), end: value.getStart() }
  return {
    name,
    code,
    statement: spanOf(statement),
    declared: isPlain
      ? [{ signature: signaturesOf(readType(type))![0]!, comments: [], remarks: remarksIn(type.compilerNode) }]
      : [],
    obstacle: firstReason({
      "it is not a const of its own": others.length > 0 || statement.getDeclarationKind() !== "const",
      "its annotation is more than one written signature": !!type && !isPlain
    }),
    rewrite: (annotation, opening) => [
      { start: name.getEnd(), end: gap.start, text: `: ${annotation}` },
      slice(statement.getSourceFile().getFullText(), gap).trim() === "="
        ? { ...gap, text: ` = ${opening}` }
        : insert(gap.end, opening),
      insert(value.getEnd(), ")")
    ]
  }
}

const commentsAbove = (node: Node): Array<Span> =>
  node.getLeadingCommentRanges().map((range) => ({ start: range.getPos(), end: range.getEnd() }))

/**
 * The comments above the first of several overloads, from its documentation on. Above the const, they would speak for
 * all. That is right only if all are `@internal`.
 */
const ownOfFirst = (text: string, overloads: ReadonlyArray<FunctionDeclaration>): Array<Span> => {
  const isInternal = (comment: Span) => slice(text, comment).includes("@internal")
  if (overloads.length < 2 || overloads.every((each) => commentsAbove(each).some(isInternal))) return []
  const adjacent = commentsAbove(overloads[0]!).filter(({ start }) => start >= startOfAdjacentComments(overloads[0]!))
  const documentation = adjacent.findLast(({ start }) => text.startsWith("/**", start))
  return Arr.dropWhile(adjacent, (each) => each !== documentation && !isInternal(each))
}

const ofDeclaration = (code: FunctionDeclaration): Form | undefined => {
  const name = code.getNameNode()
  const overloads = code.getOverloads()
  const file = code.getSourceFile()
  if (!name || !code.hasBody()) return undefined
  const text = file.getFullText()
  const ofFirst = ownOfFirst(text, overloads)
  const commentsOf = (node: Node) =>
    (node === overloads[0] ? ofFirst : commentsAbove(node)).map((each) => dedentedComment(text, each))
  const start = (overloads[0] ?? code).getStart()
  // In a .tsx, .mts or .cts file, `<A>(` does not begin an arrow function.
  const isArrow = !code.isGenerator() && (code.getTypeParameters().length === 0 || file.getExtension() === ".ts")
  const keywords = `${code.isAsync() ? "async " : ""}${isArrow ? "" : code.isGenerator() ? "function*" : "function"}`
  // Without a semicolon, the next statement could continue the call.
  const isOpenEnded = /^[([`+\-/<]/.test(code.getNextSibling((each) => !Node.isCommentNode(each))?.getText() ?? "")
  return {
    name,
    code,
    statement: { start, end: code.getEnd() },
    declared: overloads.map((each) => ({
      signature: parseSignature(text.slice(each.getNameNode()!.getEnd(), each.getEnd()))!,
      comments: commentsOf(each),
      remarks: remarksIn(each.compilerNode)
    })),
    obstacle: code.hasDefaultKeyword() ? "it is a default export" : undefined,
    rewrite: (type, opening, semicolon) => {
      const comments = (overloads.length > 0 ? commentsOf(code) : []).map((each) => `${each}\n`).join("")
      const head = `${code.hasExportKeyword() ? "export " : ""}const ${name.getText()}: ${type} = ${opening}`
      return [
        {
          start: ofFirst[0]?.start ?? start,
          end: name.getEnd(),
          text: `${head}${comments && `\n${comments}`}${keywords}`
        },
        ...isArrow ? [insert(readLiteral(code, () => []).head.end, " =>")] : [],
        insert(code.getEnd(), isOpenEnded ? ");" : `)${semicolon}`)
      ]
    }
  }
}

/** Those with two or more parameters. */
export const plainFunctions = (file: string, tree: SourceFile): Array<PlainFunction> =>
  tree.getStatements().flatMap((statement) => {
    const form = Node.isVariableStatement(statement)
      ? ofConst(statement)
      : Node.isFunctionDeclaration(statement) && ofDeclaration(statement)
    if (!form) return []
    const { code, name, ...rest } = form
    const literal = readLiteral(code, () => [])
    const counts = (rest.declared.length > 0 ? rest.declared.map(({ signature }) => signature) : [literal])
      .map(({ parameters }) => parameters.length)
    if (Math.max(...counts) < 2) return []
    return {
      ...rest,
      file,
      text: tree.getFullText(),
      name: name.getText(),
      outerName: name.getText(),
      nameSpan: spanOf(name),
      span: rest.statement,
      extent: rest.statement,
      declaration: { reach: "project" },
      literal,
      remarks: remarksIn(code.compilerNode),
      wrapper: wrapperOf(code.getParent()),
      isHoisted: Node.isFunctionDeclaration(code),
      obstacle: rest.obstacle ?? usesOwnCall(code)
    }
  })
