import { all, type Conclusion, type Inquiry, known, probe } from "../probe/inquiry.ts"
import type { Session } from "../probe/session.ts"
import type { ProofOptions } from "../prove/attempt.ts"
import { decide } from "../prove/decide.ts"
import { anchorOf, isTypeQuery, overloadsOf } from "../resolve/copies.ts"
import type { Layout } from "../rewrite/layout.ts"
import { revised, type Revision, revisionEdits } from "../rewrite/revision.ts"
import { type EditsByFile, editsOf, type Rewrite } from "../rewrite/rewrite.ts"
import { importRemovals } from "../rewrite/unused-imports.ts"
import { audit, type AuditedSite, type IsOn, type RuleFinding, withExplanation } from "../rules/audit.ts"
import { correctRedeclaration } from "../rules/redeclaration-mismatch/fix.ts"
import type { Fix } from "../rules/rule.ts"
import { writtenTypes } from "../sites/annotations.ts"
import { isIgnored } from "../sites/directives.ts"
import type { Overloads, Redeclaration, Site } from "../sites/site.ts"
import { added } from "../text/added.ts"
import type { Edit } from "../text/edit.ts"
import { losesInference } from "../types/alignment.ts"
import { functionType, printSignature } from "../types/signature.ts"
import { withLabelsMoved } from "../types/tuple-labels.ts"
import type { Type } from "../types/type.ts"
import type { Tsconfig } from "../workspace/tsconfig.ts"
import { reviseCall } from "./call.ts"
import { withImports } from "./imports.ts"
import { hurtsRightCalls, infersTooEarly, swapsNames } from "./right-calls.ts"
import { internalName, unwantedIn } from "./unwanted-types.ts"

// Turns a rule's fix into edits, carries it to the site's redeclarations, and audits the result.

/** A fix that leaves its site without the finding, and without any new one. */
export interface Proposal extends Rewrite {
  readonly site: Site
  readonly elsewhere: EditsByFile
  readonly finding: RuleFinding
  readonly fix: Fix
  /** Why it is unsafe even if no caller in the repository breaks. */
  readonly risk: string | undefined
  /** The site and its redeclarations, as they would be. */
  readonly after: Pick<AuditedSite, "site" | "redeclarations">
}

export interface FixOptions extends ProofOptions {
  readonly isOn: IsOn
  readonly layoutOf: (file: string) => Layout
}

export interface Context {
  readonly session: Session
  readonly options: FixOptions
  readonly audited: AuditedSite
}

/** Why a finding gets no fix after all, as a sentence. */
export type WhyNoFix = string

export const isWhyNoFix = (outcome: unknown): outcome is WhyNoFix => typeof outcome === "string"

/** The types that the author has written for a site. */
const typesAt = ({ body, overloads }: Site): Array<Type> => [
  ...overloads.written.map((each) => functionType(each)),
  ...body.code ? writtenTypes(body.code.literal) : []
]

const relabelled = (revision: Revision): Revision =>
  revision.before ? { ...revision, after: withLabelsMoved(revision.before, revision.after) } as Revision : revision

/** The edits of one declaration, and the risk to its callers. The declaration is the site, or else the `copy`. */
function* revise(
  { audited: { site }, options, session }: Context,
  copy: Redeclaration | undefined,
  revisions: ReadonlyArray<Revision>
): Inquiry<{ readonly edits: Array<Edit>; readonly risk: string | undefined } | WhyNoFix> {
  if (revisions.some(({ after, before }) => before && losesInference(before, after))) {
    return "It would lose a `NoInfer`, a `const`, a constraint or a conditional result."
  }
  const at = copy ? anchorOf(copy) : site
  const module = session.modules.get(at.file)!
  const layout = options.layoutOf(at.file)
  const named = withImports(module, revisions.map(relabelled), layout)
  if (!named) return internalName
  const edits = revisionEdits(module.source.text, copy?.type ?? site.declaration.type, named.revisions, layout)
  if (!edits) return "The type that has to change is written somewhere else."
  const original = site.overloads.dataFirst.length > 0 ? copy?.target.text : undefined
  const { hurts, unwanted } = yield* all({
    unwanted: unwantedIn(at, revisions, typesAt(site)),
    hurts: hurtsRightCalls(at, revisions, original)
  })
  const risk = revisions.some(swapsNames)
    ? "It changes no type, and so hides each call that has followed the old names."
    : hurts || revisions.some(infersTooEarly)
    ? "A call that is right today would be refused, or get a worse type."
    : undefined
  return unwanted ?? { edits: [...edits, ...named.edits], risk }
}

/** What a fix changes in one redeclaration. */
function* reviseCopy(context: Context, copy: Redeclaration, overloads: Overloads, revisions: ReadonlyArray<Revision>) {
  const revision = yield* revise(context, copy, revisions)
  return isWhyNoFix(revision) ? revision : { ...revision, copy, overloads: revised(overloads, revisions) }
}

type CopyRevision = Exclude<Conclusion<ReturnType<typeof reviseCopy>>, WhyNoFix>

