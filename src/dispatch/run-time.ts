import type { Answers } from "../compiler/queries.ts"
import type { ModuleGraph } from "../modules/graph.ts"
import { all, type Anchor, type Inquiry, probeFor, query } from "../probe/inquiry.ts"
import { printedSignatures } from "../probe/printed.ts"
import { inScopeOf } from "../probe/probes.ts"
import type { Overloads, Site } from "../sites/site.ts"
import { characterAt } from "../text/edit.ts"
import { oncePer } from "../text/remembering.ts"
import { behindAlias, casesOf } from "../types/form.ts"
import { fewestArguments, isArray, isCountable, type Signature } from "../types/signature.ts"
import { isKeyword, membersOf } from "../types/type.ts"
import { type DualLimits, limitsOf } from "./code/dual.ts"

// What happens to a call at run time, where the overloads do not say it.

const limitsIn = oncePer((graph: ModuleGraph) =>
  oncePer(({ declaredAs = "dual", declaredIn }: Answers["callee"]) => limitsOf(graph, declaredIn, declaredAs))
)

export function* dualLimits({ callee, file, graph }: Site): Inquiry<DualLimits> {
  return limitsIn(graph)(yield* query("callee", file, characterAt(callee.namePosition)))
}

const withVoidOptional = <A extends Signature>(overload: A): A => {
  const index = fewestArguments(overload) - 1
  const parameter = overload.parameters[index]
  if (!parameter || !casesOf(parameter.type).some((each) => isKeyword(each, "void"))) return overload
  return withVoidOptional({
    ...overload,
    parameters: overload.parameters.with(index, { ...parameter, optional: true })
  })
}

/**
 * `...rest: Parts` takes any number of arguments if `Parts` is an array. If it is a tuple, it stands for its elements, and
 * a union of tuples makes an overload for each.
 */
function* withPlainRest<A extends Signature>(at: Anchor, overload: A): Inquiry<Array<A>> {
  const last = overload.parameters.at(-1)
  if (!last || isCountable(overload)) return [overload]
  const lists = membersOf(behindAlias(last.type))
  const ending = (parameters: Signature["parameters"]) => ({
    ...overload,
    parameters: [...overload.parameters.slice(0, -1), ...parameters]
  })
  return yield* all(lists.map(function*(type): Inquiry<A> {
    if (isArray(type)) return ending([{ ...last, type }])
    // The checker prints the elements of a tuple as parameters.
    const { text } = lists.length > 1 ? type : last.type
    const [spread] = printedSignatures(
      yield* probeFor("type", at, inScopeOf(overload), `null! as (...${last.name}: ${text}) => void`)
    )
    return spread && isCountable(spread) ? ending(spread.parameters) : overload
  }))
}

function* withPlainRests<A extends Signature>(at: Anchor, overloads: ReadonlyArray<A>): Inquiry<Array<A>> {
  return (yield* all(overloads.map((each) => withPlainRest(at, each)))).flat()
}

/** The overloads as they can be called: a last parameter that accepts `void` may be left out. */
export function* callableOverloads(site: Site): Inquiry<Overloads> {
  // The branches of a conditional result share one list of parameters, which says little about each.
  const { dataFirst, dataLast } = site.overloads.either.length > 0 ? site.overloads : yield* all({
    dataFirst: withPlainRests(site, site.overloads.dataFirst),
    dataLast: withPlainRests(site, site.overloads.dataLast)
  })
  // Without its last argument, a data-last call has fewer still. That matters only to a predicate.
  const isCounted = site.dispatch.arity !== undefined
  return {
    ...site.overloads,
    dataFirst: dataFirst.map(withVoidOptional),
    dataLast: isCounted ? dataLast : dataLast.map((each) => withVoidOptional(each))
  }
}
