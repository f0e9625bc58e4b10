import * as Arr from "effect/Array"
import type { ConfirmedFix } from "../fix/fixes.ts"
import type { Job } from "../project/job.ts"
import { listed, quoted } from "../rules/wording/phrases.ts"
import { FileError } from "../workspace/errors.ts"

/** Says which fixes are unsafe only because some user could not be checked. Under `--fix`, that may be an error. */
export const heldBack = (job: Job, fixes: ReadonlyArray<ConfirmedFix>) => {
  const held = fixes.flatMap(({ risk, site, unchecked }) => unchecked && !risk ? { ...unchecked, site } : [])
  const reports = Object.values(Arr.groupBy(held, ({ file }) => file)).map((group) => {
    const [{ cause, file, isFailure }] = group
    const names = listed(Arr.dedupe(group.map(({ site }) => quoted(site.name))))
    const count = group.length === 1 ? "the fix of" : `${group.length} fixes, of`
    const message = `could not be checked, so --fix holds back ${count} ${names}. ${cause}`
    return { isError: isFailure && job.fix !== "none", error: new FileError({ path: file, message }) }
  })
  return {
    errors: reports.filter(({ isError }) => isError).map(({ error }) => error),
    notes: reports.filter(({ isError }) => !isError).map(({ error }) => `${job.show(error.path)} ${error.message}`)
  }
}
