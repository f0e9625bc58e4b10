import { ts } from "ts-morph"

// Other ways to write the same code, for the tests that no verdict depends on them.

const { SyntaxKind } = ts

const leavesOf = (node) => {
  const isOpaque = ts.isJSDoc(node) || ts.isTemplateLiteral(node) || ts.isTemplateLiteralTypeNode(node) ||
    ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node)
  if (isOpaque) return []
  return ts.isToken(node) ? [node] : node.getChildren().flatMap(leavesOf)
}

const spliced = (text, edits) =>
  edits.toSorted((a, b) => b[0] - a[0]).reduce(
    (now, [start, end, fresh]) => now.slice(0, start) + fresh + now.slice(end),
    text
  )

const rewriting = (editsOf) => (files) =>
  Object.fromEntries(
    Object.entries(files).map(([file, text]) => [
      file,
      spliced(text, editsOf(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true)))
    ])
  )

const after = (tree, kinds, text, isSpared = () => false) =>
  leavesOf(tree).filter((node) => kinds.includes(node.kind) && !isSpared(node)).map(({ end }) => [end, end, text])

const isInHeadOfBody = (node) => ts.findAncestor(node, (each) => ts.isParameter(each) && !!each.parent.body)

const prose = ` /* isn't "dual" as any; import a from 'b', declare global and @ts-ignore */ `

/** A comment in the head of a body keeps its annotations, and one on a line that a lint comment covers keeps that line. */
export const withComments = rewriting((tree) =>
  /lint-|biome-/.test(tree.text) ? [] : [
    ...after(
      tree,
      [SyntaxKind.OpenBraceToken, SyntaxKind.EqualsToken, SyntaxKind.FromKeyword, SyntaxKind.AsKeyword],
      prose,
      isInHeadOfBody
    ),
    ...tree.statements.map(({ end }) => [end, end, prose])
  ]
)

/** A comment for the next line would then miss its code, so a file with one stays as it is. */
export const withLineBreaks = rewriting((tree) =>
  /@ts-|lint-|biome-/.test(tree.text)
    ? []
    : after(
      tree,
      [SyntaxKind.ColonToken, SyntaxKind.CommaToken, SyntaxKind.EqualsToken, SyntaxKind.OpenBraceToken],
      "\n"
    )
)

const aliased = [
  SyntaxKind.StringKeyword,
  SyntaxKind.NumberKeyword,
  SyntaxKind.BooleanKeyword,
  SyntaxKind.UndefinedKeyword,
  SyntaxKind.UnknownKeyword
]

/** Every second such type in an overload, so that the overloads of one site are spelled in different ways. */
export const withAliases = rewriting((tree) => {
  const found = leavesOf(tree).filter((node) =>
    aliased.includes(node.kind) && ts.findAncestor(node, ts.isCallSignatureDeclaration)
  )
    .filter((_, index) => index % 2 === 1)
  const declarations = [...new Set(found.map((node) => `\nexport type ${node.getText()}_ = ${node.getText()}\n`))]
  return [...found.map((node) => [node.end, node.end, "_"]), [tree.end, tree.end, declarations.join("")]]
})
