import type { Position } from "../probe/probes.ts"
import type { Proof, SkipReason } from "../report/report.ts"
import type { Candidate } from "../rewrite/candidate.ts"
import type { Reference } from "../sites/site.ts"
import type { Narrowing } from "../types/narrowings.ts"
import type { Signature } from "../types/signature.ts"
import type { Loss } from "./lost-members.ts"

/** The body shows the declaration to be wrong. */
export type Mismatch =
  | {
    readonly kind: "contradiction"
    readonly overload: Signature
    readonly own: Signature
    readonly position: Position
  }
  | { readonly kind: "lost" } & Loss
  | { readonly kind: "refused"; readonly overload: Signature } & Narrowing

/** Why the compiler cannot look at the body, or cannot be given a rewrite that it accepts. */
export type Obstacle =
  | { readonly kind: "does-not-compile"; readonly cause: string }
  | { readonly kind: "unnameable" }
  | { readonly kind: "unresolved"; readonly reference: Reference }
  | { readonly kind: "unchecked" }
  | { readonly kind: "untyped"; readonly cause: string; readonly remedy: string; readonly detail?: string | undefined }

/** What stands between a site and a full proof. The rules put it into words. */
export type Doubt =
  | Mismatch
  | Obstacle
  | { readonly kind: "maybe-lost" } & Loss
  | {
    readonly kind: "unproven"
    readonly overload: Signature
    readonly own: Signature
    readonly isOfResult: boolean
    readonly cause: string
  }
  | { readonly kind: "any"; readonly where: string }

export const isMismatch = (doubt: Doubt | undefined): doubt is Mismatch =>
  doubt?.kind === "contradiction" || doubt?.kind === "lost" || doubt?.kind === "refused"

export interface Rewritten {
  readonly status: "rewritten"
  readonly proof: Proof
  readonly candidate: Candidate
  readonly doubt?: Doubt | undefined
  /** What the dropped annotations said, and the body's code does not. */
  readonly stale?: Loss | undefined
}

export type Verdict =
  | Rewritten
  | { readonly status: "explicit"; readonly doubt?: Doubt | undefined }
  | { readonly status: "skipped"; readonly reason: SkipReason; readonly doubt?: Doubt | undefined }

export const skipped = (doubt: Mismatch | Obstacle): Verdict => ({
  status: "skipped",
  reason: isMismatch(doubt) ? "impl-mismatch" : doubt.kind,
  doubt
})
