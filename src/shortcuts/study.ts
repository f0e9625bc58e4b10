import type { Shortcuts } from "../probe/shortcuts.ts"
import type { Module } from "../sites/module.ts"
import { findTies, type Tie } from "./in-place.ts"
import { findOmissions, type Omission } from "./omissions.ts"
import { readTopLevel, type TopLevel } from "./top-level.ts"

/** What the shortcuts need to know of a module's syntax tree. */
export interface Study {
  readonly topLevel: TopLevel | undefined
  readonly omissions: ReadonlyArray<Omission>
  readonly ties: ReadonlyArray<Tie>
}

const studies = new WeakMap<Module, Study>()

export const studyModule: Shortcuts["study"] = (module, { compilerNode: tree }, calls) => {
  const sites = calls.map(({ compilerNode }) => compilerNode)
  // A module without calls is mostly types, and stays as the compiler has already read it.
  const omissions = calls.length > 0 ? findOmissions(tree, new Set(sites)) : []
  studies.set(module, { topLevel: readTopLevel(tree), omissions, ties: findTies(tree, sites) })
}

export const studyOf = (module: Module): Study => studies.get(module)!
