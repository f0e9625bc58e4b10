// From a file's syntax tree to what the index knows of it.
import { ts } from "ts-morph"
import { isJavaScript, parsePlain, syntaxErrors } from "../syntax/parse.ts"
import { forEachDescendant } from "../syntax/traverse.ts"
import { isCode, isSourceFile } from "../workspace/files.ts"
import {
  everything,
  exportOfEverything,
  inlineImport,
  isLinkList,
  linksOf,
  namelessImport,
  specifierOf
} from "./links.ts"
import { rootOf, withoutOwners } from "./names.ts"
import type { Link, Outline, Statement } from "./outline.ts"
import { readStatement } from "./read-statement.ts"

/** JavaScript has types in its comments, which a walk of the tree passes by. */
const importsInComments = (tree: ts.SourceFile): Array<Link> => {
  const links: Array<Link> = []
  forEachDescendant(tree, (node) => {
    for (const comment of (node as { readonly jsDoc?: ReadonlyArray<ts.Node> }).jsDoc ?? []) {
      forEachDescendant(comment, (each) => void links.push(...[inlineImport(each) ?? []].flat()))
    }
  })
  return links
}

/** Where the parser cannot follow an import, such as `import source a from "a"`, the path is left over as a statement. */
const leftOverImports = ({ statements }: ts.SourceFile): Array<Link> =>
  statements.flatMap((each) =>
    ts.isExpressionStatement(each) && ts.isStringLiteral(each.expression)
      ? namelessImport(each.expression.text, each.end)
      : []
  )

/** One statement that uses all that the file imports, and declares all that it exports. */
const wholeFile = (end: number, links: ReadonlyArray<Link>): Statement => {
  const uses = new Set(links.filter(({ isExport }) => !isExport).map(({ target }) => target))
  const nothingMore = { narrows: [], looksLikeSite: false, calls: [], copies: [] }
  return { start: 0, end, declares: [everything], uses, shows: uses, ...nothingMore }
}

const isCommonJs = ({ fileName }: ts.SourceFile, statements: ReadonlyArray<Statement>): boolean =>
  isJavaScript(fileName) &&
  statements.some(({ uses }) => [...uses].some((name) => ["require", "module", "exports"].includes(rootOf(name))))

const specifiersIn = (tree: ts.SourceFile, links: ReadonlyArray<Link>): Array<string> => {
  const named = tree.statements.flatMap((each) => {
    if (isLinkList(each)) return specifierOf(each) ?? []
    return ts.isModuleDeclaration(each) && ts.isStringLiteral(each.name) ? each.name.text : []
  })
  const referenced = tree.referencedFiles.map(({ fileName }) => `./${fileName}`)
  return [...new Set([...named, ...links.flatMap(({ from }) => from ?? []), ...referenced])]
}

const namesTaken = (links: ReadonlyArray<Link>, statements: ReadonlyArray<Statement>): Array<string> => {
  const imported = new Set(links.filter(({ isExport }) => !isExport).map(({ target }) => target))
  const copied = statements.flatMap(({ copies }) => copies).filter((name) => imported.has(rootOf(name)))
  const renamed = links.flatMap(({ source, target }) => source && source !== target ? source : [])
  return [...new Set([...copied, ...renamed].map(withoutOwners))]
}

export const outlineOfTree = (tree: ts.SourceFile): Outline => {
  const file = { links: tree.statements.flatMap(linksOf), aliases: [] }
  const own = tree.statements.filter((each) => !isLinkList(each)).map((each) => readStatement(each, file))
  const isScript = !ts.isExternalModule(tree) && !isCommonJs(tree, own)
  const statements = isScript ? own.map((each) => ({ ...each, declares: undefined })) : own
  const isBroken = syntaxErrors(tree).length > 0
  if (isJavaScript(tree.fileName)) file.links.push(...importsInComments(tree))
  if (isBroken) file.links.push(...leftOverImports(tree))
  // The statements do not tell all. A declaration file, for one, exports without saying so.
  const isOpaque = isBroken || !isSourceFile(tree.fileName)
  const references = [tree.referencedFiles, tree.typeReferenceDirectives, tree.libReferenceDirectives].flat()
  return {
    imports: specifiersIn(tree, file.links),
    declaresGlobals: references.length > 0 || statements.some(({ declares }) => !declares),
    mayTake: namesTaken(file.links, statements),
    aliases: file.aliases,
    links: isOpaque ? [...file.links, exportOfEverything] : file.links,
    statements: isOpaque ? [...statements, wholeFile(tree.end, file.links)] : statements
  }
}

/** For a file without a tree, which may export anything. */
const outlineWithout = (imports: ReadonlyArray<string>): Outline => {
  const links = imports.map(namelessImport)
  return {
    imports,
    declaresGlobals: false,
    mayTake: [],
    aliases: [],
    links: [...links, exportOfEverything],
    statements: [wholeFile(0, links)]
  }
}

export const readOutline = (file: string, text: string): Outline => {
  if (!isCode(file)) return outlineWithout([])
  try {
    return outlineOfTree(parsePlain(file, text))
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
    // It nests too deeply for the parser, which the scanner does not mind.
    return outlineWithout(ts.preProcessFile(text, true, true).importedFiles.map(({ fileName }) => fileName))
  }
}
