import * as Effect from "effect/Effect"
import { capitalize } from "effect/String"
import type * as Native from "typescript/async"
import { remembering } from "../../text/remembering.ts"
import type { FileError } from "../../workspace/errors.ts"
import type { Project } from "../../workspace/project.ts"
import type { Compilation, Compiler, Results } from "../compiler.ts"
import { compilerFault, configFault, configFor, configPath, isCausedByRoots, unknownApi } from "../config.ts"
import type { Diagnostic } from "../diagnostics.ts"
import type { Installation } from "../installation.ts"
import { answerer, type SyntaxNode } from "../queries.ts"
import { typeGraph } from "../type-graph.ts"
import type { NativeApi } from "./api.ts"
import { inThreads, mostThreads, threadCount } from "./threads.ts"

// TypeScript 7, through its API.

const isErrorIn = ({ native }: NativeApi) => ({ category }: Native.Diagnostic): boolean =>
  category === native.DiagnosticCategory.Error

const messagesOf = ({ messageChain = [], text }: Native.Diagnostic): Array<string> => [
  text,
  ...messageChain.flatMap(messagesOf)
]

const typeReader = (api: NativeApi, project: Native.Project) => {
  const { checker, program } = project
  // A tree crosses the process boundary whole, so it is fetched only for a query that needs a node, and only once.
  const tree = remembering((file: string): Promise<unknown> => program.getSourceFile(file))
  return answerer<Native.Type, Native.Signature>({
    checker,
    graph: typeGraph({
      checker,
      enums: api.native,
      follow: (type, link) => (type[`get${capitalize(link)}`] as () => never).call(type),
      fileOf: ({ declarations }: Native.Symbol) => declarations[0]?.path
    }),
    tree: (file) => tree(file) as Promise<SyntaxNode | undefined>,
    typeAt: (file, position) => checker.getTypeAtPosition(file, position),
    symbolAt: async (file, position) => {
      const named = await checker.getSymbolAtPosition(file, position)
      const symbol = named && named.flags & api.native.SymbolFlags.Alias ? await checker.getAliasedSymbol(named) : named
      return symbol &&
        {
          name: symbol.name,
          flags: symbol.flags,
          file: (symbol.valueDeclaration ?? symbol.declarations[0])?.path,
          declaredType: () => checker.getDeclaredTypeOfSymbol(symbol)
        }
    },
    // The type that an unresolved name declares is one more `any`, which `isErrorType` does not count.
    isErrorType: (type) =>
      type.isErrorType() ||
      !!(type.flags & api.native.TypeFlags.Any) && (type as Native.IntrinsicType).intrinsicName !== "any",
    print: (signature, at) => api.print(project, signature, at as never),
    declarationOf: async (signature) => await signature.declaration?.resolve(project),
    emit: async (file) =>
      "getDeclarationEmit" in program ? (await program.getDeclarationEmit([file])).outputFiles : undefined
  })
}

const diagnosticsOf = async (
  api: NativeApi,
  project: Native.Project,
  { check, declarations, isSyntaxOnly }: Compilation
) => {
  if (check.length === 0) return []
  const { program } = project
  const { composite, declaration } = program.getCompilerOptions()
  const found = await Promise.all([
    ...isSyntaxOnly ? [] : [api.semanticDiagnostics(project, check)],
    ...check.map((file) => program.getSyntacticDiagnostics(file)),
    ...declarations && (composite || declaration) ? check.map((file) => program.getDeclarationDiagnostics(file)) : []
  ])
  return found.flat()
    .filter((each) => isErrorIn(api)(each) && !isCausedByRoots(each.code))
    .map((each): Diagnostic => ({
      file: each.fileName ?? "",
      position: each.pos,
      length: each.end - each.pos,
      code: each.code,
      messages: messagesOf(each)
    }))
}

export const openNative = (project: Project, installation: Installation, api: NativeApi): Compiler => {
  // A `TypeError` comes from a method that is gone, or that takes other arguments.
  const fault = (cause: unknown) =>
    (cause instanceof TypeError ? unknownApi : compilerFault)(project, installation, cause)
  api.forget()
  const configs = Array.from({ length: mostThreads }, (_, thread) => configPath(project, thread))
  let last: Native.Project | undefined
  let configError: FileError | undefined

  const load = async (compilation: Compilation): Promise<Array<Native.Project>> => {
    const config = JSON.stringify(configFor(project, installation, compilation))
    const projects = await api.load(
      configs.slice(0, threadCount(compilation)),
      new Map([...compilation.texts, ...configs.map((file) => [file, config] as const)])
    )
    const error = last ? undefined : (await projects[0]!.program.getConfigFileParsingDiagnostics()).find(isErrorIn(api))
    last = projects[0]
    configError ??= error && configFault(project, installation, error.text)
    if (configError) throw configError
    return projects
  }

  const compile = async (compilation: Compilation): Promise<Results> => {
    const projects = await load(compilation)
    return inThreads(compilation, projects, async (thread, part) => {
      const [diagnostics, answers] = await Promise.all([
        diagnosticsOf(api, thread, part),
        Promise.all((part.queries ?? []).map(typeReader(api, thread)))
      ])
      return { diagnostics, answers }
    })
  }

  const checkAlive = Effect.suspend(() => {
    const ending = api.ending()
    return ending === undefined ? Effect.void : fault(`its process ended with ${ending}`)
  })
  const death = Effect.forever(Effect.andThen(checkAlive, Effect.sleep("100 millis")))
  const ask = <A>(request: () => Promise<A>) =>
    Effect.raceFirst(death, Effect.tryPromise({ try: () => api.busyWith(request), catch: fault }))

  return {
    takesGuests: Effect.succeed(false),
    compile: (compilation) => ask(() => compile(compilation)),
    loadedFiles: ask(async () => await last?.program.getSourceFileNames() ?? [])
  }
}
