import { ts } from "ts-morph"
import { ignoreWord } from "../sites/directives.ts"
import { parsePlain, syntaxErrors } from "../syntax/parse.ts"
import { added } from "../text/added.ts"
import { locator } from "../text/lines.ts"

// Holds a formatter's output to the code that it was given. Only layout, spelling and the order of imports may differ.

/** A statement, or one name of an import, as a list of words in which layout makes no difference. */
interface Statement {
  readonly start: number
  readonly words: ReadonlyArray<string>
  readonly key: string
}

const literal = (value: string): string => `"${value}`

const isLiteral = (word: string): boolean => word.startsWith("\"") || word.startsWith("#")

const { SyntaxKind } = ts

const logical = [SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken, SyntaxKind.QuestionQuestionToken]

const mayLoseBraces = (node: ts.Node): boolean =>
  ts.isBlock(node) && !ts.isArrowFunction(node.parent) &&
  node.statements.filter((each) => !ts.isEmptyStatement(each)).length < 2

const isParentheses = (node: ts.Node): boolean => ts.isParenthesizedExpression(node) || ts.isParenthesizedTypeNode(node)

/** The operator, if it makes no difference how a chain of it is grouped. */
const chainOf = (node: ts.Node): ts.SyntaxKind | undefined =>
  ts.isBinaryExpression(node)
    ? logical.find((each) => each === node.operatorToken.kind)
    : ts.isUnionTypeNode(node)
    ? node.kind
    : undefined

/** Formatters add and remove these: parentheses, also those of `a && (b && c)`, braces, and a leading `|`. */
const onlyGroups = (node: ts.Node): boolean =>
  isParentheses(node) || ts.isEmptyStatement(node) || ts.isSemicolonClassElement(node) || mayLoseBraces(node) ||
  (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) && node.types.length === 1 ||
  !!chainOf(node) && chainOf(node) === chainOf(ts.findAncestor(node.parent, (each) => !isParentheses(each))!)

/** What a node says that is in none of its children, as `-` or `const` is. */
const traitsOf = (node: ts.Node): string => {
  const { isTypeOf, isTypeOnly, operator, token } = node as unknown as Record<string, number | boolean | undefined>
  const flags = ts.isVariableDeclarationList(node) ? node.flags & ts.NodeFlags.BlockScoped : 0
  // `(a?.b).c` throws where `a?.b.c` does not.
  const isChain = ts.isOptionalChain(node) && !ts.isNonNullExpression(node)
  return [node.kind, operator, token, isTypeOf, isTypeOnly, flags, isChain].join(" ")
}

/** The words for a node without children, or for one whose children say nothing more. */
const leafWords = (node: ts.Node): Array<string> | undefined => {
  const isName = (node.parent as ts.NamedDeclaration).name === node
  if (ts.isMemberName(node) || isName && ts.isLiteralExpression(node)) return [` ${node.text}`]
  if (ts.isJsxText(node)) return node.text.split(/[ \t\r\n]+/).filter(Boolean).map(literal)
  if (ts.isJsxExpression(node) && node.expression && ts.isStringLiteral(node.expression)) {
    return node.expression.text === " " ? [] : undefined
  }
  if (ts.isStringLiteral(node) && ts.isJsxAttribute(node.parent)) {
    return [literal(node.text.replaceAll("&quot;", "\"").replaceAll("&apos;", "'"))]
  }
  if (ts.isRegularExpressionLiteral(node)) {
    const flagsAt = node.text.lastIndexOf("/")
    return [literal(node.text.slice(0, flagsAt) + node.text.slice(flagsAt).split("").sort().join(""))]
  }
  if (ts.isNumericLiteral(node) || ts.isBigIntLiteral(node)) return [`#${node.text.toLowerCase()}`]
  if (!ts.isLiteralExpression(node) && !ts.isTemplateLiteralToken(node)) return undefined
  // A tag sees the escapes as they are written.
  const holder = ts.findAncestor(node, (each) => ts.isTemplateLiteral(each))
  const isTagged = !ts.isStringLiteral(node) && !!holder && ts.isTaggedTemplateExpression(holder.parent)
  return [literal(isTagged ? (node as ts.TemplateLiteralLikeNode).rawText!.replace(/\r\n?/g, "\n") : node.text)]
}

const wordsOf = (root: ts.Node): Array<string> => {
  const words: Array<string> = []
  const visit = (node: ts.Node): void => {
    const leaf = leafWords(node)
    if (leaf) return void words.push(...leaf)
    if (!onlyGroups(node)) words.push(`<${traitsOf(node)}>`)
    const modifiers = (ts.canHaveModifiers(node) ? ts.getModifiers(node) : undefined) ?? []
    words.push(...modifiers.map(({ kind }) => `<${kind}>`).sort())
    ts.forEachChild(node, (child) => void (modifiers.includes(child as ts.Modifier) || visit(child)))
    if (!onlyGroups(node)) words.push("</>")
  }
  visit(root)
  return words
}

