// The index: the outline of each file, read when it is first asked for, and kept until the file changes.
import * as Effect from "effect/Effect"
import type { ts } from "ts-morph"
import { remembering, untilChanged } from "../text/remembering.ts"
import * as disk from "../workspace/disk.ts"
import { peek } from "../workspace/source.ts"
import type { ModuleSummary, Outline } from "./outline.ts"
import { outlineOfTree, readOutline } from "./read-outline.ts"
import { quickSummaries } from "./records.ts"

/** Texts that stand in for files on disk. A file that is listed without one is not there. */
export type Overlay = ReadonlyMap<string, string | undefined>

export interface ModuleIndex {
  readonly overlay: Overlay
  readonly textOf: (file: string) => string
  readonly summaryOf: (file: string) => ModuleSummary
  readonly outlineOf: (file: string) => Outline
  /** Whether the file's text has one of the words. That only chooses the files to parse. */
  readonly has: (file: string, words: RegExp) => boolean
  /** Saves time before `summaryOf` is asked about many files. */
  readonly readAhead: (files: Iterable<string>) => Effect.Effect<void>
  /** Saves parsing a file again whose tree is at hand. */
  readonly noteTree: (file: string, tree: ts.SourceFile) => void
  readonly with: (overlay: Overlay) => ModuleIndex
}

/** What is known of one state of a file on disk. Its text is not kept. */
interface OnDisk {
  summary?: ModuleSummary
}

/** Gives a way to begin an index of the disk as it is then. All of these share what they have read. */
export const moduleIndexes = (): (overlay: Overlay) => ModuleIndex => {
  const stateOf = untilChanged((_file, _version: string | symbol): OnDisk => ({}))
  const slotOf = untilChanged((_file, _text: string): { outline?: Outline } => ({}))

  const indexWith = (overlay: Overlay, onDisk: (file: string) => OnDisk): ModuleIndex => {
    const textOf = (file: string) => overlay.has(file) ? overlay.get(file) ?? "" : peek(file)
    const outlineOf = remembering((file: string) => {
      const text = textOf(file)
      return slotOf(file, text).outline ??= readOutline(file, text)
    })
    const readSummary = (file: string): ModuleSummary => {
      const { declaresGlobals, imports, mayTake } = outlineOf(file)
      return { declaresGlobals, imports, mayTake }
    }
    return {
      overlay,
      textOf,
      outlineOf,
      summaryOf: (file) => overlay.has(file) ? readSummary(file) : onDisk(file).summary ??= readSummary(file),
      has: (file, words) => words.test(textOf(file)),
      readAhead: Effect.fnUntraced(function*(files) {
        const unknown = () => [...new Set(files)].filter((file) => !overlay.has(file) && !onDisk(file).summary)
        for (const [file, summary] of yield* quickSummaries(unknown())) onDisk(file).summary = summary
        for (const file of unknown()) {
          onDisk(file).summary = readSummary(file)
          // Lets Ctrl-C in.
          yield* Effect.yieldNow
        }
      }),
      noteTree: (file, tree) => void (slotOf(file, tree.text).outline ??= outlineOfTree(tree)),
      with: (more) => indexWith(new Map([...overlay, ...more]), onDisk)
    }
  }

  return (overlay) => indexWith(overlay, remembering((file: string) => stateOf(file, disk.versionOf(file))))
}
