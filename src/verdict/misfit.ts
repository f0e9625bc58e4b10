import type { Errors } from "../probe/body.ts"
import type { Site } from "../sites/site.ts"
import type { Signature } from "../types/signature.ts"

/** What is known of a body that does not fit an overload as it is written. */
export interface Misfit {
  readonly site: Site
  readonly overload: Signature
  readonly siblings: ReadonlyArray<Signature>
  /** The signature in the body's annotations, or in its `Impl`. */
  readonly own: Signature | undefined
  /** An expression that has that type. */
  readonly written: string
  /** The errors of the bare code that the arguments cause. Unknown where that code cannot be compiled. */
  readonly argumentErrors: Errors | undefined
  /** The compiler's words. */
  readonly cause: string
}
