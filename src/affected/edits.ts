import { ts } from "ts-morph"
import { rootOf } from "../modules/links.ts"
import {
  declaredBy,
  isBehindType,
  isDualCall,
  type Link,
  type Outline,
  readOutline,
  type Statement
} from "../modules/outline.ts"
import { parsePlain } from "../syntax/nodes.ts"
import { slice } from "../text/edit.ts"
import { syntaxErrors } from "../types/read.ts"

// What a new version of a module changes, for itself and for those that import it.

export interface Difference {
  /** The statements of the new version that the old one does not have. */
  readonly edited: ReadonlyArray<Statement>
  /** The statements of the old version that the new one does not have, with the old imports. */
  readonly former?: Outline
  /** The names in its scope whose types may have changed. */
  readonly names: ReadonlyArray<string>
  /** The exports that have come or gone, or now lead somewhere else. An empty name stands for all. */
  readonly exports: ReadonlyArray<string>
  /** Whether it changes a global, or augments another module in another way. */
  readonly isGlobal: boolean
}

/** The value of a const may narrow a declared union. An object type is none, and a function narrows by its head alone. */
const mayNarrow = (node: ts.Node): boolean =>
  ts.isVariableDeclaration(node) && !!node.type && !ts.isTypeLiteralNode(node.type) && !ts.isFunctionTypeNode(node.type)

/** The tokens of a statement that the types of its names depend on. */
const shapeOf = (tree: ts.SourceFile, statement: ts.Statement): string => {
  const tokens: Array<string> = []
  const visit = (node: ts.Node, isTyped: boolean): void => {
    if (ts.isToken(node)) return void tokens.push(node.getText(tree))
    // The same tokens make another tree if a line break comes after `return`.
    tokens.push(`${node.kind}`)
    for (
      const child of node.getChildren(tree).flatMap((each) =>
        each.kind === ts.SyntaxKind.SyntaxList ? each.getChildren(tree) : each
      )
    ) {
      const isCode = isTyped && ts.isFunctionLike(node) && child === (node as ts.ArrowFunction).body
      const isHidden = isBehindType(node, child)
      if (isCode || isHidden && (!mayNarrow(node) || isDualCall(child))) tokens.push("…")
      else visit(child, isTyped || isHidden)
    }
  }
  visit(statement, false)
  return tokens.join(" ")
}

const linkKey = ({ from, isExport, source, target }: Link): string => JSON.stringify([from, source, target, isExport])

const readVersion = (file: string, text: string, outline: Outline) => {
  const tree = parsePlain(file, text, true)
  const nodes = new Map(tree.statements.map((each) => [each.pos, each]))
  const statements = outline.statements.map((statement) => {
    const node = nodes.get(statement.start)!
    // Comments are part of it, since an ignore comment changes what is found.
    const whole = slice(text, statement).replaceAll("\r\n", "\n").trim()
    return { statement, whole, shape: () => statement.isReadByRules ? node.getText(tree) : shapeOf(tree, node) }
  })
  const variables = tree.statements.filter(ts.isVariableStatement)
  const hasNoNames = (each: ts.Statement) => ts.isImportDeclaration(each) && !each.importClause
  return {
    statements,
    isBroken: syntaxErrors(tree).length > 0,
    /** `import("x")` has a link too, under a made-up name. It changes with its statement. */
    links: outline.links.filter(({ target }) => !target.startsWith("import(")),
    variables: new Set(variables.flatMap((each) => declaredBy(each)!)),
    lets: new Set(
      variables.filter((each) => !(each.declarationList.flags & ts.NodeFlags.Const)).flatMap((each) =>
        declaredBy(each)!
      )
    ),
    /** Where `@ts-nocheck` and its kin stand. */
    header: text.slice(0, tree.statements[0]?.getStart(tree)).match(/@(?:ts-|jsx).*/g)?.join() ?? "",
    loads: JSON.stringify([
      tree.statements.filter(hasNoNames).map((each) => each.getText(tree)),
      [tree.referencedFiles, tree.typeReferenceDirectives, tree.libReferenceDirectives].flat().map((each) =>
        each.fileName
      )
    ])
  }
}

type Version = ReturnType<typeof readVersion>

/** Those of `a` that `b` lacks, or has after one that used to come later. */
const onlyIn = (a: Version, b: Version): Version["statements"] => {
  const places = new Map<string, Array<number>>()
  for (const [place, { whole }] of b.statements.entries()) places.set(whole, [...places.get(whole) ?? [], place])
  let last = -1
  return a.statements.filter(({ whole }) => {
    const place = places.get(whole)?.shift()
    const isMoved = place === undefined || place < last
    last = place ?? last
    return isMoved
  })
}

/** `outline` is that of the new text. A file that is not there has an empty text. */
export const differenceBetween = (file: string, oldText: string, text: string, outline: Outline): Difference => {
  const [before, after] = [readVersion(file, oldText, readOutline(file, oldText)), readVersion(file, text, outline)]
  const edited = before.header === after.header && !after.isBroken ? onlyIn(after, before) : after.statements
  const gone = onlyIn(before, after).map(({ statement }) => statement)
  const touched = [...edited.map(({ statement }) => statement), ...gone]

  // Several statements may declare one name, and their order is that of its overloads.
  const shapeIn = ({ statements }: Version, declares: (statement: Statement) => boolean) =>
    JSON.stringify(statements.filter(({ statement }) => declares(statement)).map(({ shape }) => shape()))
  const differs = (declares: (statement: Statement) => boolean) =>
    shapeIn(before, declares) !== shapeIn(after, declares)
  const retyped = [...new Set(touched.flatMap(({ declares = [] }) => declares.map(rootOf)))]
    .filter((name) => differs(({ declares = [] }) => declares.some((each) => rootOf(each) === name)))
  // An assignment, or an assertion at the top level, narrows a variable for the statements after it.
  const narrowed = touched.flatMap(({ declares, uses }) =>
    [...uses].map(rootOf).filter((name) => (declares?.length === 0 ? after.variables : after.lets).has(name))
  )
  const lacking = (links: ReadonlyArray<Link>, others: ReadonlyArray<Link>) => {
    const known = new Set(others.map(linkKey))
    return links.filter((each) => !known.has(linkKey(each)))
  }
  const relinked = [...lacking(before.links, after.links), ...lacking(after.links, before.links)]
  const targets = (isExport: boolean) =>
    relinked.filter((each) => each.isExport === isExport).map(({ target }) => target)
  return {
    edited: edited.map(({ statement }) => statement),
    former: { links: before.links, statements: gone },
    names: [...retyped, ...narrowed, ...targets(false)],
    exports: targets(true),
    isGlobal: before.loads !== after.loads || differs(({ declares }) => !declares)
  }
}
