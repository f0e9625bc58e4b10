import { all } from "../probe/inquiry.ts"
import type { Shortcuts } from "../probe/shortcuts.ts"
import { inExcerpts } from "./checks.ts"
import { deskFor } from "./desk.ts"
import { tiedSites } from "./in-place.ts"
import { withGuests, withProbeFiles } from "./looks.ts"
import { outlineOf } from "./outline.ts"
import { probeFilePath } from "./probe-file.ts"

export const drafter: Shortcuts["drafter"] = (modules, fullTexts, { takesGuests }) => {
  const ownFiles = [...modules.values()].filter((each) => !takesGuests && outlineOf(each).topLevel)
    .map(({ source }) => probeFilePath(source.path))
  const desk = deskFor(modules, fullTexts, ownFiles)
  return {
    ownFiles,
    *prepare() {
      // These probes are about declared types, and so must not be made in place themselves.
      desk.tied.clear()
      yield* all(Array.from(modules, function*([file, module]) {
        desk.tied.set(file, yield* tiedSites(file, outlineOf(module).ties))
      }))
    },
    texts: desk.texts,
    forQuestions: takesGuests ? withGuests(desk) : withProbeFiles(desk),
    errorsAfter: inExcerpts(desk)
  }
}