/** Each name of an import or a re-export on its own, since formatters sort and merge them. */
const linksOf = (node: ts.ImportDeclaration | ts.ExportDeclaration): Array<Array<string>> => {
  const from = literal((node.moduleSpecifier as ts.StringLiteral | undefined)?.text ?? "")
  const isImport = ts.isImportDeclaration(node)
  const bindings = isImport ? node.importClause?.namedBindings : node.exportClause
  const byDefault = isImport ? node.importClause?.name : undefined
  const names = !bindings ? [] : "elements" in bindings
    ? bindings.elements.map(({ name, propertyName = name }) => [propertyName.text, name.text])
    : [["*", bindings.name.text]]
  if (byDefault) names.push(["default", byDefault.text])
  return (names.length > 0 ? names : [[]]).map((each) => [isImport ? "import" : "export", ...each, from])
}

const statementsOf = (tree: ts.SourceFile): Array<Statement> =>
  tree.statements.filter((each) => !ts.isEmptyStatement(each)).flatMap((node) => {
    const isLink = ts.isImportDeclaration(node) || ts.isExportDeclaration(node)
    return (isLink ? linksOf(node) : [wordsOf(node)])
      .map((words) => ({ start: node.getStart(tree), words, key: JSON.stringify(words) }))
  })

const commentsOf = (tree: ts.SourceFile): Array<string> => {
  const found = new Map<number, string>()
  const visit = (node: ts.Node): void => {
    if (!ts.isToken(node)) return node.getChildren(tree).forEach(visit)
    if (ts.isJsxText(node)) return
    const note = (start: number, end: number) => void found.set(start, tree.text.slice(start, end))
    ts.forEachTrailingCommentRange(tree.text, node.pos, note)
    ts.forEachLeadingCommentRange(tree.text, node.pos, note)
  }
  visit(tree)
  return [...found.values()]
}

/** A run may have changed nothing but these. */
const ignoreCommentsIn = (comments: ReadonlyArray<string>): string =>
  comments.filter((each) => each.includes(ignoreWord)).join().replace(/[\s/*]/g, "")

const byKey = ({ key }: Statement): string => key

const shown = (word: string): string => word.startsWith("#") ? word.slice(1) : JSON.stringify(word.slice(1, 41))

export interface Alteration {
  /** What the formatter did, and the likely slip, to follow "the formatter". */
  readonly message: string
  /** Whether all that it was given is still there. */
  readonly onlyAdds: boolean
}

const loss = (message: string): Alteration => ({ message, onlyAdds: false })

/** How `output` differs from the `input` as code. `original` is the text on disk, and lines are those of the input. */
export const alterationIn = (file: string, original: string, input: string, output: string): Alteration | undefined => {
  const tree = parsePlain(file, output, true)
  const [syntaxError] = syntaxErrors(tree)
  const readsStdin = "It must read the text from stdin, and print all of it and nothing else."
  if (syntaxError) {
    const cause = ts.flattenDiagnosticMessageText(syntaxError.messageText, " ")
    return loss(`printed text that does not compile: ${cause} ${readsStdin}`)
  }
  const inputTree = parsePlain(file, input, true)
  const given = statementsOf(inputTree)
  const printed = statementsOf(tree)
  const missing = added(printed, given, byKey)
  const extra = added(given, printed, byKey)
  const withoutEdits = loss(
    "printed the code without our edits. It has probably read the file from disk: have it read stdin, " +
      "as `prettier --stdin-filepath {}` does."
  )
  if (!missing[0]) {
    const [before, after] = [commentsOf(inputTree), commentsOf(tree)]
    const inOrder = (list: Array<Statement>) => list.filter(({ words }) => words[0]!.startsWith("<")).map(byKey).join()
    if (extra[0]) return { message: `added a statement. ${readsStdin}`, onlyAdds: true }
    if (ignoreCommentsIn(before) !== ignoreCommentsIn(after)) return withoutEdits
    if (after.length < before.length) return loss("lost a comment. Turn off what removes or merges comments.")
    return inOrder(given) === inOrder(printed) ? undefined : loss("changed the order of the statements.")
  }

  const old = statementsOf(parsePlain(file, original, true))
  const replaced = added(given, old, byKey)
  const isAsOnDisk = added(printed, old, byKey).length === 0 && added(old, printed, byKey).length === 0
  if (isAsOnDisk || added(extra, replaced, byKey).length < replaced.length) return withoutEdits
  const { start, words } = missing[0]
  const place = `the statement at line ${locator(input)(start).line} of the new text`
  if (extra.length < missing.length) return loss(`lost ${place}. ${readsStdin}`)
  const shapeOf = (list: ReadonlyArray<string>) => list.map((each) => isLiteral(each) ? "" : each).join()
  const alike = extra.find((each) => shapeOf(each.words) === shapeOf(words))
  if (!alike) return loss(`changed more than the layout of ${place}. Run a linter's fixes as a step of their own.`)
  const index = words.findIndex((each, at) => each !== alike.words[at])
  return loss(
    `changed the literal ${shown(words[index]!)} to ${shown(alike.words[index]!)}, in ${place}. ` +
      "Turn off its formatting of embedded languages, check how it encodes text, or try another release of it."
  )
}
