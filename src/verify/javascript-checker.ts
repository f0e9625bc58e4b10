import { getLibFiles, libFolderInMemoryPath } from "@ts-morph/common"
import * as Effect from "effect/Effect"
import { createRequire } from "node:module"
import * as path from "node:path"
import { ts as bundled } from "ts-morph"
import { tooDeep } from "../sites/module.ts"
import { FileError } from "../workspace/errors.ts"
import type { Project } from "../workspace/projects.ts"
import { changedFiles, type Checker, type Diagnostic, type Examination, hasFileIn } from "./checker.ts"
import type { Compiler } from "./compiler.ts"
import { answerer, nodeAt, printFlags, type SyntaxNode } from "./queries.ts"
import { compilerFault, configFault, configFor, configPath, isCausedByRoots } from "./session-config.ts"

// TypeScript 5 and 6, in this process. Their API is that of the compiler inside ts-morph, whose types describe it.
type TypeScript = typeof bundled

const guardingDepth = <A>(file: string, work: () => A): A => {
  try {
    return work()
  } catch (error) {
    throw error instanceof RangeError ? new FileError({ path: file, message: tooDeep }) : error
  }
}

/** A host that parses each text once, for all the programs of a session. */
const makeHost = (ts: TypeScript, options: bundled.CompilerOptions, texts: () => Examination["texts"]) => {
  const base = ts.createCompilerHost(options)
  // ts-morph ships its library files as strings.
  const libraries = new Map(
    ts === bundled ? getLibFiles().map(({ fileName, text }) => [`${libFolderInMemoryPath}/${fileName}`, text]) : []
  )
  const parsed = new Map<string, { readonly text: string | undefined; readonly tree: bundled.SourceFile }>()
  const inMemory = (file: string) => texts().get(file) ?? libraries.get(file)
  const host: bundled.CompilerHost & { useSourceOfProjectReferenceRedirect(): boolean } = {
    ...base,
    ...ts === bundled && {
      getDefaultLibLocation: () => libFolderInMemoryPath,
      getDefaultLibFileName: () => `${libFolderInMemoryPath}/${ts.getDefaultLibFileName(options)}`
    },
    // As `tsc` does. Before 5.3 there is no such mode.
    ...ts.JSDocParsingMode && { jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors },
    // As editors do: a referenced project is read from its source, so it need not be built.
    useSourceOfProjectReferenceRedirect: () => true,
    fileExists: (file) => inMemory(file) !== undefined || base.fileExists(file),
    directoryExists: (folder) => base.directoryExists!(folder) || hasFileIn(texts(), folder),
    getSourceFile: (file, parseOptions) => {
      const text = inMemory(file)
      const known = parsed.get(file)
      if (known && (known.text === text || known.tree.text === text)) return known.tree
      const content = text ?? base.readFile(file)
      if (content === undefined) return undefined
      const tree = guardingDepth(file, () => ts.createSourceFile(file, content, parseOptions))
      parsed.set(file, { text, tree })
      return tree
    }
  }
  return host
}

const typeReader = (ts: TypeScript, program: bundled.Program) => {
  const checker = program.getTypeChecker()
  const tree = (file: string) => program.getSourceFile(file) as SyntaxNode | undefined
  const nameAt = (file: string, start: number) => nodeAt(tree(file)!, { start, end: start + 1 }) as bundled.Node
  const behindImports = (symbol: bundled.Symbol | undefined) =>
    symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
  // Asked for the member of a namespace, the checker would work out its type along the way.
  const symbolOf = (node: bundled.Node) => {
    const { parent } = node
    const owner = ts.isPropertyAccessExpression(parent) && parent.name === node
      ? behindImports(checker.getSymbolAtLocation(parent.expression))
      : undefined
    return owner && owner.flags & ts.SymbolFlags.Module
      ? checker.tryGetMemberInModuleExports(node.getText(), owner)
      : checker.getSymbolAtLocation(node)
  }
  return answerer<bundled.Type, bundled.Signature>({
    checker,
    tree,
    typeAt: (file, position) => guardingDepth(file, () => checker.getTypeAtLocation(nameAt(file, position))),
    symbolAt: (file, position) => {
      const named = symbolOf(nameAt(file, position))
      const symbol = behindImports(named)
      return symbol &&
        {
          name: symbol.name,
          flags: symbol.flags,
          file: symbol.valueDeclaration?.getSourceFile().fileName,
          declaredType: () => checker.getDeclaredTypeOfSymbol(symbol)
        }
    },
    // TypeScript 5 leaves the extension off a path that it prints, and then cannot resolve that path in a probe.
    print: (signature, at) =>
      checker.signatureToString(signature, at as bundled.Node | undefined, printFlags).replace(
        /(?<=import\("(?:\w:)?\/[^"]*)(?<!\.[mc]?[jt]sx?)"/g,
        ".js\""
      ),
    declarationOf: (signature) => signature.declaration as SyntaxNode | undefined
  })
}

