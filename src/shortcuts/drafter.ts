import { paired } from "../probe/inquiry.ts"
import type { Shortcuts } from "../probe/shortcuts.ts"
import { type CanLeave, withGuests, withProbeFiles } from "./batches.ts"
import { inExcerpts } from "./checks.ts"
import { tiedSites } from "./in-place.ts"
import { probeFilePath } from "./probe-file.ts"
import { sentTexts } from "./sent-texts.ts"
import { studyOf } from "./study.ts"

export const drafter: Shortcuts["drafter"] = (modules, fullTexts, takesGuests) => {
  const ownFiles = [...modules.values()].filter((each) => !takesGuests && studyOf(each).topLevel)
    .map(({ source }) => probeFilePath(source.path))
  const sent = sentTexts(modules, fullTexts, ownFiles)
  /** By file, the start of each site whose probes have to stay in their module. */
  let tied = new Map<string, ReadonlySet<number>>()
  const canLeave: CanLeave = (question) =>
    question.kind === "probe" && question.isTopLevel && !tied.get(question.file)?.has(question.span.start)
  return {
    ownFiles,
    *prepare() {
      tied = new Map(yield* paired([...modules.keys()], (file) => tiedSites(file, studyOf(modules.get(file)!).ties)))
    },
    texts: () => sent.with([]),
    forQuestions: takesGuests ? withGuests(sent, canLeave) : withProbeFiles(sent, canLeave),
    errorsAfter: inExcerpts(sent)
  }
}
