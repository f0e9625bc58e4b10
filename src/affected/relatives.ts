// A site can inherit a fault from one that it calls. So where only some files are examined, the callers and the callees of
// their sites may have to be judged too.
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import { originalsOf } from "../modules/copies.ts"
import { statementsDeclaring } from "../modules/origins.ts"
import { affectedBy } from "../modules/trace.ts"
import { all } from "../probe/inquiry.ts"
import { inquire } from "../probe/rounds.ts"
import type { Examined } from "../project/examine.ts"
import type { Job } from "../project/job.ts"
import { calleesOf } from "../verdict/inherited-faults.ts"
import { isMismatch } from "../verdict/verdict.ts"

/** The files with such sites that have not been judged yet. */
export const furtherRelatives = Effect.fnUntraced(
  function*(job: Job, files: ReadonlyArray<string>, { decided, session }: Examined, known: ReadonlySet<string>) {
    const { graph } = session
    if (!job.scope) return []
    const wrong = Arr.groupBy(decided.filter(({ verdict }) => isMismatch(verdict.doubt)), ({ site }) => site.file)
    const edited = new Map(Object.entries(Record.map(wrong, (own) => own.map(({ site }) => site.span))))
    const callers = edited.size > 0 ? (yield* affectedBy(graph, edited))?.files ?? files : []
    const stale = decided.filter(({ verdict }) => verdict.stale).map(({ site }) => site)
    const callees = (yield* inquire(session, all(stale.map(calleesOf)))).flat().filter(({ file }) =>
      job.selected.has(file)
    )
    const originals = callees.flatMap(({ file, name }) =>
      statementsDeclaring(graph.index.outlineOf(file), name).flatMap((each) => originalsOf(graph, file, each))
    )
    const related = new Set([...callers, ...[...callees, ...originals].map(({ file }) => file)])
    return files.filter((file) =>
      related.has(file) && job.selected.has(file) && !job.scope!.has(file) && !known.has(file)
    )
  }
)
