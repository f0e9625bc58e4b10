import type { Proof, SkipReason } from "../report/report.ts"
import type { Candidate } from "../rewrite/candidate.ts"
import type { Reference } from "../sites/site.ts"
import type { Span } from "../text/edit.ts"
import type { Difference } from "../types/difference.ts"
import type { Signature } from "../types/signature.ts"
import type { Excuse, Outcome } from "./policy.ts"

/** How a body fails with one overload. */
export interface Fault {
  readonly kind: "fault"
  readonly overload: Signature
  readonly side: "arguments" | "result"
  /** Without one, it is an error. */
  readonly excuse: Excuse | undefined
  /** Those that decide it. There are none where only the compiler's `cause` is known. */
  readonly differences: ReadonlyArray<Difference>
  readonly cause: string
  /** Whether its differences are those of an example call, and so in types that the site does not have. */
  readonly isInExample?: boolean
  /** The code that fails. Absent where that compiles, and only an annotation disagrees. */
  readonly at?: Span | undefined
}

/** The fault that an outcome stands for, if any. */
export const faultFor = (outcome: Outcome, fault: Omit<Fault, "kind" | "excuse">): Fault | undefined =>
  outcome === "nothing" ? undefined : { ...fault, kind: "fault", excuse: outcome === "error" ? undefined : outcome }

/** Why the compiler cannot look at the body, or cannot be given a rewrite that it accepts. */
export type Obstacle =
  | { readonly kind: "does-not-compile"; readonly cause: string; readonly isArity?: boolean }
  | { readonly kind: "unnameable" }
  | { readonly kind: "unresolved"; readonly reference: Reference }
  | { readonly kind: "unchecked" }
  | { readonly kind: "untyped"; readonly cause: string; readonly remedy: string; readonly detail?: string | undefined }

/** What stands between a site and a full proof. The rules put it into words. */
export type Doubt =
  | Fault
  | Obstacle
  | { readonly kind: "any"; readonly where: string }
  | { readonly kind: "undeclared-option"; readonly parameter: string; readonly property: string }
  | { readonly kind: "reordered"; readonly overload: Signature }

/** Whether the body shows the declaration to be wrong. */
export const isMismatch = (doubt: Doubt | undefined): doubt is Fault & { readonly excuse: undefined } =>
  doubt?.kind === "fault" && !doubt.excuse

interface Judged {
  readonly doubt?: Doubt | undefined
  /** A fault that is only in the annotations, while the body's code is right. */
  readonly stale?: Fault | undefined
  /** Whether `tsc` rejects the call as it stands, for the `Impl` that it has. */
  readonly isRejected?: boolean
}

export interface Rewritten extends Judged {
  readonly status: "rewritten"
  readonly proof: Proof
  readonly candidate: Candidate
}

export type Verdict =
  | Rewritten
  | { readonly status: "explicit" } & Judged
  | { readonly status: "skipped"; readonly reason: SkipReason } & Judged

export const skipped = (doubt: Fault | Obstacle): Verdict => ({
  status: "skipped",
  reason: doubt.kind === "fault" ? "impl-mismatch" : doubt.kind,
  doubt
})
