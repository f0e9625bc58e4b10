import type { Inquiry } from "../probe/inquiry.ts"
import type { Verdict } from "../prove/verdict.ts"
import type { Severity } from "../report/report.ts"
import type { RuleId } from "../report/rule-ids.ts"
import type { Revision } from "../rewrite/revision.ts"
import type { Dispatch, Overloads, Redeclaration, Site } from "../sites/site.ts"
import type { Span } from "../text/edit.ts"

export interface Finding {
  /** An error means that a call which the types allow misbehaves, or gets a wrong type. */
  readonly severity: Severity
  readonly message: string
  /** The compiler's own words, and whole signatures. */
  readonly detail?: string | undefined
  /** Another rule whose ignore comments also silence it. */
  readonly alsoIgnoredAs?: RuleId
  /** By default, the call. */
  readonly at?: { readonly file: string; readonly span: Span }
  /** The code in the body that does not compile. */
  readonly failsAt?: Finding["at"] | undefined
  /** Where the fault is in a redeclaration, and not at the site. */
  readonly redeclaration?: Redeclaration
  /** Works out a fix, which is then confirmed before it is offered. */
  readonly fix?: (() => Inquiry<Fix | undefined>) | undefined
}

export interface Fix {
  readonly description: string
  /** Of the site's overloads, or of those of the finding's redeclaration. */
  readonly revisions: ReadonlyArray<Revision>
  /** The same change for a redeclaration of the site. Whatever its results then lack is added anyway. */
  readonly repeat?: (overloads: Overloads) => ReadonlyArray<Revision>
  /** Whether each call that compiled still means the same, unless it has type arguments. */
  readonly onlyGeneralizes?: boolean
  /** Whether only the compiler speaks for it, so that the body may be what is wrong. */
  readonly isGuess?: boolean
  /** A new first argument for `dual`. */
  readonly dispatch?: Pick<Dispatch, "arity" | "predicate"> & { readonly code: string }
}

export interface Rule {
  readonly id: RuleId
  /** Looks at a site as it was written. The audits of all sites share their rounds with the compiler. */
  readonly audit?: (site: Site, redeclarations: ReadonlyArray<Redeclaration>) => Inquiry<ReadonlyArray<Finding>>
  /** Puts into words what kept a site from a full proof. */
  readonly explain?: (site: Site, verdict: Verdict) => Finding | undefined
}
