import { all, filter, type Inquiry } from "../probe/inquiry.ts"
import type { Shortcuts } from "../probe/shortcuts.ts"
import { differencesWithNames } from "../resolve/authors-words.ts"
import { targetsOf } from "../resolve/own-signature.ts"
import type { Site } from "../sites/site.ts"
import type { Signature } from "../types/signature.ts"
import { judge } from "./judge.ts"
import { branchesBetween } from "./kind-tests.ts"
import { isLost } from "./policy.ts"
import { isShadowed } from "./shadowed.ts"
import { undeclaredOption } from "./undeclared-option.ts"
import { type Doubt, type Fault, isMismatch } from "./verdict.ts"

/** `(self, max, min)` under `(self, min, max)`. */
const isReordered = ({ body }: Site, { parameters }: Signature): boolean => {
  const own = body.code?.literal.parameters.map(({ name }) => name) ?? []
  const declared = parameters.map(({ name }) => name)
  return own.join() !== declared.join() && own.toSorted().join() === declared.toSorted().join()
}

export function* faultWithNames(site: Site, fault: Fault): Inquiry<Fault> {
  return { ...fault, differences: yield* differencesWithNames(site, fault.overload, fault.differences) }
}

/** Judges the body by each overload that an `Impl` has to satisfy, and gives the worst that it finds. */
export function* doubtsAbout(
  site: Site,
  { isObvious }: Pick<Shortcuts, "isObvious">
): Inquiry<{ readonly doubt: Doubt | undefined; readonly stale: Fault | undefined }> {
  const { dataFirst, dataLast } = site.overloads
  const targets = targetsOf(site)
  const { found, option } = yield* all({
    found: all(
      targets.filter((each) => !isObvious(site, each)).map((overload) =>
        judge(site, overload, targets.filter((other) => other !== overload))
      )
    ),
    option: undeclaredOption(site, targets)
  })
  const declared = dataFirst.length > 0 ? dataFirst : dataLast
  // With `typeof x === "string" ? … : …`, each branch fails with the other branch's overload. Only a place that fails
  // with all overloads counts, or a lost error.
  const hasBranches = found.some(Boolean) && (yield* branchesBetween(site, targets))
  const isOfOtherBranch = ({ at, differences, side }: Fault) =>
    hasBranches &&
    found.filter((each) => isMismatch(each) && each.at?.start === at?.start).length < targets.length &&
    !(side === "result" && differences.some((each) => isLost(each) && !each.ofMember.isUnknown))
  const own = found.filter((each): each is Fault => !!each && !isOfOtherBranch(each))
  const faults = yield* filter(own, function*({ overload }) {
    return !(yield* isShadowed(site, declared[targets.indexOf(overload)]!))
  })
  const [overload] = targets.every((each) => isReordered(site, each)) ? targets : []
  const worst = faults.find(isMismatch) ?? faults.find(({ excuse }) => excuse !== "stale")
  return {
    doubt: worst ? yield* faultWithNames(site, worst) : option ?? (overload && { kind: "reordered", overload }),
    stale: faults.find(({ excuse }) => excuse === "stale")
  }
}
