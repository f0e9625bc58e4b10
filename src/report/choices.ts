import type { Proof, RewriteStyle } from "./report.ts"

/** The strongest first. */
export const proofs = ["declared", "covers", "compatible"] as const satisfies ReadonlyArray<Proof>

export const styles = ["default", "signatures"] as const satisfies ReadonlyArray<RewriteStyle>
