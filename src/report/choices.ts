import type { Proof, StyleOption } from "./report.ts"

/** The strongest first. */
export const proofs = ["declared", "covers", "compatible"] as const satisfies ReadonlyArray<Proof>

export const styles = ["default", "signatures", "signatures-only"] as const satisfies ReadonlyArray<StyleOption>
