import type { Texts } from "../compiler/compiler.ts"
import type { Module } from "../sites/module.ts"
import { remembering } from "../text/remembering.ts"
import { steadyDrafts } from "./module-drafts.ts"

/** The texts that the compiler is given during one session. */
export const initialState = (
  modules: ReadonlyMap<string, Module>,
  fullTexts: Texts,
  ownFiles: ReadonlyArray<string>
) => {
  const steadyDraftsOf = remembering(steadyDrafts)
  /** Sending a file's last text again saves the compiler from parsing it. Each of these has the file's own types. */
  const lastSent = new Map(ownFiles.map((file) => [file, "export {}"]))
  const texts = (): Map<string, string> => {
    for (const [file, module] of modules) {
      if (!lastSent.has(file)) lastSent.set(file, steadyDraftsOf(module)([], []).text)
    }
    return new Map([...fullTexts, ...lastSent])
  }
  /** By file, where the sites start whose probes have to stay in place. */
  const tied = new Map<string, ReadonlySet<number>>()
  return { tied, modules, fullTexts, lastSent, steadyDraftsOf, texts }
}

export type DraftState = ReturnType<typeof initialState>
