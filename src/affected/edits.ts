// How far an edit of one file can be felt.
import { isDeepStrictEqual } from "node:util"
import { ts } from "ts-morph"
import { declaredBy } from "../modules/links.ts"
import { outlineOfTree } from "../modules/read-outline.ts"
import { isBehindType, isDualCall, isPlainObject } from "../modules/read-statement.ts"
import { assignsOutside } from "../syntax/assignments.ts"
import { mayBeGuard } from "../syntax/guard-like.ts"
import { parsePlain, syntaxErrors } from "../syntax/parse.ts"
import { forEachDescendant } from "../syntax/traverse.ts"
import { unwrap } from "../syntax/unwrap.ts"
import { applyEdits, type Edit } from "../text/edit.ts"
import { isSourceFile } from "../workspace/files.ts"

/**
 * - `nowhere`: only comments have changed, which mean nothing to any tool.
 * - `file`: only code has changed that is behind a written type.
 * - `importers`: anything else.
 */
export type Extent = "nowhere" | "file" | "importers"

/** A tag, or a directive to the compiler, to a linter or to this tool. */
const meaningful = /@|<reference|-ignore|-disable|-enable/

/** The same for those that other files can feel. */
const meaningfulOutside = /@internal|@jsx.*|<reference.*/g

const commentsBefore = (tree: ts.SourceFile, node: ts.Node): string => tree.text.slice(node.pos, node.getStart(tree))

/** The comments above a site count too, as they decide where its documentation can go. */
const withoutPlainComments = (tree: ts.SourceFile): Array<string> =>
  [...tree.statements, tree.endOfFileToken].map((node) => {
    const mayBeSite = ts.isVariableStatement(node) &&
      node.declarationList.declarations.some(({ initializer }) =>
        initializer && ts.isCallExpression(unwrap(initializer))
      )
    return mayBeSite || meaningful.test(commentsBefore(tree, node)) ? node.getFullText(tree) : node.getText(tree)
  })

/** The rules read the code of a guard or a predicate, whatever its type says. */
const isReadByRules = (node: ts.Node | undefined): boolean =>
  !!node && ts.isFunctionLike(node) && mayBeGuard(node as ts.FunctionLikeDeclaration)

/** Whether no other file can tell what the code is. */
const isHidden = (code: ts.Node): boolean => {
  const { parent } = code
  if (isDualCall(parent)) {
    return parent.arguments.includes(code as ts.Expression) &&
      (isBehindType(parent, code) || isBehindType(parent.parent, parent))
  }
  if (!ts.isFunctionLike(parent) || (parent as ts.FunctionLikeDeclaration).body !== code) return false
  const declared = isBehindType(parent.parent, parent) ? (parent.parent as ts.VariableDeclaration).type : undefined
  return (!!parent.type || !!declared && isPlainObject(declared)) && !isReadByRules(parent) && !isReadByRules(declared)
}

/** The text of each statement, without its hidden code. */
const outsideOf = (tree: ts.SourceFile): Array<string> =>
  tree.statements.map((statement) => {
    const hidden: Array<Edit> = []
    forEachDescendant(statement, (node) => {
      // A variable stays narrowed inside a function only if no other function assigns to it.
      const isLeftOut = isHidden(node) && !assignsOutside(node)
      if (isLeftOut) hidden.push({ start: node.pos, end: node.end, text: "…" })
      return !isLeftOut
    })
    const tags = commentsBefore(tree, statement).match(meaningfulOutside) ?? []
    return tags.join() + applyEdits(tree.text, hidden, { start: statement.getStart(tree), end: statement.end })
  })

/** Throws a `RangeError` for a file that nests too deeply. A file that is not there has no text. */
export const extentOf = (
  file: string,
  texts: readonly [before: string | undefined, after: string | undefined]
): Extent => {
  if (!isSourceFile(file) || texts.includes(undefined)) return "importers"
  const trees = texts.map((text) => parsePlain(file, text!.replaceAll("\r\n", "\n"), true))
  const agreeIn = (part: (tree: ts.SourceFile) => unknown) => isDeepStrictEqual(part(trees[0]!), part(trees[1]!))
  if (trees.some((tree) => syntaxErrors(tree).length > 0)) return "importers"
  if (agreeIn(withoutPlainComments)) return "nowhere"
  // The rules also read the code of a library's own `dual`.
  const declaresDual = trees.some(({ statements }) => statements.some((each) => declaredBy(each)?.includes("dual")))
  return !declaresDual && agreeIn(outsideOf) && agreeIn((tree) => outlineOfTree(tree).imports) ? "file" : "importers"
}
