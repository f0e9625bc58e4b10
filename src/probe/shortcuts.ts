import type * as Effect from "effect/Effect"
import type { CallExpression, SourceFile } from "ts-morph"
import type { Compilation, Texts } from "../compiler/compiler.ts"
import type { Diagnostic } from "../compiler/diagnostics.ts"
import type { ModuleGraph } from "../modules/graph.ts"
import { type EditsByFile, editsOf, type Rewrite } from "../rewrite/rewrite.ts"
import type { Module } from "../sites/module.ts"
import type { Site } from "../sites/site.ts"
import { applyEdits } from "../text/edit.ts"
import type { Signature } from "../types/signature.ts"
import type { FileError } from "../workspace/errors.ts"
import { type Draft, draftModule } from "./draft.ts"
import { type Inquiry, known, type Question } from "./inquiry.ts"

/** All the ways in which a run may do less work. Each implementation must give the results of `noShortcuts`. */
export interface Shortcuts {
  /** Sees each module while its syntax tree is at hand. */
  readonly noteSyntax: (module: Module, tree: SourceFile, calls: ReadonlyArray<CallExpression>) => void
  /** The files of a project that the compiler has to load beside the `loaded` ones and their imports. */
  readonly rootsAmong: (
    graph: ModuleGraph,
    files: ReadonlyArray<string>,
    loaded: ReadonlySet<string>
  ) => ReadonlyArray<string>
  /** Whether a search for words chooses the files that are parsed. */
  readonly searchesWords: boolean
  /** Whether the body is sure to compile with this `Impl`, and so needs no probe. */
  readonly isObvious: (site: Site, impl: Signature) => boolean
  /** Whether a pass of `--fix` takes over the answers that the fixes of the pass before cannot have changed. */
  readonly keepsAnswers: boolean
  /** Whether a question that has been answered is not asked again, and a file's old errors only once it shows some. */
  readonly asksSparingly: boolean
  /** Whether signatures that differ only in names and layout are taken for the same, without asking the compiler. */
  readonly trustsFingerprints: boolean
  readonly drafter: (modules: ReadonlyMap<string, Module>, texts: Texts, takesGuests: boolean) => Drafter
}

/** Has the compiler check some files. */
export type Check = (
  compilation: Pick<Compilation, "texts" | "check" | "focus">
) => Effect.Effect<ReadonlyArray<Diagnostic>, FileError>

/** Drafts that are compiled together, and the texts of all files for that. */
export interface Batch extends Pick<Compilation, "texts" | "isTemporary"> {
  readonly drafts: ReadonlyArray<Draft>
}

/** Chooses the texts that the compiler gets during one session. */
export interface Drafter {
  /** Files of its own making, which have to be among the roots. */
  readonly ownFiles: ReadonlyArray<string>
  /** Its own questions, to be asked before any about a body. */
  readonly prepare: () => Inquiry<void>
  /** A text for each file, with the types that it had when the session began. */
  readonly texts: () => Texts
  /** What answers the questions about each module, once the `edits` are made. */
  readonly forQuestions: (
    questions: ReadonlyMap<Module, ReadonlyArray<Question>>,
    edits: EditsByFile
  ) => ReadonlyArray<Batch>
  /** The errors of `files` once the rewrites are made, at their positions in the new text. */
  readonly errorsAfter: (
    check: Check,
    rewrites: ReadonlyArray<Rewrite>,
    files: ReadonlyArray<string>
  ) => ReturnType<Check>
}

/** The compiler gets the whole project, and checks whole files. */
export const noShortcuts: Shortcuts = {
  noteSyntax: () => {},
  rootsAmong: (_, files) => files,
  searchesWords: false,
  isObvious: () => false,
  keepsAnswers: false,
  asksSparingly: false,
  trustsFingerprints: false,
  drafter: (_, texts) => ({
    ownFiles: [],
    prepare: () => known(undefined),
    texts: () => texts,
    forQuestions: (questions, edits) => {
      const drafts = Array.from(
        questions,
        ([module, own]) => draftModule(module, own, edits.get(module.source.path) ?? [])
      )
      return [{ drafts, texts: new Map([...texts, ...drafts.map(({ file, text }) => [file, text] as const)]) }]
    },
    errorsAfter: (check, rewrites, files) => {
      const edits = editsOf(rewrites)
      const rewritten = Array.from(texts, ([file, text]) => [file, applyEdits(text, edits.get(file) ?? [])] as const)
      return check({ texts: new Map(rewritten), check: files })
    }
  })
}
