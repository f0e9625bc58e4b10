import * as Effect from "effect/Effect"
import { modulesOfProject } from "../confirm/modules.ts"
import { usesAny } from "../discovery/originals.ts"
import { configOf } from "../modules/dependents.ts"
import { originFinder } from "../modules/links.ts"
import type { Statement } from "../modules/outline.ts"
import type { Project } from "../modules/owners.ts"
import { affectedBy, differencesOf } from "../modules/trace.ts"
import { all } from "../probe/inquiry.ts"
import { inquire } from "../probe/rounds.ts"
import type { Session } from "../probe/session.ts"
import type { Job } from "../project/job.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"
import { contains, insert, positionBefore, type Span } from "../text/edit.ts"
import { calleesOf, type Decided } from "../verdict/inherited-faults.ts"
import { isMismatch } from "../verdict/verdict.ts"

// Which of the sites and copies in the loaded files a run reports, and which others it has to judge for their sake.

/**
 * A site can inherit a fault from one that it calls. So where only some sites are examined, their callers and callees may
 * have to be judged too. These are their statements, by file.
 */
export type Relatives = ReadonlyMap<string, ReadonlyArray<Span>>

/** A site, a copy or a comment. */
type Place = { readonly file: string } & ({ readonly span: Span } | { readonly nameSpan: Span })

const startOf = (place: Place): number => "span" in place ? place.span.start : place.nameSpan.start

export const selection = ({ scope, selected }: Job, fixed: EditsByFile, relatives: Relatives) => {
  const isInScope = (place: Place, part: "examined" | "needed") => {
    const position = positionBefore(fixed.get(place.file) ?? [], startOf(place))
    return !!scope!.get(place.file)?.[part].some((each) => contains(each, position))
  }
  const isRelative = (place: Place) => !!relatives.get(place.file)?.some((each) => contains(each, startOf(place)))
  return {
    isRelative,
    isSelected: (place: Place) => selected.has(place.file) && (!scope || isInScope(place, "examined")),
    isLoaded: (place: Place) =>
      !scope || isInScope(place, "examined") || isInScope(place, "needed") || isRelative(place)
  }
}

/** The `known` relatives and the further ones of these sites, or just the former if there are none. */
export const relativesOf = Effect.fnUntraced(
  function*(
    job: Job,
    project: Project,
    session: Session,
    fixed: EditsByFile,
    decided: ReadonlyArray<Decided>,
    known: Relatives
  ) {
    const config = configOf(project)
    const modules = modulesOfProject(config, session.outlineOf)
    const wrong = decided.filter(({ verdict }) => isMismatch(verdict.doubt)).map(({ site }) => site)
    const callers = wrong.flatMap((
      { file, span }
    ) => [...affectedBy(modules, differencesOf(modules, new Map([[file, [insert(span.start, "")]]]))).statements])
    const stale = decided.filter(({ verdict }) => verdict.stale).map(({ site }) => site)
    const originsOf = originFinder((file) => modules.outlineOf(file).links, modules.resolve)
    /** The statements that declare a name, and those of the sites that it is a copy of. */
    const declaring = (file: string, name: string, followsCopies: boolean): Array<[string, Array<Statement>]> => {
      const own = config.files.has(file)
        ? modules.outlineOf(file).statements.filter((each) => each.declares?.includes(name))
        : []
      const originals = followsCopies
        ? own.flatMap(({ copies }) => copies).flatMap((each) => originsOf(file, each))
        : []
      return [[file, own], ...originals.flatMap((each) => declaring(each.file, each.name, false))]
    }
    const callees = (yield* inquire(session, all(stale.map(calleesOf)))).flat()
      .flatMap(({ file, name }) => declaring(file, name, true))

    const { isRelative, isSelected } = selection(job, fixed, known)
    const relatives = new Map(known)
    let hasGrown = false
    for (const [file, statements] of [...callers, ...callees]) {
      if (!job.selected.has(file) || !job.mentioning.has(file) || job.unusable.has(file)) continue
      const fresh = statements.filter((span) => {
        const place = { file, span: { start: span.end - 1, end: span.end } }
        return usesAny(span, job.names) && !isRelative(place) && !isSelected(place)
      })
      if (fresh.length > 0) relatives.set(file, [...relatives.get(file) ?? [], ...fresh])
      hasGrown ||= fresh.length > 0
    }
    return hasGrown ? relatives : known
  }
)
