import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { filesOf, isAboutUnusedCode, reasonFor } from "../compiler/diagnostics.ts"
import { keepsType, type Rewrite } from "../rewrite/rewrite.ts"
import { locator } from "../text/lines.ts"
import { blame } from "./blame.ts"
import type { Breakage, Breakages, Surroundings } from "./breakage.ts"
import type { Harm, Inspection } from "./inspection.ts"

/** Whether it may be made although it breaks some callers, which then have to be listed. That is so for a fix. */
export const listsCallers = ({ elsewhere, failsAtOnce }: Rewrite): boolean => !!elsewhere && !failsAtOnce

/**
 * Removes suspects until they do the files no harm, and gives those that it has removed. `build` is the tsconfig as
 * messages show it, if it is not their own.
 */
export const weed = Effect.fnUntraced(function*(
  inspection: Inspection,
  { build, show }: Pick<Surroundings, "show"> & Pick<Breakage, "build">,
  confirmed: ReadonlyArray<Rewrite>,
  suspects: ReadonlyArray<Rewrite>,
  scope: ReadonlyArray<string>
) {
  const breakageFor = (error: Harm, errors: ReadonlyArray<Harm>): Breakage => {
    if (error.loss) return { cause: error.loss, remedy: "Declare them by hand", harms: "declarations" }
    const { line } = locator(inspection.textOf(error.file))(error.position)
    return {
      error,
      build,
      callers: errors.map((each) => ({
        ...each,
        message: reasonFor(each),
        isAboutUnusedCode: isAboutUnusedCode(each)
      })),
      cause: `${show(error.file)}:${line} would no longer compile${build ? ` with ${build}` : ""}`,
      remedy: "Correct that use",
      detail: reasonFor(error)
    }
  }

  const broken: Breakages = new Map()
  for (let files = scope, rest = suspects; rest.length > 0; rest = rest.filter((each) => !broken.has(each))) {
    const errors = files.length > 0 ? yield* inspection.newErrors([...confirmed, ...rest], files) : []
    if (!Arr.isArrayNonEmpty(errors)) break
    files = filesOf(errors)
    // One that keeps its type can harm only its own file.
    rest = rest.filter((each) => !keepsType(each) || files.includes(each.site.file))
    const blamed = []
    for (const [rewrite, error] of yield* blame(inspection, confirmed, rest, errors)) {
      // A fix lists all the callers that it breaks, so it is compiled without the other suspects.
      const alone = inspection.newErrors([...confirmed, rewrite], rewrite.failsAtOnce ? [error.file] : files)
      blamed.push({ rewrite, error, own: rewrite.elsewhere && rest.length > 1 ? yield* alone : errors })
    }
    // One that breaks nothing alone may have been blamed for what another has caused.
    const guilty = blamed.filter(({ own }) => own.length > 0)
    for (const { error, own, rewrite } of guilty.length > 0 ? guilty : blamed) {
      broken.set(rewrite, breakageFor(error, own.length > 0 ? own : [error]))
    }
  }
  return broken
})
