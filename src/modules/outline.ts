// What the index knows of a file. A name is written with its owners, as `Effect.map`.
import type { Span } from "../text/edit.ts"

/** The part that is needed of every file in a project, and so has to be quick to read. */
export interface ModuleSummary {
  /** Each module that it loads or augments, as it names them. */
  readonly imports: ReadonlyArray<string>
  /** Whether it can change the types of files that do not import it. */
  readonly declaresGlobals: boolean
  /** The names from other modules that it copies or renames, without their owners. There may be more than those. */
  readonly mayTake: ReadonlyArray<string>
}

export interface Outline extends ModuleSummary {
  readonly links: ReadonlyArray<Link>
  readonly statements: ReadonlyArray<Statement>
  /** The other names that its code gives to values, in any scope: `const b = x.a`, `const { a: b } = x`, `{ b: a }`. */
  readonly aliases: ReadonlyArray<Alias>
}

/** An import or an export: what is called `source` on one side is called `target` on the other. */
export interface Link {
  /** The module that `source` is in. Absent for this one. */
  readonly from: string | undefined
  /** Empty for a whole module. */
  readonly source: string
  readonly target: string
  readonly isExport: boolean
}

/** Both names are without their owners. */
export interface Alias {
  readonly source: string
  readonly target: string
  readonly isProperty: boolean
}

/** A statement at the top level, other than an import or a list of exports. */
export interface Statement extends Span {
  /** Absent if it may declare something in any file, as `declare global` does. */
  readonly declares: ReadonlyArray<string> | undefined
  readonly uses: ReadonlySet<string>
  /** Those uses that the types of its declarations depend on. A body behind a written type is not among them. */
  readonly shows: ReadonlySet<string>
  /** The names that it may narrow for the statements after it, as `assert(size)` and `const size: T = 1` do. */
  readonly narrows: ReadonlyArray<string>
  /** Whether its type is that of a call with two arguments, or would be in the signatures style. */
  readonly looksLikeSite: boolean
  readonly calls: ReadonlyArray<PossibleSite>
  /** For `const f: T = internal.f`, that value. */
  readonly copies: ReadonlyArray<string>
}

/** A call with two arguments. */
export interface PossibleSite {
  readonly callee: string
  readonly hasTypeArguments: boolean
  /** Whether a written type stands between it and the users of its statement. */
  readonly isBehindType: boolean
  /** `: T = name(2, …)`, `: T = name((args) => …)` or `name<typeof f, …>(…)`. */
  readonly isShapedLikeDual: boolean
}
