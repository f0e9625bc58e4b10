import type { Proof } from "./report.ts"

/** The strongest first. */
export const proofs = ["declared", "covers", "compatible"] as const satisfies ReadonlyArray<Proof>