/** Since 5.6, editors can have just some statements checked. Earlier versions ignore the argument, and check all. */
interface PartlyCheckable {
  getSemanticDiagnostics(
    tree: bundled.SourceFile,
    token: undefined,
    only?: Array<bundled.Statement>
  ): ReadonlyArray<bundled.Diagnostic>
}

const diagnosticsOf = (
  ts: TypeScript,
  program: bundled.Program,
  file: string,
  { declarations, focus }: Examination
) => {
  const tree = program.getSourceFile(file)
  if (!tree) throw new FileError({ path: file, message: "is not loaded by the compiler, so it cannot be checked" })
  const positions = focus?.(file)
  const statements = positions &&
    tree.statements.filter(({ end, pos }) => positions.some((at) => pos <= at && at < end))
  const { composite, declaration } = program.getCompilerOptions()
  return guardingDepth(file, () => [
    ...program.getSyntacticDiagnostics(tree),
    ...(program as PartlyCheckable).getSemanticDiagnostics(tree, undefined, statements),
    ...declarations && (composite || declaration) ? program.getDeclarationDiagnostics(tree) : []
  ])
    .filter(({ category, code }) => category === ts.DiagnosticCategory.Error && !isCausedByRoots(code))
    .map(({ code, messageText, start }): Diagnostic => ({
      file,
      position: start ?? 0,
      code,
      messages: ts.flattenDiagnosticMessageText(messageText, "\n").split("\n").map((line) => line.trim())
    }))
}

export const openJavaScriptChecker = Effect.fnUntraced(function*(project: Project, compiler: Compiler) {
  const attempt = <A>(work: () => A) =>
    Effect.try({ try: work, catch: (cause) => compilerFault(project, compiler, cause) })
  const ts = yield* attempt((): TypeScript =>
    compiler.folder ? createRequire(import.meta.url)(compiler.folder) : bundled
  )
  const file = configPath(project)
  const config = yield* attempt(() =>
    ts.parseJsonConfigFileContent(configFor(project, compiler, [file]), ts.sys, path.dirname(file), undefined, file)
  )
  const [fault] = config.errors
  if (fault) return yield* configFault(project, compiler, ts.flattenDiagnosticMessageText(fault.messageText, " "))

  let texts: Examination["texts"] = new Map()
  let program: bundled.Program | undefined
  const host = makeHost(ts, config.options, () => texts)

  const programFor = (next: Examination): bundled.Program => {
    const isSame = changedFiles(texts, next.texts).length === 0 &&
      program?.getRootFileNames().join("\n") === next.roots.join("\n")
    texts = next.texts
    if (program && isSame) return program
    program = ts.createProgram({
      rootNames: next.roots,
      options: config.options,
      projectReferences: config.projectReferences ?? [],
      host,
      ...program && { oldProgram: program }
    })
    return program
  }

  const examine = Effect.fnUntraced(function*(examination: Examination) {
    const current = yield* attempt(() => programFor(examination))
    const diagnostics: Array<Diagnostic> = []
    for (const each of examination.check) {
      diagnostics.push(...yield* attempt(() => diagnosticsOf(ts, current, each, examination)))
      // Lets Ctrl-C in between files.
      yield* Effect.yieldNow
    }
    const answers = yield* Effect.tryPromise({
      try: async () => examination.queries?.length ? Promise.all(examination.queries.map(typeReader(ts, current))) : [],
      catch: (cause) => compilerFault(project, compiler, cause)
    })
    return { diagnostics, answers }
  }, Effect.tapError(() => Effect.sync(() => program = undefined)))

  return { isParallel: false, examine } satisfies Checker
})
