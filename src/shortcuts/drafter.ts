import { paired } from "../probe/inquiry.ts"
import type { Shortcuts } from "../probe/shortcuts.ts"
import { type CanLeave, withGuests, withProbeFiles } from "./batches.ts"
import { inExcerpts } from "./checks.ts"
import { sitesThatStay } from "./in-place.ts"
import { probeFilePath } from "./probe-file.ts"
import { sentTexts } from "./sent-texts.ts"
import { syntaxFactsOf } from "./syntax-facts.ts"

export const drafter: Shortcuts["drafter"] = (modules, fullTexts, takesGuests) => {
  const ownFiles = [...modules.values()].filter((each) => !takesGuests && syntaxFactsOf(each).topLevel)
    .flatMap(({ source }) => [probeFilePath(source.path), probeFilePath(source.path, true)])
  const sent = sentTexts(modules, fullTexts, ownFiles)
  /** By file, the start of each site whose probes have to stay in their module. */
  let staying = new Map<string, ReadonlySet<number>>()
  const canLeave: CanLeave = (question) =>
    question.kind === "probe" && question.isTopLevel && !staying.get(question.file)?.has(question.span.start)
  return {
    ownFiles,
    *prepare() {
      staying = new Map(
        yield* paired(
          [...modules.keys()],
          (file) => sitesThatStay(file, syntaxFactsOf(modules.get(file)!).reasonsToStay)
        )
      )
    },
    texts: () => sent.with([]),
    forQuestions: takesGuests ? withGuests(sent, canLeave) : withProbeFiles(sent, canLeave),
    errorsAfter: inExcerpts(sent)
  }
}
