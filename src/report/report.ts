// The JSON report, which is also what `migrate` returns. These types are public, and import nothing.

export type Severity = "error" | "warning"

/** How tightly `Impl` is tied to the declaration, from the most to the least. */
export type Proof = "declared" | "covers" | "compatible"

/** `default` is `const f: { … } = dual<typeof f, Impl>(…)`, and `signatures` is `const f = dual<DataLast, DataFirst>(…)`. */
export type RewriteStyle = "default" | "signatures"

/** With `signatures-only`, a site that cannot have the signatures style is left as it is. */
export type StyleOption = RewriteStyle | "signatures-only"

export type SkipReason =
  | "impl-mismatch"
  | "does-not-compile"
  | "unnameable"
  | "unresolved"
  | "unchecked"
  | "untyped"
  | "shared-type"
  | "ignored"
  | "lint-comment"
  | "not-written"
  | "rewrite-off"
  | "old-compiler"
  | "below-min-proof"
  | "checks-nothing"
  | "cannot-move"
  | "unchanged"

/** `file` is relative to the working folder, with `/`. Lines and columns start at 1, in the text before the run. */
export interface Location {
  readonly file: string
  readonly line: number
  readonly column: number
  /** Just after the last character. */
  readonly endLine: number
  readonly endColumn: number
}

export interface FindingReport extends Location {
  readonly rule: string
  readonly severity: Severity
  readonly message: string
  /** The compiler's own words, and whole signatures. */
  readonly detail?: string
  /** The code in the body that does not compile. */
  readonly failsAt?: Location
  readonly fix?: FixReport
  /** Present if the run has fixed it, or would. */
  readonly fixed?: boolean
  /** Under `--fix`, why it is left. */
  readonly left?: string
  /** Present if the run has written an ignore comment for it, or would. */
  readonly silenced?: boolean
}

/** A safe fix changes no JavaScript, keeps every file compiling, and writes only what the site says twice already. */
export type Safety = "safe" | "unsafe"

export interface FixReport {
  readonly safety: Safety
  /** Why it is unsafe. */
  readonly reason?: string
  readonly description: string
  readonly edits: ReadonlyArray<TextEdit & { readonly file: string }>
  /** The places that relied on the wrong type, and do not compile with the fix. */
  readonly callers: ReadonlyArray<Location & { readonly message: string }>
}

/** Replaces `start` to `end` of the file's text before the run, counted as a string read by Node.js counts. */
export interface TextEdit {
  readonly start: number
  readonly end: number
  readonly line: number
  readonly column: number
  readonly endLine: number
  readonly endColumn: number
  readonly text: string
}

/** A part of a site that the run could not look at, or not at all of it. It is no finding. */
export interface NotChecked {
  readonly part: "body" | "dispatch"
  /** In words. */
  readonly reason: string
}

export interface SiteReport extends Location {
  readonly name: string
  /** `rewritten` also means "would be", in a run that writes nothing. */
  readonly status: "rewritten" | "explicit" | "skipped"
  readonly proof: Proof | null
  readonly reason: SkipReason | null
  /** Only with `--style signatures`: the style that the site has, or gets. */
  readonly style?: RewriteStyle
  /** In words, why it keeps the default style, or is left as it is. */
  readonly styleReason?: string
  /** The module or global that kept the site from being checked. */
  readonly unresolved?: { readonly name: string; readonly remedy: string } | undefined
  /** Absent where it would be empty. */
  readonly notChecked?: ReadonlyArray<NotChecked>
  readonly findings: ReadonlyArray<FindingReport>
  /** The findings that the run has fixed, or would. They are not among the `findings`. */
  readonly fixed: ReadonlyArray<FindingReport>
  /** This site's rewrite, before any formatter. */
  readonly edits: ReadonlyArray<TextEdit>
}

/** A function that `--make-dual` has looked at. */
export interface ConversionReport extends Location {
  readonly name: string
  readonly status: "converted" | "skipped"
  /** In words, why it was skipped. */
  readonly reason: string | null
  /** What converts it alone, before any formatter. None if it rests on another conversion. */
  readonly edits: ReadonlyArray<TextEdit>
}

export interface FileReport {
  readonly file: string
  /** All that changes in the file, after any formatter. In text order, and without overlaps. */
  readonly edits: ReadonlyArray<TextEdit>
}

export interface ProjectReport {
  /** Null for files that no tsconfig owns, which are checked with strict defaults. */
  readonly tsconfig: string | null
  /** The version of the compiler that confirmed the work. */
  readonly typescript: string
  readonly compiler: "project" | "option" | "ts-morph"
  /** The files with sites that were checked in it. */
  readonly files: ReadonlyArray<string>
}

export interface Summary {
  /** How many TypeScript files were searched. */
  readonly files: number
  readonly changedFiles: number
  readonly sites: number
  readonly rewritten: number
  readonly explicit: number
  readonly skipped: number
  /** Whether some site could not be checked, because a name does not resolve. */
  readonly partial: boolean
  readonly proofs: Readonly<Record<Proof, number>>
  /** Only with `--style signatures`: how many sites have each `style`. */
  readonly styles?: Readonly<Record<RewriteStyle, number>>
  readonly findings: Readonly<Record<Severity, number>>
  readonly fixed: number
  /** How many of the findings have a fix. */
  readonly fixable: Readonly<Record<Safety, number>>
}

export interface Report {
  readonly version: 1
  readonly summary: Summary
  readonly projects: ReadonlyArray<ProjectReport>
  readonly sites: ReadonlyArray<SiteReport>
  /** The findings that belong to no site. */
  readonly findings: ReadonlyArray<FindingReport>
  /** Those of them that the run has fixed, or would. They are not among the `findings`. */
  readonly fixed: ReadonlyArray<FindingReport>
  /** Only with `--make-dual`. */
  readonly conversions?: ReadonlyArray<ConversionReport>
  readonly files: ReadonlyArray<FileReport>
  /** What could not be processed. The rest still was. */
  readonly errors: ReadonlyArray<{ readonly file: string; readonly message: string }>
}
