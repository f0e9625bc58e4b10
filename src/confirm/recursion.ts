import * as Arr from "effect/Array"
import { originFinder, rootOf } from "../modules/links.ts"
import type { Statement } from "../modules/outline.ts"
import type { Session } from "../probe/session.ts"
import type { Site } from "../sites/site.ts"
import { parsePlain } from "../syntax/nodes.ts"
import { contains } from "../text/edit.ts"
import { oncePer, remembering } from "../text/remembering.ts"
import { resolverOf } from "../workspace/imports.ts"
import type { Tsconfig } from "../workspace/tsconfig.ts"
import { needsOf } from "./needs.ts"

// A const without an annotation gets its type from its call, so that call must not need the const's type. The compiler
// does not always say when it does: without `noImplicitAny` the type is silently `any`, and of two files that a linter
// rewrites at once, each compiles alone. So this is told from the syntax, as if all sites had lost their annotations.

interface Declaration {
  readonly file: string
  readonly name: string
  readonly statement: Statement
}

/** Gives a way to tell whether the type of a site's call may depend on that of the const which it initializes. */
export const recursionFinder = (config: Tsconfig, { outlineOf, texts }: Session): (site: Site) => boolean => {
  const originsOf = originFinder(
    (file) => outlineOf(file).links,
    (specifier, file) => resolverOf(config)(specifier, file).filter((each) => !each.includes("/node_modules/"))
  )
  const declarationsIn = remembering((file: string) => {
    const all = outlineOf(file).statements.flatMap((statement) =>
      (statement.declares ?? []).map((name): Declaration => ({ file, name: rootOf(name), statement }))
    )
    return new Map(Object.entries(Arr.groupBy(all, ({ name }) => name)))
  })
  const declarationsOf = (file: string, names: Iterable<string>) =>
    [...names].flatMap((name) => originsOf(file, name)).flatMap((each) =>
      declarationsIn(each.file).get(each.name) ?? []
    )
  const neededBy = oncePer(({ file, statement }: Declaration) =>
    new Set(declarationsOf(file, statement.looksLikeSite ? statement.uses : statement.shows))
  )

  let last: ReturnType<typeof parsePlain> | undefined
  return ({ file, span, typeArguments }) => {
    if (last?.fileName !== file) last = parsePlain(file, texts.get(file)!, true)
    const { names, needsItself } = needsOf(last, span, typeArguments?.dataLast)
    const reached = new Set(declarationsOf(file, names))
    for (const each of reached) {
      if (each.file === file && contains(each.statement, span.start)) return true
      for (const next of neededBy(each)) reached.add(next)
    }
    return needsItself
  }
}
