import { added } from "../compiler/diagnostics.ts"
import { all, type Inquiry, known, probe } from "../probe/inquiry.ts"
import type { Session } from "../probe/session.ts"
import type { ProofOptions } from "../prove/attempt.ts"
import { decide } from "../prove/decide.ts"
import { anchorOf, isTypeQuery, overloadsOf } from "../prove/redeclarations.ts"
import { revised, type Revision, revisionEdits } from "../rewrite/revision.ts"
import { type EditsByFile, editsOf, type Rewrite } from "../rewrite/rewrite.ts"
import type { Style } from "../rewrite/style.ts"
import { audit, type AuditedSite, type IsOn, type RuleFinding, withExplanation } from "../rules/audit.ts"
import { mendRedeclaration } from "../rules/redeclaration-fix.ts"
import type { Fix } from "../rules/rule.ts"
import { isIgnored } from "../sites/directives.ts"
import type { Overloads, Redeclaration, Site, WrittenType } from "../sites/site.ts"
import { losesInference } from "../types/alignment.ts"
import { printSignature } from "../types/signature.ts"
import { withImports } from "./imports.ts"
import { hurtsRightCalls } from "./right-calls.ts"

// Turns a rule's fix into edits, carries it to the site's redeclarations, and audits the result.

/** A fix that leaves its site without the finding, and without any new one. */
export interface Proposal extends Rewrite {
  readonly site: Site
  readonly elsewhere: EditsByFile
  readonly finding: RuleFinding
  readonly fix: Fix
  /** Whether it is unsafe even if no caller in the repository breaks. */
  readonly isRisky: boolean
  /** The site and its redeclarations, as they would be. */
  readonly after: Pick<AuditedSite, "site" | "redeclarations">
}

export interface FixOptions extends ProofOptions {
  readonly isOn: IsOn
  readonly styleOf: (file: string) => Style
}

export interface Context {
  readonly session: Session
  readonly options: FixOptions
  readonly audited: AuditedSite
}

const editsFor = (
  { options, session }: Context,
  file: string,
  declared: WrittenType | undefined,
  revisions: ReadonlyArray<Revision>
) => {
  const module = session.modules.get(file)!
  const style = options.styleOf(file)
  const named = withImports(module, revisions, style)
  const edits = revisionEdits(module.source.text, declared, named.revisions, style)
  return edits && [...edits, ...named.edits]
}

const withRedeclaration = (
  context: Context,
  proposal: Proposal,
  old: Redeclaration,
  overloads: Overloads,
  revisions: ReadonlyArray<Revision>
) => {
  const edits = editsFor(context, old.file, old.type, revisions)
  const redeclarations = proposal.after.redeclarations.map((each) =>
    each === old ? { ...old, overloads: revised(overloads, revisions) } : each
  )
  const elsewhere = new Map(proposal.elsewhere).set(old.file, [
    ...proposal.elsewhere.get(old.file) ?? [],
    ...edits ?? []
  ])
  return edits && { ...proposal, elsewhere, after: { ...proposal.after, redeclarations } }
}

/** The edits of a finding's fix, in the one declaration that the finding is about. */
export function* propose(context: Context, finding: RuleFinding): Inquiry<Proposal | undefined> {
  const { redeclarations, site } = context.audited
  const fix = yield* finding.fix!()
  if (!fix || fix.revisions.length === 0 && !fix.dispatch) return undefined
  if (fix.revisions.some(({ after, before }) => before && losesInference(before, after))) return undefined
  const at = finding.redeclaration ? anchorOf(finding.redeclaration) : site
  const isRisky = !!fix.isGuess || !!fix.dispatch || (yield* hurtsRightCalls(at, fix.revisions))
  const proposal = { site, isRisky, edits: [], elsewhere: new Map(), finding, fix, after: { site, redeclarations } }
  if (finding.redeclaration) {
    const overloads = yield* overloadsOf(site, finding.redeclaration)
    return withRedeclaration(context, proposal, finding.redeclaration, overloads, fix.revisions)
  }
  const edits = editsFor(context, site.file, site.declaration.type, fix.revisions)
  if (!edits) return undefined
  if (fix.dispatch) edits.push({ start: site.dispatch.start, end: site.dispatch.end, text: fix.dispatch.code })
  const overloads = revised(site.overloads, fix.revisions)
  const dispatch = { ...site.dispatch, ...fix.dispatch }
  return { ...proposal, edits, after: { redeclarations, site: { ...site, overloads, dispatch } } }
}

/** Adds the edits that carry a site's fix to its redeclarations. It is asked with the site's own edits made. */
export function* toRedeclarations(context: Context, proposal: Proposal): Inquiry<Proposal> {
  const { finding, fix, site } = proposal
  const targets = finding.redeclaration || fix.dispatch
    ? []
    : context.audited.redeclarations.filter((each) => !isTypeQuery(each) && !isIgnored(each))
  const results = yield* all(targets.map(function*(redeclaration) {
    const overloads = yield* overloadsOf(site, redeclaration)
    const repeated = fix.repeat?.(overloads) ?? []
    const mended = fix.keepsCalls || repeated.length > 0 ? [] : yield* mendRedeclaration(redeclaration, overloads)
    return [redeclaration, overloads, [...repeated, ...mended]] as const
  }))
  return results.reduce((sofar, result) => withRedeclaration(context, sofar, ...result) ?? sofar, proposal)
}

/** Gives the proposal back if its finding is gone, and no new one has appeared. It is asked with all its edits made. */
export function* ifFindingEnds({ audited, options }: Context, proposal: Proposal): Inquiry<Proposal | undefined> {
  const { after: { redeclarations, site }, finding, fix } = proposal
  const changesDataLastOnly = !fix.dispatch && fix.revisions.every(({ style }) => style === "dataLast")
  const keepsVerdict = finding.redeclaration || changesDataLastOnly && site.overloads.dataFirst.length > 0
  const revisions = finding.redeclaration ? [] : fix.revisions
  const { errors, found, verdict } = yield* all({
    errors: probe(site, ["[", ...revisions.map(({ after }) => ({ test: `null! as ${printSignature(after)},` })), "]"]),
    found: audit(site, redeclarations, options.isOn),
    verdict: keepsVerdict ? known(audited.verdict) : decide(site, options)
  })
  const keyOf = ({ at, rule, severity }: RuleFinding) => `${rule} ${severity} ${at?.file} ${at?.span.start}`
  const others = audited.findings.filter((each) => each !== finding)
  const fresh = added(others, withExplanation(found, site, verdict, options.isOn), keyOf)
  // The audit has seen the revised overloads, and not the text. Without an edit, the text still has the finding.
  const changesText = editsOf([proposal]).size > 0
  return changesText && errors?.flat().length === 0 && fresh.length === 0 ? proposal : undefined
}
