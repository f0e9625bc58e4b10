import type { NewDispatch } from "../derive/dispatch.ts"
import type { Inquiry } from "../probe/inquiry.ts"
import type { Severity } from "../report/report.ts"
import type { RuleId, ruleTable } from "../report/rule-ids.ts"
import type { Revision } from "../rewrite/revision.ts"
import type { Overloads, Redeclaration, Site } from "../sites/site.ts"
import type { Span } from "../text/edit.ts"
import type { Signature } from "../types/signature.ts"
import type { DataLast } from "../types/styles.ts"
import type { Verdict } from "../verdict/verdict.ts"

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
  /** Whether the site has a warning of this rule that is reported only once this finding has gone. */
  readonly hidesWarning?: boolean
  /** The data-last overload that has fallen behind its twin, with which the body agrees. */
  readonly behind?: { readonly first: Signature; readonly last: DataLast } | undefined
  /** For a redeclaration: whether it says what the site's data-last overloads say. */
  readonly repeatsDataLast?: boolean
  /** Works out a fix, which is then confirmed before it is offered. */
  readonly fix?: (() => Inquiry<Fix | undefined>) | undefined
}

export interface Fix {
  readonly description: string
  /** Of the site's overloads, or of those of the finding's redeclaration. */
  readonly revisions: ReadonlyArray<Revision>
  /** Works out the same revisions for a redeclaration's overloads. Without it, only their results are corrected. */
  readonly repeat?: (overloads: Overloads, copy: Redeclaration) => ReadonlyArray<Revision>
  /** Whether each call that compiled keeps its type, unless it has type arguments. */
  readonly keepsCalls?: boolean
  /** Why it is unsafe even if no call suffers, as a sentence. */
  readonly risk?: string | undefined
  readonly dispatch?: NewDispatch | undefined
  /** Whether the data-first overload may be ahead of `Impl`, which then follows in the same fix. */
  readonly bringsImplAlong?: boolean
}

/** A finding with a severity that the rule's entry in `ruleTable` allows. */
type FindingOf<Id extends RuleId> = Finding & { readonly severity: typeof ruleTable[Id]["severities"][number] }

/** It may have either method, or both. */
export interface Rule<Id extends RuleId> {
  /** Looks at a site as it was written. The audits of all sites share their rounds with the compiler. */
  readonly audit?: (site: Site, redeclarations: ReadonlyArray<Redeclaration>) => Inquiry<ReadonlyArray<FindingOf<Id>>>
  /**
   * Has `audit` look at each copy that differs from its site too, as if that were the site. Its probes then see the names
   * of the site's module, or those of the copy's.
   */
  readonly auditsCopiesIn?: "site" | "copy"
  /** Puts into words what kept a site from a full proof. It is called again if the verdict changes. */
  readonly explain?: (site: Site, verdict: Verdict) => FindingOf<Id> | undefined
}
