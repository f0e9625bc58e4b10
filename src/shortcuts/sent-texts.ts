import type { Texts } from "../compiler/compiler.ts"
import type { Module } from "../sites/module.ts"
import { remembering } from "../text/remembering.ts"
import { steadyDrafts } from "./module-drafts.ts"

interface FileText {
  readonly file: string
  readonly text: string
}

/**
 * The texts that the compiler gets during one session. It parses a file again whenever the text differs, so a file that
 * a round does not need is sent as it was last time. Any draft will do for that, if it has the file's own types.
 */
export const sentTexts = (modules: ReadonlyMap<string, Module>, fullTexts: Texts, ownFiles: ReadonlyArray<string>) => {
  const steadyDraftsOf = remembering(steadyDrafts)
  const kept = new Map(ownFiles.map((file) => [file, "export {}"]))
  return {
    modules,
    fullTexts,
    steadyDraftsOf,
    /** Whether the compiler has had another text for the draft's file. */
    wouldReplace: ({ file, text }: FileText): boolean => kept.has(file) && kept.get(file) !== text,
    /** Has these drafts sent from now on. */
    keep: (drafts: ReadonlyArray<FileText>): void => drafts.forEach(({ file, text }) => kept.set(file, text)),
    /** The texts of all files, with these drafts for just this once. */
    with: (drafts: ReadonlyArray<FileText>): Map<string, string> => {
      for (const [file, module] of modules) if (!kept.has(file)) kept.set(file, steadyDraftsOf(module)([], []).text)
      return new Map([...fullTexts, ...kept, ...drafts.map(({ file, text }) => [file, text] as const)])
    }
  }
}

export type SentTexts = ReturnType<typeof sentTexts>
