import * as Effect from "effect/Effect"
import * as path from "node:path"
import { ts } from "ts-morph"
import { declaredBy, isLinkList } from "../modules/links.ts"
import { rootOf } from "../modules/names.ts"
import { statementsDeclaring } from "../modules/origins.ts"
import { outlineOfTree } from "../modules/read-outline.ts"
import type { Session } from "../probe/session.ts"
import { parsePlain } from "../syntax/parse.ts"
import { commentsWith, dottedName, forEachDescendant } from "../syntax/traverse.ts"
import { added } from "../text/added.ts"
import { slice } from "../text/edit.ts"
import { remembering } from "../text/remembering.ts"
import { isSourceFile } from "../workspace/files.ts"
import { findUp } from "../workspace/paths.ts"
import { configOf, type Project } from "../workspace/project.ts"
import { peek } from "../workspace/source.ts"
import { emitsDeclarations, type Tsconfig } from "../workspace/tsconfig.ts"
import { wordsOfComment } from "./comments.ts"
import type { Emitter } from "./emit.ts"
import type { Harm, Inspection } from "./inspection.ts"

// Compares the declaration files that a package publishes, with and without some edits.

/** The tsconfig may leave them to a bundler, which the package.json then shows. */
export const isPublished = ({ options }: Tsconfig, file: string): boolean =>
  isSourceFile(file) &&
  (emitsDeclarations(options) || /\.d\.[mc]?ts"/.test(peek(findUp(path.dirname(file), "package.json") ?? "")))

/** What the statements that declare one name tell its users. */
interface Told {
  readonly documentation: Array<string>
  /** The `markOf` each node. */
  readonly marks: Array<string>
  hasAny: boolean
}

/** What a member is known by, once the compiler has written it anew: its name, or else those of its parameters. */
const markOf = (node: ts.Node): string | undefined => {
  if (ts.isIdentifier(node)) return node.text
  return ts.isFunctionLike(node) ? `(${node.parameters.map(({ name }) => dottedName(name)).join(", ")})` : undefined
}

const toldIn = (file: string, text: string) => {
  const tree = parsePlain(file.replace(/(\.[mc]?ts)x?$/, ".d$1"), text)
  const told = remembering((_name: string): Told => ({ documentation: [], marks: [], hasAny: false }))
  const namesOf = (statement: ts.Statement) => isLinkList(statement) ? [] : (declaredBy(statement) ?? []).map(rootOf)
  for (const statement of tree.statements) {
    const comments = commentsWith(tree, "/**", { start: statement.pos, end: statement.end })
    for (const each of namesOf(statement).map(told)) {
      each.documentation.push(...comments.map((span) => wordsOfComment(slice(text, span))))
      forEachDescendant(statement, (node) => {
        const mark = markOf(node)
        if (mark) each.marks.push(mark)
        each.hasAny ||= node.kind === ts.SyntaxKind.AnyKeyword
      })
    }
  }
  const exports = outlineOfTree(tree).links.filter(({ isExport }) => isExport)
  return { told, names: new Set(tree.statements.flatMap(namesOf)), exports }
}

/** The marks of all that is `@internal` in a source file. */
const internalsIn = (file: string, text: string): Set<string> => {
  const tree = parsePlain(file, text, true)
  const marks = new Set<string>()
  forEachDescendant(tree, (node) => {
    if (ts.isSourceFile(node) || !ts.isInternalDeclaration(node, tree)) return
    const declared = ts.isVariableStatement(node) ? node.declarationList.declarations : [node as ts.Declaration]
    for (const each of declared) {
      // The overloads of a function share its name.
      const name = ts.getNameOfDeclaration(each)
      const known = [name ?? each, ...ts.isFunctionDeclaration(each) ? [each] : []]
      for (const mark of known.map(markOf)) if (mark) marks.add(mark)
    }
  })
  return marks
}

/** What is lost between two declaration files, by the name that it is about. */
const lossesBetween = (file: string, texts: [before: string, after: string], internals: () => ReadonlySet<string>) => {
  const [before, after] = [toldIn(file, texts[0]), toldIn(file, texts[1])]
  const lossOf = (name: string): string | undefined => {
    const [was, is] = [before.told(name), after.told(name)]
    // `stripInternal` misses the members of a type that is not written as an annotation. Those may go.
    const isMeant = (comment: string) => internals().size === 0 || !comment.includes("@internal")
    if (was.documentation.some((each) => !is.documentation.includes(each) && isMeant(each))) {
      return "would lose the documentation in its overloads"
    }
    // A name may be written more often than it was. An overload that is there once more is another.
    const fresh = added(was.marks, is.marks, String).filter((each) => each.startsWith("(") || !was.marks.includes(each))
    if (fresh.some((each) => internals().has(each))) return "would show what is `@internal`"
    return is.hasAny && before.names.has(name) && !was.hasAny ? "would have an `any`" : undefined
  }
  const unexported = before.exports.filter(({ target }) => !after.exports.some((each) => each.target === target))
  return new Map([
    ...Array.from(after.names, (name) => [name, lossOf(name)] as const),
    ...unexported.map(({ source }) => [source, "would lose an export"] as const)
  ])
}

export const inspectPublished = (session: Session, project: Project, { declarationsOf }: Emitter): Inspection => {
  const { outlineOf, textOf } = session.graph.index
  const internalsOf = remembering((file: string) =>
    configOf(project).options.stripInternal ? internalsIn(file, textOf(file)) : new Set<string>()
  )
  const harmsIn = (file: string, before: string, after: string): Array<Harm> =>
    Array.from(lossesBetween(file, [before, after], () => internalsOf(file))).flatMap(([name, loss]) => {
      const position = (statementsDeclaring(outlineOf(file), name).at(-1)?.end ?? 1) - 1
      return loss ? { file, position, length: 0, code: 0, messages: [loss], loss: `its declaration file ${loss}` } : []
    })
  const old = new Map<string, string>()
  return {
    outlineOf,
    textOf,
    newErrors: Effect.fnUntraced(function*(rewrites, files) {
      const now = yield* declarationsOf(project, rewrites, files)
      const unknown = files.filter((file) => !old.has(file))
      if (unknown.length > 0) {
        for (const [file, text] of yield* declarationsOf(project, [], unknown)) old.set(file, text)
      }
      return files.flatMap((file) =>
        old.get(file) === now.get(file) ? [] : harmsIn(file, old.get(file)!, now.get(file)!)
      )
    })
  }
}
