import { ts } from "ts-morph"
import { nameAt } from "../compiler/queries.ts"
import { all, type Inquiry, known, probe } from "../probe/inquiry.ts"
import { usedBy } from "../sites/references.ts"
import { topLevelBindings } from "../sites/scope.ts"
import { forEachDescendant } from "../sites/traverse.ts"

// After `const port: number | undefined = 80` or `if (!port) throw …`, a module's code sees less than the declared type.
// Code outside the module does not, so a site that uses such a variable has to be probed in place.

/** A use of a top-level variable that may be narrowed. */
export interface Use {
  /** Where the site starts. */
  readonly site: number
  readonly name: string
  /** Whether only its initializer could narrow it, which that does only to a union. */
  readonly needsUnion: boolean
}

/** Any other type may be a union, which an initializer narrows, or a `unique symbol`, whose identity it is. */
export const isPlainObject = (type: ts.TypeNode): boolean =>
  ts.isTypeLiteralNode(type) || ts.isFunctionTypeNode(type) || ts.isArrayTypeNode(type)

const branches = (node: ts.Node): boolean =>
  ts.isIfStatement(node) || ts.isSwitchStatement(node) || ts.isTryStatement(node) || ts.isBlock(node) ||
  ts.isLabeledStatement(node) || ts.isIterationStatement(node, false)

const isConditional = (site: ts.Node): boolean =>
  !ts.findAncestor(site, ts.isFunctionLike) &&
  !!ts.findAncestor(site, (node) => ts.isConditionalExpression(node) || ts.isBinaryExpression(node))

/** The names in a statement that may assert or assign. Inside a function, no property stays narrowed. */
const statedNames = (statement: ts.Statement): Array<string> => {
  const names: Array<string> = []
  if (!ts.isExpressionStatement(statement)) return names
  forEachDescendant(statement, (node) => {
    if (ts.isIdentifier(node)) names.push(node.text)
    const isPropertyAssignment = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
      ts.isPropertyAccessExpression(node.left)
    return !ts.isFunctionLike(node) && !isPropertyAssignment
  })
  return names
}

export const findUses = (source: ts.SourceFile, sites: ReadonlySet<ts.Node>): Array<Use> => {
  const hasConditions = source.statements.some(branches) || [...sites].some(isConditional)
  const stated = new Set(source.statements.flatMap(statedNames))
  const suspects = new Map(
    Array.from(topLevelBindings(source)).flatMap(([name, declarations]) =>
      declarations.filter((each) => ts.isVariableDeclaration(each) || ts.isBindingElement(each)).flatMap((variable) => {
        const { initializer, type } = variable as ts.VariableDeclaration
        const needsUnion = !hasConditions && !stated.has(name)
        return !needsUnion || initializer && type && !isPlainObject(type)
          ? [[name, { variable, needsUnion }] as const]
          : []
      })
    )
  )
  const uses: Array<Use> = []
  for (const site of suspects.size > 0 ? sites : []) {
    forEachDescendant(site, (node) => {
      const suspect = ts.isIdentifier(node) && suspects.get(node.text)
      if (suspect && usedBy(node)?.includes(suspect.variable)) {
        uses.push({ site: site.getStart(source), name: node.text, needsUnion: suspect.needsUnion })
      }
    })
  }
  return uses
}

function* isUnion(file: string, { name, site }: Use): Inquiry<boolean> {
  const result = yield* probe({ file, span: nameAt(site), isTopLevel: true }, [
    "($never: (_: never) => void) => {",
    "type $Parts<T, All = T> = T extends unknown ? [All] extends [T] ? never : 1 : never;",
    { test: `$never(null! as $Parts<typeof ${name}>)` },
    "}"
  ])
  return result?.[0]?.length !== 0
}

/** Where those sites start that see a narrowed variable, or may. */
export function* narrowedSites(file: string, uses: ReadonlyArray<Use>): Inquiry<Set<number>> {
  const isNarrowed = yield* all(uses.map((use) => use.needsUnion ? isUnion(file, use) : known(true)))
  return new Set(uses.filter((_, index) => isNarrowed[index]).map(({ site }) => site))
}
