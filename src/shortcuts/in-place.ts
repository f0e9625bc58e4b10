import { ts } from "ts-morph"
import { isPlainObject } from "../modules/read-statement.ts"
import { filter, type Inquiry, known, probe } from "../probe/inquiry.ts"
import { usedBy } from "../sites/references.ts"
import { topLevelBindings } from "../syntax/scope.ts"
import { forEachDescendant } from "../syntax/traverse.ts"
import type { Span } from "../text/edit.ts"
import { isLet } from "./top-level.ts"

// Finds the sites whose probes would mean something else outside their module. Mostly that is for narrowing: after
// `const port: number | undefined = 80` or `if (!port) throw …`, only the module's own code knows that there is a port.

/** Why a site may have to be probed in place. */
export interface ReasonToStay {
  readonly site: Span
  /** The site has to stay only if the type of this variable can be narrowed. Without a variable, it always has to. */
  readonly variable?: string
}

const isPlainVariable = (variable: ts.Node): boolean =>
  ts.isVariableDeclaration(variable) &&
  (variable.type ? isPlainObject(variable.type) : !!variable.initializer && ts.isFunctionLike(variable.initializer))

const branches = (node: ts.Node): boolean =>
  ts.isIfStatement(node) || ts.isSwitchStatement(node) || ts.isTryStatement(node) || ts.isBlock(node) ||
  ts.isLabeledStatement(node) || ts.isIterationStatement(node, false)

/** From any other file, the checker prints its name as `default`. */
const isNamedDefault = (node: ts.Statement): boolean =>
  (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isFunctionDeclaration(node)) &&
  (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Default) !== 0

const hasJsxPragma = (source: ts.SourceFile): boolean => source.text.slice(0, source.getStart()).includes("@jsx")

const isConditional = (site: ts.Node): boolean =>
  !!ts.findAncestor(site, (node) => ts.isConditionalExpression(node) || ts.isBinaryExpression(node))

/** The names in the statements that may assert or assign. */
const statedNames = (source: ts.SourceFile): Set<string> => {
  const names = new Set<string>()
  for (const statement of source.statements.filter(ts.isExpressionStatement)) {
    forEachDescendant(statement, (node) => {
      if (ts.isIdentifier(node)) names.add(node.text)
      return !ts.isFunctionLike(node)
    })
  }
  return names
}

export const findReasonsToStay = (
  source: ts.SourceFile,
  calls: ReadonlyArray<ts.CallExpression>
): Array<ReasonToStay> => {
  const allStay = hasJsxPragma(source) || source.statements.some((each) => branches(each) || isNamedDefault(each))
  const stated = statedNames(source)
  const variables = new Map(
    Array.from(topLevelBindings(source)).flatMap(([name, declarations]) =>
      declarations.filter((each) => ts.isVariableDeclaration(each) || ts.isBindingElement(each))
        .filter((each) => stated.has(name) || !isPlainVariable(each))
        .map((each) => [name, each] as const)
    )
  )
  return calls.filter((call) => !ts.findAncestor(call, ts.isFunctionLike)).flatMap((call): Array<ReasonToStay> => {
    const site = { start: call.getStart(source), end: call.end }
    const used = new Set<string>()
    for (const argument of call.arguments) {
      forEachDescendant(argument, (node) => {
        const variable = ts.isIdentifier(node) && variables.get(node.text)
        if (variable && usedBy(node)?.includes(variable)) used.add(node.text)
        return !ts.isTypeReferenceNode(node)
      })
    }
    // Outside a function, an import can be narrowed too.
    const body = call.arguments[1]!
    const names = [...used, ...ts.isIdentifier(body) ? [body.text] : []]
    const keepsItHere = (name: string) => stated.has(name) || variables.has(name) && isLet(variables.get(name)!)
    return allStay || isConditional(call) || names.some(keepsItHere)
      ? [{ site }]
      : Array.from(used, (variable) => ({ site, variable }))
  })
}

/** Whether its type is a union, `unknown` or `any`. Without an answer, it may be. */
function* canBeNarrowed(file: string, span: Span, variable: string): Inquiry<boolean> {
  const result = yield* probe({ file, span, isTopLevel: true }, [
    "($never: (_: never) => void) => {",
    "type $Parts<T, All = T> = unknown extends T ? 1 : T extends unknown ? [All] extends [T] ? never : 1 : never;",
    { test: `$never(null! as $Parts<typeof ${variable}>)` },
    "}"
  ])
  return result?.[0]?.length !== 0
}

/** Where those sites start that have to be probed in place. */
export function* sitesThatStay(file: string, reasonsToStay: ReadonlyArray<ReasonToStay>): Inquiry<Set<number>> {
  const binding = yield* filter(
    reasonsToStay,
    ({ site, variable }) => variable ? canBeNarrowed(file, site, variable) : known(true)
  )
  return new Set(binding.map(({ site }) => site.start))
}
