import { all } from "../probe/inquiry.ts"
import type { Shortcuts } from "../probe/shortcuts.ts"
import { withGuests, withProbeFiles } from "./batches.ts"
import { inExcerpts } from "./checks.ts"
import { tiedSites } from "./in-place.ts"
import { probeFilePath } from "./probe-file.ts"
import { initialState } from "./state.ts"
import { studyOf } from "./study.ts"

export const drafter: Shortcuts["drafter"] = (modules, fullTexts, takesGuests) => {
  const ownFiles = [...modules.values()].filter((each) => !takesGuests && studyOf(each).topLevel)
    .map(({ source }) => probeFilePath(source.path))
  const state = initialState(modules, fullTexts, ownFiles)
  return {
    ownFiles,
    *prepare() {
      // These probes are about declared types, and so must not be made in place themselves.
      state.tied.clear()
      yield* all(Array.from(modules, function*([file, module]) {
        state.tied.set(file, yield* tiedSites(file, studyOf(module).ties))
      }))
    },
    texts: state.texts,
    forQuestions: takesGuests ? withGuests(state) : withProbeFiles(state),
    errorsAfter: inExcerpts(state)
  }
}
