import * as Arr from "effect/Array"
import * as Result from "effect/Result"
import type { Examined } from "../project/examine.ts"
import type { Job } from "../project/job.ts"
import { newComment, withRules } from "../rewrite/ignore-comments.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"
import { type AuditedSite, heardFindings } from "../rules/audit.ts"
import type { CommentFinding } from "../rules/unused-ignore/rule.ts"
import type { CommentPlace } from "../sites/directives.ts"
import { type Module, readModule } from "../sites/module.ts"
import { applyEdits, type Edit } from "../text/edit.ts"

// The last changes of a run: `--add-ignores` writes ignore comments. It and `--fix` remove those that silence nothing.

/**
 * A rule to be silenced. `index` counts the calls and redeclarations of the file, since positions move with the
 * rewrites.
 */
interface Addition {
  readonly file: string
  readonly index: number
  readonly rule: string
}

const placesIn = ({ calls, redeclarations }: Module): Array<CommentPlace> =>
  [...calls, ...redeclarations].map(({ commentPlace }) => commentPlace)

/** A redeclaration's finding is silenced above the redeclaration, unless only the site's file was asked for. */
const additionsFor = (job: Job, modules: ReadonlyMap<string, Module>, audited: AuditedSite): Array<Addition> =>
  heardFindings(audited).flatMap((each) => each.standsFor ?? each).map(({ redeclaration, rule }) => {
    const { commentPlace, file } = redeclaration && job.selected.has(redeclaration.file) ? redeclaration : audited.site
    return { file, rule, index: placesIn(modules.get(file)!).indexOf(commentPlace) }
  })

/** `before` is the module as it was examined, and `after` has the same calls and comments, with the rewrites made. */
const editsIn = (
  before: Module,
  after: Module,
  additions: ReadonlyArray<Addition>,
  removals: ReadonlyArray<CommentFinding>
): Array<Edit> => {
  const { text } = after.source
  const places = placesIn(after)
  const rulesWhere = (isHere: (place: CommentPlace) => boolean) =>
    Arr.dedupe(additions.filter(({ index }) => isHere(places[index]!)).map(({ rule }) => rule))
  const changed = after.ignoreComments.flatMap((comment, index) => {
    const kept = removals.find((each) => each.comment === before.ignoreComments[index])?.kept
    const added = rulesWhere(({ existing }) => existing === comment)
    return kept || added.length > 0 ? withRules(text, comment, Arr.union(kept ?? comment.rules, added)) : []
  })
  const fresh = Arr.dedupeWith(additions.map(({ index }) => places[index]!), (a, b) => a.start === b.start)
    .filter(({ existing }) => !existing)
    .map((place) => newComment(text, place, rulesWhere(({ start }) => start === place.start)))
  return [...changed, ...fresh]
}

/** The edits, of the texts as they are with the `rewrites` made. */
export const commentEdits = (
  job: Job,
  { session: { modules } }: Examined,
  sites: ReadonlyArray<AuditedSite>,
  aboutComments: ReadonlyArray<CommentFinding>,
  rewrites: EditsByFile
): EditsByFile => {
  const additions = job.addIgnores ? sites.flatMap((each) => additionsFor(job, modules, each)) : []
  const removals = aboutComments.flatMap((each) => {
    const kept = job.addIgnores ? each.accepted : job.fix === "none" ? undefined : each.kept
    return kept ? { ...each, kept } : []
  })
  const files = Arr.dedupe([...additions, ...removals.map(({ at }) => at)].map(({ file }) => file))
  return new Map(files.map((file) => {
    const before = modules.get(file)!
    const text = applyEdits(before.source.text, rewrites.get(file) ?? [])
    const after = Result.getOrThrow(readModule({ ...before.source, text }, job.names))
    return [file, editsIn(before, after, additions.filter((each) => each.file === file), removals)]
  }))
}
