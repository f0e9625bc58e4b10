import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import type { Compiler, Texts } from "../compiler/compiler.ts"
import { bundled } from "../compiler/installation.ts"
import type { Answers, Query } from "../compiler/queries.ts"
import { builtOutputOf } from "../modules/built-output.ts"
import type { Session } from "../probe/session.ts"
import { editsOf, type Rewrite } from "../rewrite/rewrite.ts"
import { applyEdits, characterAt } from "../text/edit.ts"
import { oncePer } from "../text/remembering.ts"
import * as disk from "../workspace/disk.ts"
import type { FileError } from "../workspace/errors.ts"
import { logTime } from "../workspace/log.ts"
import { configOf, type Project, projectOf, projectPath } from "../workspace/project.ts"
import { emitsDeclarations, type Tsconfig } from "../workspace/tsconfig.ts"
import type { Surroundings } from "./breakage.ts"
import { referencedBy } from "./builds.ts"

// Emits declaration files in memory. A project that imports built output gets those in place of the ones on disk.

/** The texts of the session, with the rewrites made. */
export const textsWith = ({ graph, texts }: Session, rewrites: ReadonlyArray<Rewrite>): Texts =>
  new Map([
    ...texts,
    ...Array.from(editsOf(rewrites), ([file, edits]) => [file, applyEdits(graph.index.textOf(file), edits)] as const)
  ])

export interface Emitter {
  /** The projects whose built output one imports. */
  readonly suppliersOf: (project: Project) => ReadonlyArray<Tsconfig>
  /** The texts with which a project is compiled once the rewrites are made, and its suppliers built. */
  readonly textsFor: (project: Project, rewrites: ReadonlyArray<Rewrite>) => Effect.Effect<Texts, FileError>
  /** The declaration file of each of the `files`, with the rewrites made. */
  readonly declarationsOf: (
    project: Project,
    rewrites: ReadonlyArray<Rewrite>,
    files: ReadonlyArray<string>
  ) => Effect.Effect<Texts, FileError>
}

/** Only the declarations of the `stale` files are emitted for other projects, and those that are not on disk. */
export const emitterFor = (session: Session, surroundings: Surroundings, stale: ReadonlySet<string>): Emitter => {
  const { compilerFor, project: own, repository } = surroundings
  const isOwn = (project: Project) => projectPath(project) === projectPath(own)

  const suppliersOf = (project: Project): Array<Tsconfig> => {
    if (isOwn(project)) return []
    const config = configOf(project)
    const referenced = referencedBy(repository, config)
    const loaded = repository.loadedBy(config)
    // Of two tsconfigs with one `outDir`, one is often only for editors.
    const reallyEmits = ({ options }: Tsconfig) => Number(emitsDeclarations(options) && !options.noEmit)
    const candidates = repository.configsAround(own.folder).toSorted((a, b) => reallyEmits(b) - reallyEmits(a))
      .filter((each) => each !== config && !referenced.includes(each))
    return Arr.dedupe([...loaded].flatMap((file) => candidates.find((each) => builtOutputOf(each).has(file)) ?? []))
  }

  const emit = Effect.fnUntraced(function*(project: Project, texts: Texts, files: ReadonlyArray<string>) {
    const roots = Arr.union(isOwn(project) ? session.roots : configOf(project).files, files)
    const queries = files.map((file): Query => ({ kind: "declarations", file, span: characterAt(0) }))
    const ask = (compiler: Compiler) =>
      Effect.map(
        logTime(`declarations of ${files.length} files`, compiler.compile({ roots, texts, check: [], queries })),
        ({ answers }) => answers as ReadonlyArray<Answers["declarations"]>
      )
    const first = yield* ask(isOwn(project) ? session.compiler : yield* compilerFor(project))
    // TypeScript 7.0 cannot emit in memory.
    const answers = first.includes(undefined) ? yield* ask(yield* compilerFor(project, bundled)) : first
    return new Map(files.map((file, index) => [file, answers[index] ?? ""]))
  }, Effect.scoped)

  let count = 0
  const numberOf = oncePer((_owner: Rewrite) => `${count++}`)
  const emitted = new Map<string, Texts>()

  /** `importers` are the projects that wait for this one. Packages may import each other's output in a circle. */
  const declarationsOf = Effect.fnUntraced(function*(
    project: Project,
    rewrites: ReadonlyArray<Rewrite>,
    files: ReadonlyArray<string>,
    importers: ReadonlyArray<string> = []
  ): Effect.fn.Return<Texts, FileError> {
    const key = JSON.stringify([projectPath(project), files, rewrites.map(numberOf)])
    if (!emitted.has(key)) emitted.set(key, yield* emit(project, yield* textsFor(project, rewrites, importers), files))
    return emitted.get(key)!
  })

  const textsFor = Effect.fnUntraced(function*(
    project: Project,
    rewrites: ReadonlyArray<Rewrite>,
    importers: ReadonlyArray<string> = []
  ): Effect.fn.Return<Texts, FileError> {
    const texts = new Map(textsWith(session, rewrites))
    for (const supplier of suppliersOf(project).filter(({ path }) => !importers.includes(path))) {
      const outputs = [...builtOutputOf(supplier)]
      if (!outputs.some(([, source]) => stale.has(source))) continue
      const wanted = outputs.filter(([output, source]) => stale.has(source) || !disk.exists(output))
      const sources = wanted.map(([, source]) => source)
      const fresh = yield* declarationsOf(projectOf(supplier), rewrites, sources, [...importers, projectPath(project)])
      for (const [output, source] of wanted) texts.set(output, fresh.get(source)!)
    }
    return texts
  })

  return { suppliersOf, textsFor, declarationsOf }
}
