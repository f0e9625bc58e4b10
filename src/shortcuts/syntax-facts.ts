import type { Shortcuts } from "../probe/shortcuts.ts"
import type { Module } from "../sites/module.ts"
import { findReasonsToStay, type ReasonToStay } from "./in-place.ts"
import { findOmissions, type Omission } from "./omissions.ts"
import { readTopLevel, type TopLevel } from "./top-level.ts"

/** What the shortcuts need to know of a module's syntax tree. */
export interface SyntaxFacts {
  readonly topLevel: TopLevel | undefined
  readonly omissions: ReadonlyArray<Omission>
  readonly reasonsToStay: ReadonlyArray<ReasonToStay>
}

const known = new WeakMap<Module, SyntaxFacts>()

export const noteSyntaxFacts: Shortcuts["noteSyntax"] = (module, { compilerNode: tree }, calls) => {
  const sites = calls.map(({ compilerNode }) => compilerNode)
  // A module without calls is mostly types, and stays as the compiler has already read it.
  const omissions = calls.length > 0 ? findOmissions(tree, new Set(sites)) : []
  known.set(module, { topLevel: readTopLevel(tree), omissions, reasonsToStay: findReasonsToStay(tree, sites) })
}

export const syntaxFactsOf = (module: Module): SyntaxFacts => known.get(module)!
