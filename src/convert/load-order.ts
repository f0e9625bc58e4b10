import * as Effect from "effect/Effect"
import type { Answers } from "../compiler/queries.ts"
import { idOf } from "../modules/origins.ts"
import type { Session } from "../probe/session.ts"
import { characterAt } from "../text/edit.ts"
import { reachable } from "../text/reachable.ts"
import { remembering } from "../text/remembering.ts"
import type { DualImport } from "./dual-import.ts"
import type { PlainFunction } from "./functions.ts"
import { defers } from "./known-callees.ts"
import type { Program } from "./program.ts"
import type { ValueStatement } from "./value-uses.ts"

// A function declaration can be called before its line has run, and needs no import. A const with `dual` differs in both.

/** Why the file should not begin to import a module of the repository. */
export const importHazard = (program: Program, file: string, specifier: string): string | undefined => {
  const loaded = program.modulesAt(specifier, file).flatMap((each) => [...program.loadedWith(each)])
  if (loaded.includes(file)) return "would make an import cycle"
  const hasActions = (each: string) => program.usesIn(each).statements.some(({ isAction }) => isAction)
  return loaded.some((each) => !program.loadedWith(file).has(each) && hasActions(each))
    ? "would run code that this file does not run today"
    : undefined
}

/** Why `dual` might not be there when the function's line runs. */
export const dualHazard = (
  program: Program,
  { file, statement }: PlainFunction,
  dual: DualImport
): string | undefined => {
  const { statements } = program.usesIn(file)
  if (!dual.specifier) {
    const isDeclared = statements.some(({ declares, end }) => end <= statement.start && declares.includes(dual.callee))
    return isDeclared ? undefined : "it comes before the declaration of `dual`"
  }
  const isNeededAlready = statements.some(({ uses }) =>
    uses.some(({ heldBy, name }) => name === dual.callee && !heldBy)
  )
  const hazard = isNeededAlready ? undefined : importHazard(program, file, dual.specifier)
  return hazard && `to import \`dual\` from "${dual.specifier}" ${hazard}`
}

/** Gives a way to tell why one of the `hoisted` functions may be called too early for a const. */
export const earlyCalls = Effect.fnUntraced(
  function*({ compiler, roots, texts }: Session, program: Program, hoisted: ReadonlyArray<PlainFunction>) {
    const cycleOf = remembering((file: string) =>
      new Set([...program.loadedWith(file)].filter((each) => program.loadedWith(each).has(file)))
    )
    const files = [...new Set(hoisted.flatMap(({ file }) => [...cycleOf(file)]))].filter((each) => roots.includes(each))
    const queries = files.flatMap((file) =>
      [...new Set(program.usesIn(file).statements.flatMap(({ uses }) => uses.flatMap(({ heldBy = [] }) => heldBy)))]
        .map((position) => ({ kind: "definition", file, span: characterAt(position) } as const))
    )
    const { answers } = queries.length > 0
      ? yield* compiler.compile({ roots, texts, check: [], queries })
      : { answers: [] }
    const deferring = new Set(
      queries.filter((_, index) => defers(answers[index] as Answers["definition"])).map(({ file, span }) =>
        `${span.start} ${file}`
      )
    )

    const runBy = (file: string, statements: ReadonlyArray<ValueStatement>) =>
      statements.flatMap(({ uses }) => uses)
        .filter(({ heldBy }) => !heldBy?.every((position) => deferring.has(`${position} ${file}`)))
        .flatMap(({ name }) => program.originsOf(file, name)).map(idOf)

    /** All that these declarations use, however indirectly, without leaving the files. */
    const reachedFrom = (start: ReadonlyArray<string>, within: Iterable<string>): Set<string> => {
      const uses = new Map<string, Array<string>>()
      for (const file of within) {
        for (const statement of program.usesIn(file).statements) {
          const used = statement.uses.flatMap(({ name }) => program.originsOf(file, name)).map(idOf)
          for (const name of statement.declares) {
            uses.set(idOf({ file, name }), [...uses.get(idOf({ file, name })) ?? [], ...used])
          }
        }
      }
      return reachable(start, (id) => uses.get(id) ?? [])
    }
    const reachedInCycle = remembering((file: string) => {
      const others = [...cycleOf(file)].filter((each) => each !== file)
      return reachedFrom(others.flatMap((each) => runBy(each, program.usesIn(each).statements)), cycleOf(file))
    })

    return (plain: PlainFunction): string | undefined => {
      const { file, statement } = plain
      const earlier = program.usesIn(file).statements.filter(({ end }) => end <= statement.start)
      if (reachedFrom(runBy(file, earlier), cycleOf(file)).has(idOf(plain))) {
        return "it may be called before its declaration, which a const does not allow"
      }
      return reachedInCycle(file).has(idOf(plain))
        ? "through an import cycle, it may be called before its module has run"
        : undefined
    }
  }
)
