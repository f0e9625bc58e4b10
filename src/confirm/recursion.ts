import * as Iterable from "effect/Iterable"
import { declarationsBehind, type ModuleGraph } from "../modules/graph.ts"
import { statementsDeclaring } from "../modules/origins.ts"
import type { Statement } from "../modules/outline.ts"
import type { Site } from "../sites/site.ts"
import { parsePlain } from "../syntax/parse.ts"
import { contains } from "../text/edit.ts"
import { reachable } from "../text/reachable.ts"
import { oncePer, remembering } from "../text/remembering.ts"
import { isInstalledFile } from "../workspace/files.ts"
import { needsOfCall } from "./needs.ts"

// A const without an annotation gets its type from its call, so that call must not need the const's type. The compiler
// does not always say when it does: without `noImplicitAny` the type is silently `any`, and of two files that a linter
// rewrites at once, each compiles alone. So this is told from the syntax, as if all sites had lost their annotations.

/** A barrel may give a module's namespace the name of its main type. On its own, `Shelf` is then that type. */
const behindName = (graph: ModuleGraph, file: string, name: string) => {
  const declared = graph.originsOf(file, name).filter((each) => each.name && !isInstalledFile(each.file))
  return declared.length > 0 ? declared : declarationsBehind(graph, file, name)
}

/** Gives a way to tell whether the type of a site's call may depend on that of the const which it initializes. */
export const recursionFinder = (graph: ModuleGraph): (site: Site) => boolean => {
  const { outlineOf, textOf } = graph.index
  const placed = remembering((file: string) => oncePer((statement: Statement) => ({ file, statement })))
  const declarationsOf = (file: string, names: Iterable<string>) =>
    [...names].flatMap((name) => behindName(graph, file, name))
      .flatMap((each) => statementsDeclaring(outlineOf(each.file), each.name).map(placed(each.file)))
  const neededBy = oncePer(({ file, statement }: { file: string; statement: Statement }) =>
    new Set(declarationsOf(file, statement.looksLikeSite ? statement.uses : statement.shows))
  )
  let last: ReturnType<typeof parsePlain> | undefined
  return ({ file, span, typeArguments }) => {
    if (last?.fileName !== file) last = parsePlain(file, textOf(file), true)
    const { names, needsItself } = needsOfCall(last, span, typeArguments?.dataLast)
    const reached = reachable(declarationsOf(file, names), neededBy)
    return needsItself || Iterable.some(reached, (each) => each.file === file && contains(each.statement, span.start))
  }
}
