import type { Slot } from "../probe/probes.ts"
import type { Proof, SkipReason } from "../report/report.ts"
import type { Candidate } from "../rewrite/candidate.ts"
import type { Reference } from "../sites/site.ts"
import type { Signature } from "../types/signature.ts"

/** What stands between a site and a full proof. The rules put it into words. */
export type Doubt =
  | {
    readonly kind: "contradiction"
    readonly overload: Signature
    readonly own: Signature
    readonly slot: Slot
    /** Whether the body contradicts every overload, and not just this one. */
    readonly isTotal: boolean
  }
  | { readonly kind: "unproven"; readonly overload: Signature; readonly cause: string }
  | { readonly kind: "any"; readonly where: string }
  | { readonly kind: "does-not-compile"; readonly cause: string }
  | { readonly kind: "unnameable" }
  | { readonly kind: "unresolved"; readonly reference: Reference }
  | { readonly kind: "unchecked" }
  | { readonly kind: "untyped"; readonly cause: string }

export interface Rewritten {
  readonly status: "rewritten"
  readonly proof: Proof
  readonly candidate: Candidate
  readonly doubt?: Doubt | undefined
}

export type Verdict =
  | Rewritten
  | { readonly status: "explicit"; readonly doubt?: Doubt | undefined }
  | { readonly status: "skipped"; readonly reason: SkipReason; readonly doubt?: Doubt | undefined }

export const skipped = (doubt: Exclude<Doubt, { kind: "unproven" | "any" }>): Verdict => ({
  status: "skipped",
  reason: doubt.kind === "contradiction" ? "impl-mismatch" : doubt.kind,
  doubt
})
