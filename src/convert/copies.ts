import * as Result from "effect/Result"
import { dataLastFor } from "../derive/data-last.ts"
import type { Layout } from "../rewrite/layout.ts"
import { type Revision, revisionEdits } from "../rewrite/revision.ts"
import type { EditsByFile } from "../rewrite/rewrite.ts"
import { isIgnored } from "../sites/directives.ts"
import { readModule } from "../sites/module.ts"
import type { Edit } from "../text/edit.ts"
import { remembering } from "../text/remembering.ts"
import { fewestArguments } from "../types/signature.ts"
import type { Plan } from "./overloads.ts"
import type { Program, ValueReference } from "./program.ts"

// `export const f: T = internal.f` is what the users of a library see, so it has to gain the data-last overloads too.

export interface CopyOptions {
  readonly mayChange: (file: string) => boolean
  readonly layoutOf: (file: string) => Layout
}

/** Gives the edits of the copies among the references to a function. One whose type has a name is left as it is. */
export const copyEditor = (program: Program, { mayChange, layoutOf }: CopyOptions) => {
  const copiesIn = remembering((path: string) => {
    const source = { path, text: program.textOf(path), encoding: { charset: "utf-8", bom: false } } as const
    return Result.getOrUndefined(readModule(source, new Set()))?.redeclarations ?? []
  })

  const editsFor = ({ file, use }: ValueReference, plan: Plan): Array<Edit> => {
    const isCopy = use.role.kind === "alias" && !!use.role.type && mayChange(file)
    const copy = isCopy ? copiesIn(file).find(({ target }) => target.start === use.start) : undefined
    if (!copy || isIgnored(copy) || !["function", "object"].includes(copy.type.type.kind)) return []
    const signatures = copy.type.signatures ?? []
    const fewest = Math.min(...plan.dataFirst.map(fewestArguments))
    const hasDataLast = signatures.some((each) =>
      fewestArguments(each) < fewest || each.curried && plan.dataFirst.every(({ curried }) => !curried)
    )
    if (hasDataLast) return []
    const revisions = signatures.flatMap((first, index): Array<Revision> => {
      const isAlike = first.typeParameters.length === plan.dataFirst[index]?.typeParameters.length
      const after = dataLastFor(first, isAlike ? plan.sharings[index]! : [])
      return after ? [{ style: "dataLast", before: undefined, after }] : []
    })
    return revisions.length > 0 && revisionEdits(program.textOf(file), copy.type, revisions, layoutOf(file)) || []
  }

  return (references: ReadonlyArray<ValueReference>, plan: Plan): EditsByFile => {
    const edits = new Map<string, Array<Edit>>()
    for (const reference of references) {
      const own = editsFor(reference, plan)
      if (own.length > 0) edits.set(reference.file, [...edits.get(reference.file) ?? [], ...own])
    }
    return edits
  }
}
