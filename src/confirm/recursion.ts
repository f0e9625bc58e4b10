import * as Arr from "effect/Array"
import type { Session } from "../probe/session.ts"
import { needsOf } from "../sites/needs.ts"
import type { Link, Statement } from "../sites/outline.ts"
import type { Site } from "../sites/site.ts"
import { parsePlain } from "../sites/syntax.ts"
import { contains } from "../text/edit.ts"
import { remembering } from "../text/remembering.ts"
import { resolverOf } from "../workspace/imports.ts"
import type { Tsconfig } from "../workspace/tsconfig.ts"

// A const without an annotation gets its type from its call, so that call must not need the const's type. The compiler
// does not always say when it does: without `noImplicitAny` the type is silently `any`, and of two files that a linter
// rewrites at once, each compiles alone. So this is told from the syntax, as if all sites had lost their annotations.

/** A name or a statement, and what its type may depend on. */
interface Step {
  readonly statement?: Statement
  readonly next: () => ReadonlyArray<Step>
}

const stepTo = (find: () => ReadonlyArray<Step>, statement?: Statement): Step => {
  let found: ReadonlyArray<Step> | undefined
  return { next: () => found ??= find(), ...statement && { statement } }
}

const rootOf = (name: string): string => name.split(".", 1)[0]!

/** What the `name` is called at the source of a link. An empty one stands for a whole module. */
const atSource = ({ source, target }: Link, name: string): string | undefined => {
  if (name === "" || target === "") return source || name
  return rootOf(name) === target ? [source, name.slice(target.length + 1)].filter(Boolean).join(".") : undefined
}

/** Gives a way to tell whether the type of a site's call may depend on that of the const which it initializes. */
export const recursionFinder = (config: Tsconfig, { outlineOf, texts }: Session): (site: Site) => boolean => {
  const resolve = resolverOf(config)

  const follow = (file: string, name: string, isExport: boolean): Array<Step> =>
    outlineOf(file).links.filter((link) => link.isExport === isExport).flatMap((link) => {
      const source = atSource(link, name)
      if (source === undefined) return []
      if (!link.from) return inScope(file)(source)
      return Arr.dedupe(resolve(link.from, file)).filter((each) => !each.includes("/node_modules/"))
        .map((each) => exported(each)(source))
    })

  const exported = remembering((file: string) => remembering((name: string) => stepTo(() => follow(file, name, true))))

  const inScope = remembering((file: string): (name: string) => Step => {
    const declarations = outlineOf(file).statements.flatMap((statement) => {
      const needed = statement.mayLoseAnnotation ? statement.uses : statement.shows
      const step = stepTo(() => [...needed].map(inScope(file)), statement)
      return (statement.declares ?? []).map((name) => ({ name: rootOf(name), step }))
    })
    const byName = Arr.groupBy(declarations, ({ name }) => ` ${name}`)
    return remembering((name: string) =>
      stepTo(() => [...(byName[` ${rootOf(name)}`] ?? []).map(({ step }) => step), ...follow(file, name, false)])
    )
  })

  let last: ReturnType<typeof parsePlain> | undefined
  return ({ file, span, typeArguments }) => {
    if (last?.fileName !== file) last = parsePlain(file, texts.get(file)!, true)
    const { names, needsItself } = needsOf(last, span, typeArguments?.dataLast)
    const own = outlineOf(file).statements.find((each) => contains(each, span.start))
    const reached = new Set([...names].map(inScope(file)))
    for (const step of reached) {
      if (step.statement === own) return true
      for (const next of step.next()) reached.add(next)
    }
    return needsItself
  }
}
