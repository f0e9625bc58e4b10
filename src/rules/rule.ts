import type { Severity } from "../report/report.ts"
import type { Redeclaration, Site } from "../sites/site.ts"
import type { Inquiry } from "../verify/inquiry.ts"
import type { Doubt } from "../verify/outcome.ts"
import type { RuleId } from "./ids.ts"

export interface Problem {
  /** An error means that a call which the types allow misbehaves, or gets a wrong type. */
  readonly severity: Severity
  readonly message: string
  /** By default, the call. */
  readonly at?: { readonly file: string; readonly position: number }
}

export interface Rule {
  readonly id: RuleId
  /** Looks at a site as it was written. The audits of all sites share their rounds with the compiler. */
  readonly audit?: (site: Site, redeclarations: ReadonlyArray<Redeclaration>) => Inquiry<ReadonlyArray<Problem>>
  /** Puts into words what kept a site from a full proof. */
  readonly explain?: (site: Site, doubt: Doubt) => Problem | undefined
}
