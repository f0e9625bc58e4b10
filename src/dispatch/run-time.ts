import type { Answers } from "../compiler/queries.ts"
import type { ModuleGraph } from "../modules/graph.ts"
import { all, type Anchor, type Inquiry, known, probe, probeFor, query } from "../probe/inquiry.ts"
import { meaningsOf } from "../probe/meanings.ts"
import { printedSignatures } from "../probe/printed.ts"
import { inScopeOf } from "../probe/probes.ts"
import type { Overloads, Site } from "../sites/site.ts"
import { characterAt } from "../text/edit.ts"
import { oncePer } from "../text/remembering.ts"
import { namesIn } from "../types/names.ts"
import { fewestArguments, isArray, isCountable, type Signature } from "../types/signature.ts"
import { isKeyword, membersOf, type Type } from "../types/type.ts"
import { type DualLimits, limitsOf } from "./code/dual.ts"

// What happens to a call at run time, where the overloads do not say it.

const limitsIn = oncePer((graph: ModuleGraph) =>
  oncePer(({ declaredAs = "dual", declaredIn }: Answers["callee"]) => limitsOf(graph, declaredIn, declaredAs))
)

export function* dualLimits({ callee, file, graph }: Site): Inquiry<DualLimits> {
  return limitsIn(graph)(yield* query("callee", file, characterAt(callee.namePosition)))
}

function* takesVoid(at: Anchor, type: Type, { typeParameters }: Signature): Inquiry<boolean> {
  const members = membersOf(type)
  if (members.some((each) => isKeyword(each, "void"))) return true
  const aliases = members.filter((each) =>
    (each.kind === "name" || each.kind === "qualified") &&
    !typeParameters.some(({ name }) => namesIn(each).includes(name))
  )
  const answers = yield* all(
    aliases.map(({ text }) => probe(at, [`($take: (_: ${text}) => void) => `, { test: "$take()" }]))
  )
  return answers.some((errors) => errors?.[0]?.length === 0)
}

function* withVoidOptional<A extends Signature>(at: Anchor, overload: A): Inquiry<A> {
  const index = fewestArguments(overload) - 1
  const parameter = overload.parameters[index]
  if (!parameter || !(yield* takesVoid(at, parameter.type, overload))) return overload
  const parameters = overload.parameters.with(index, { ...parameter, optional: true })
  return yield* withVoidOptional(at, { ...overload, parameters })
}

/**
 * `...rest: Parts` takes any number of arguments if `Parts` is an array. If it is a tuple, it stands for its elements, and
 * a union of tuples makes an overload for each.
 */
function* withPlainRest<A extends Signature>(at: Anchor, overload: A): Inquiry<Array<A>> {
  const last = overload.parameters.at(-1)
  if (!last || isCountable(overload)) return [overload]
  const lists = membersOf((yield* meaningsOf(at, overload, [last.type]))(last.type)?.type ?? last.type)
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
    ...yield* all({
      dataFirst: all(dataFirst.map((each) => withVoidOptional(site, each))),
      dataLast: all(dataLast.map((each) => isCounted ? known(each) : withVoidOptional(site, each)))
    })
  }
}
