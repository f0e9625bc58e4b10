import * as Effect from "effect/Effect"
import type * as Native from "typescript/async"
import type { FileError } from "../../workspace/errors.ts"
import type { Project } from "../../workspace/projects.ts"
import { remembering } from "../../workspace/remembering.ts"
import { kill } from "../../workspace/subprocess.ts"
import type { Checker, Diagnostic, Examination, Results } from "../checker.ts"
import type { Compiler } from "../compiler.ts"
import { answerer, type SyntaxNode } from "../queries.ts"
import { compilerFault, configFault, configFor, configPath, isCausedByRoots } from "../session-config.ts"
import { loadNativeApi, type NativeApi } from "./api.ts"
import { inLanes, laneCount, mostLanes } from "./lanes.ts"

// TypeScript 7, through its API.

const errorCategory = 1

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
    tree: (file) => tree(file) as Promise<SyntaxNode | undefined>,
    typeAt: (file, position) => checker.getTypeAtPosition(file, position),
    symbolAt: async (file, position) => {
      const named = await checker.getSymbolAtPosition(file, position)
      const symbol = named && api.isAlias(named) ? await checker.getAliasedSymbol(named) : named
      return symbol &&
        {
          name: symbol.name,
          flags: symbol.flags,
          file: symbol.valueDeclaration?.path,
          declaredType: () => checker.getDeclaredTypeOfSymbol(symbol)
        }
    },
    print: (signature, at) => api.print(project, signature, at as never),
    declarationOf: async (signature) => await signature.declaration?.resolve(project) as SyntaxNode | undefined
  })
}

const diagnosticsOf = async (api: NativeApi, project: Native.Project, { check, declarations }: Examination) => {
  if (check.length === 0) return []
  const { program } = project
  const { composite, declaration } = program.getCompilerOptions()
  const found = await Promise.all([
    api.semanticDiagnostics(project, check),
    ...check.map((file) => program.getSyntacticDiagnostics(file)),
    ...declarations && (composite || declaration) ? check.map((file) => program.getDeclarationDiagnostics(file)) : []
  ])
  return found.flat()
    .filter(({ category, code }) => category === errorCategory && !isCausedByRoots(code))
    .map((each): Diagnostic => ({
      file: each.fileName ?? "",
      position: each.pos,
      code: each.code,
      messages: messagesOf(each)
    }))
}

export const openNativeChecker = Effect.fnUntraced(function*(project: Project, compiler: Compiler, folder: string) {
  const fault = (cause: unknown) => compilerFault(project, compiler, cause)
  const api = yield* Effect.acquireRelease(
    Effect.tryPromise({ try: () => loadNativeApi(folder, project.folder), catch: fault }),
    (each) => kill(each.process())
  )
  const configs = Array.from({ length: mostLanes }, (_, lane) => configPath(project, lane))
  let isFirst = true
  let configError: FileError | undefined

  const load = async (examination: Examination): Promise<Array<Native.Project>> => {
    const config = JSON.stringify(configFor(project, compiler, examination.roots))
    const projects = await api.load(
      configs.slice(0, laneCount(examination)),
      new Map([...examination.texts, ...configs.map((file) => [file, config] as const)])
    )
    const [error] = isFirst ? await projects[0]!.program.getConfigFileParsingDiagnostics() : []
    isFirst = false
    configError ??= error && configFault(project, compiler, error.text)
    if (configError) throw configError
    return projects
  }

  const examine = async (examination: Examination): Promise<Results> => {
    const projects = await load(examination)
    return inLanes(examination, projects, async (lane, part) => {
      const [diagnostics, answers] = await Promise.all([
        diagnosticsOf(api, lane, part),
        Promise.all((part.queries ?? []).map(typeReader(api, lane)))
      ])
      return { diagnostics, answers }
    })
  }

  const death = Effect.gen(function*() {
    while (true) {
      yield* Effect.sleep("100 millis")
      const ending = api.process()?.signalCode ?? api.process()?.exitCode
      if (ending !== null && ending !== undefined) return yield* fault(`its process ended with ${ending}`)
    }
  })

  return {
    examine: (examination) =>
      Effect.raceFirst(Effect.tryPromise({ try: () => examine(examination), catch: fault }), death)
  } satisfies Checker
})