const withCopy = (proposal: Proposal, { copy, edits, overloads, risk }: CopyRevision): Proposal => ({
  ...proposal,
  risk: proposal.risk ?? risk,
  elsewhere: new Map(proposal.elsewhere).set(copy.file, [...proposal.elsewhere.get(copy.file) ?? [], ...edits]),
  after: {
    ...proposal.after,
    redeclarations: proposal.after.redeclarations.map((each) => each === copy ? { ...copy, overloads } : each)
  }
})

/** The edits of a finding's fix, in the one declaration that the finding is about. */
export function* propose(context: Context, finding: RuleFinding): Inquiry<Proposal | WhyNoFix> {
  const { redeclarations, site } = context.audited
  const { redeclaration } = finding
  const fix = yield* finding.fix!()
  if (!fix || fix.revisions.length === 0 && !fix.dispatch) return "No edit is likely to be what the author meant."
  const proposal = { site, risk: fix.risk, edits: [], elsewhere: new Map(), finding, fix }
  if (redeclaration) {
    const revision = yield* reviseCopy(context, redeclaration, yield* overloadsOf(site, redeclaration), fix.revisions)
    return isWhyNoFix(revision)
      ? revision
      : withCopy({ ...proposal, after: { site, redeclarations: [redeclaration] } }, revision)
  }
  const revision = yield* revise(context, undefined, fix.revisions)
  if (isWhyNoFix(revision)) return revision
  const inCall = yield* reviseCall(site, fix, context.options)
  return {
    ...proposal,
    edits: [...revision.edits, ...inCall.edits],
    risk: fix.risk ?? revision.risk,
    after: { redeclarations, site: inCall.site }
  }
}

/** Adds the edits that remove each import whose last use it takes. */
export const withoutUnusedImports = ({ graph }: Session, config: Tsconfig, proposal: Proposal): Proposal => {
  const elsewhere = new Map(proposal.elsewhere)
  for (const [file, edits] of editsOf([proposal])) {
    const removals = importRemovals(graph.index, config, file, edits)
    if (removals.length > 0) elsewhere.set(file, [...elsewhere.get(file) ?? [], ...removals])
  }
  return { ...proposal, elsewhere }
}

/** Adds the edits that carry a site's fix to its redeclarations. It is asked with the site's own edits made. */
export function* toRedeclarations(context: Context, proposal: Proposal): Inquiry<Proposal> {
  const { finding, fix, site } = proposal
  const targets = finding.redeclaration || fix.revisions.length === 0
    ? []
    : context.audited.redeclarations.filter((each) => !isTypeQuery(each) && !isIgnored(each))
  const results = yield* all(targets.map(function*(redeclaration) {
    const overloads = yield* overloadsOf(site, redeclaration)
    const repeated = fix.repeat?.(overloads, redeclaration) ?? []
    const corrected = fix.keepsCalls || repeated.length > 0
      ? []
      : yield* correctRedeclaration(redeclaration, overloads, proposal.after.site.overloads)
    return yield* reviseCopy(context, redeclaration, overloads, [...repeated, ...corrected])
  }))
  return results.reduce<Proposal>((sofar, each) => isWhyNoFix(each) ? sofar : withCopy(sofar, each), proposal)
}

/** Gives the proposal back if its finding is gone, and no new one has appeared. It is asked with all its edits made. */
export function* ifFindingEnds({ audited, options }: Context, proposal: Proposal): Inquiry<Proposal | WhyNoFix> {
  const { after: { redeclarations, site }, finding, fix } = proposal
  const changesDataLastOnly = !fix.dispatch && site.impl === audited.site.impl &&
    fix.revisions.every(({ style }) => style === "dataLast")
  const keepsVerdict = finding.redeclaration || changesDataLastOnly && site.overloads.dataFirst.length > 0
  const revisions = finding.redeclaration ? [] : fix.revisions
  const { errors, found, verdict } = yield* all({
    errors: probe(site, ["[", ...revisions.map(({ after }) => ({ test: `null! as ${printSignature(after)},` })), "]"]),
    found: audit(site, redeclarations, options.isOn),
    verdict: keepsVerdict ? known(audited.verdict) : decide(site, options)
  })
  const findingKey = ({ at, rule, severity }: RuleFinding) => `${rule} ${severity} ${at?.file} ${at?.span.start}`
  const [cause = finding, ...consequences] = finding.standsFor ?? []
  const hidden = cause.hidesWarning ? [{ ...cause, severity: "warning" } as const] : []
  // A copy that has not followed gets a fix of its own afterwards.
  const ofCopies = consequences.filter(({ redeclaration }) => redeclaration)
  const others = [...audited.findings.filter((each) => each !== finding), ...hidden, ...ofCopies]
  const [fresh] = added(others, withExplanation(found, site, verdict, options.isOn), findingKey)
  if (errors?.flat().length !== 0) return doesNotCompile
  // The audit has seen the revised overloads, and not the text. Without an edit, the text still has the finding.
  const left = editsOf([proposal]).size > 0 ? fresh : finding
  return left ? `With it, there would be a finding of ${left.rule}.` : proposal
}

export const doesNotCompile = "With it, the declaration would not compile."
