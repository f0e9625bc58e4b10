import { all, filter, type Inquiry, some } from "../probe/inquiry.ts"
import { isAssignable, typeOf } from "../probe/probes.ts"
import type { Site } from "../sites/site.ts"
import { isLost } from "../types/difference.ts"
import { withAnyResult } from "../types/instances.ts"
import { fewestArguments, mostArguments, printSignature, type Signature } from "../types/signature.ts"
import { isKeyword } from "../types/type.ts"
import type { ProofOptions } from "./attempt.ts"
import { judge } from "./judge.ts"
import { targetsOf } from "./own-signature.ts"
import { type Doubt, type Fault, isMismatch } from "./verdict.ts"

/** Whether an earlier one of the `overloads` takes each call of this one, so that it is never chosen. */
export function* isShadowed(site: Site, overload: Signature, overloads: ReadonlyArray<Signature>): Inquiry<boolean> {
  const earlier = overloads.slice(0, overloads.indexOf(overload)).filter((each) =>
    fewestArguments(each) <= fewestArguments(overload) && mostArguments(each) >= mostArguments(overload)
  )
  return yield* some(earlier, (each) => isAssignable(site, typeOf(each), printSignature(withAnyResult(overload))))
}

/** `(self, max, min)` under `(self, min, max)`. */
const isReordered = ({ body }: Site, { parameters }: Signature): boolean => {
  const own = body.code?.literal.parameters.map(({ name }) => name) ?? []
  const declared = parameters.map(({ name }) => name)
  return own.join() !== declared.join() && own.toSorted().join() === declared.toSorted().join()
}

/** Judges the body by each overload that an `Impl` has to satisfy, and gives the worst that it finds. */
export function* doubtsAbout(
  site: Site,
  { isObvious }: ProofOptions
): Inquiry<{ readonly doubt: Doubt | undefined; readonly stale: Fault | undefined }> {
  const { dataFirst, dataLast } = site.overloads
  const targets = targetsOf(site)
  const found = yield* all(
    targets.filter((each) => !isObvious(site, each)).map((overload) =>
      judge(site, overload, targets.filter((other) => other !== overload))
    )
  )
  const declared = dataFirst.length > 0 ? dataFirst : dataLast
  // With `typeof x === "string" ? … : …`, each branch fails with the other branch's overload. Only a place that fails
  // with all overloads counts, or a lost error.
  const isOfOtherBranch = ({ at, differences, side }: Fault) =>
    site.body.testsKinds &&
    found.filter((each) => isMismatch(each) && each.at?.start === at?.start).length < targets.length &&
    !(side === "result" && differences.some((each) => isLost(each) && !isKeyword(each.member, "unknown")))
  const own = found.filter((each): each is Fault => !!each && !(targets.length > 1 && isOfOtherBranch(each)))
  const faults = yield* filter(own, function*({ overload }) {
    return !(yield* isShadowed(site, declared[targets.indexOf(overload)]!, declared))
  })
  const [overload] = targets.every((each) => isReordered(site, each)) ? targets : []
  return {
    doubt: faults.find(isMismatch) ?? faults.find(({ excuse }) => excuse !== "stale") ??
      (overload && { kind: "reordered", overload }),
    stale: faults.find(({ excuse }) => excuse === "stale")
  }
}
