import { all, type Inquiry, known } from "../probe/inquiry.ts"
import { assignability, disjointPosition } from "../probe/probes.ts"
import type { Site } from "../sites/site.ts"
import { fingerprint } from "../types/fingerprint.ts"
import { instantiate, typeParameterNamed, withAnyResult } from "../types/instances.ts"
import { namesIn, substitute } from "../types/names.ts"
import {
  fewestArguments,
  isCountable,
  mapTypes,
  mostArguments,
  plainTypeParameter,
  printSignature,
  type Signature,
  type TypeParameter
} from "../types/signature.ts"
import { type DataLast, uncurry } from "../types/styles.ts"
import { isKeyword, mapTree, named, some } from "../types/type.ts"

/** How one signature does with the calls of another. */
interface Service {
  readonly accepts: boolean
  /** Whether its result for them also fits the other's. */
  readonly delivers: boolean
  readonly cause: string
}

export interface Pair {
  readonly last: DataLast
  readonly first: Signature
  readonly byFirst: Service
  readonly byLast: Service
  /** Whether some argument arrives where another is expected. */
  readonly isCrossed: boolean
  /** Whether they differ in nothing but the order of their parameters. */
  readonly isReordered: boolean
}

const perfect: Service = { accepts: true, delivers: true, cause: "" }

export const unanswered: Service = { accepts: false, delivers: false, cause: "" }

/** `<A, C extends A>(self: Array<C>, …)` with `A` for `C`. That the data is of a subtype only makes a result more precise. */
const withWholeData = (signature: Signature): Signature | undefined => {
  const [self, ...others] = signature.parameters.map(({ type }) => namesIn(type))
  const isSubtype = ({ constraint, name }: TypeParameter) =>
    constraint && typeParameterNamed(signature, constraint) && self!.includes(name) && !others.flat().includes(name)
  return signature.typeParameters.some(isSubtype)
    ? instantiate(signature, (each) => isSubtype(each) ? each.constraint : undefined)
    : undefined
}

/**
 * The signature for one kind of argument: `S extends Iterable<any>` becomes `Iterable<S>`. A result such as `With<S, B>`
 * is a conditional type, and nothing is assignable to it until then.
 */
const specialized = (signature: Signature): Signature | undefined => {
  const generic = signature.typeParameters.filter(({ constraint, name }) =>
    constraint && some(constraint, ({ kind }) => kind === "reference") && !namesIn(constraint).includes(name) &&
    signature.result.text !== name
  )
  if (generic.length === 0) return withWholeData(signature)
  const instances = new Map(
    generic.map((
      { constraint, name }
    ) => [name, mapTree(constraint!, (node) => isKeyword(node, "any") ? named(name) : node)])
  )
  const { typeParameters } = signature
  return {
    ...mapTypes(
      signature,
      (type) => type.kind === "type-parameter" ? type : substitute(type, (name) => instances.get(name))
    ),
    typeParameters: typeParameters.map((each) => instances.has(each.name) ? plainTypeParameter(each.name) : each)
  }
}

function* serve(site: Site, callee: Signature, calls: Signature): Inquiry<Service> {
  if (fewestArguments(calls) < fewestArguments(callee) || mostArguments(calls) > mostArguments(callee)) {
    return { accepts: false, delivers: false, cause: "" }
  }
  const fits = (target: Signature) => assignability(site, printSignature(callee), printSignature(target))
  const delivers = yield* fits(calls)
  const accepts = delivers.holds === false ? yield* fits(withAnyResult(calls)) : delivers
  if (accepts.holds === undefined || delivers.holds === undefined) return unanswered
  const special = accepts.holds && !delivers.holds ? specialized(calls) : undefined
  const deliversSpecial = special && (yield* fits(special)).holds
  return {
    accepts: accepts.holds,
    delivers: delivers.holds || !!deliversSpecial,
    cause: accepts.cause || delivers.cause
  }
}

/** `f(self)` alone needs no `f()(self)`: in a `pipe`, `f` itself will do. */
const withAnArgument = (first: Signature, last: DataLast): Signature => ({
  ...first,
  parameters: first.parameters.map((each, index) =>
    index === 1 && fewestArguments(last) > 0 ? { ...each, optional: false } : each
  )
})

/** Whether the two are the same type, which is the usual case and the cheapest to see. */
function* areSame(site: Site, last: DataLast, first: Signature): Inquiry<boolean> {
  const flat = uncurry(last)
  if (flat.parameters.length !== first.parameters.length && isCountable(flat) && isCountable(first)) return false
  const [a, b] = [printSignature(flat), printSignature(first)]
  return (yield* all([assignability(site, a, b), assignability(site, b, a)])).every(({ holds }) => holds)
}

const namesOf = ({ parameters }: Signature): Array<string> => parameters.map(({ name }) => name)

/** Whether two parameters have changed places, by their names or else by their types. */
const isReordering = (flat: Signature, first: Signature): boolean => {
  const [a, b] = [namesOf(flat), namesOf(first)]
  const { parameters } = flat
  if (a.join() === b.join()) return false
  if (a.toSorted().join() === b.toSorted().join()) return true
  const swaps = parameters.flatMap((one, index) =>
    parameters.slice(0, index).map((other, at) => parameters.with(index, other).with(at, one))
  )
  return fingerprint(flat) !== fingerprint(first) &&
    [...swaps, [...parameters.slice(1), parameters[0]!]].some((order) =>
      fingerprint({ ...flat, parameters: order }) === fingerprint(first)
    )
}

function* relate(site: Site, last: DataLast, first: Signature): Inquiry<Pair> {
  const flat = uncurry(last)
  const [byFirst, byLast] = yield* all([serve(site, first, flat), serve(site, flat, withAnArgument(first, last))])
  const mayBeCrossed = !byFirst.accepts && flat.parameters.length === first.parameters.length
  const position = mayBeCrossed ? yield* disjointPosition(site, flat, first) : undefined
  return {
    last,
    first,
    byFirst,
    byLast,
    isCrossed: typeof position === "number",
    isReordered: isReordering(flat, first)
  }
}

/** Relates each data-last overload to its twin, if it has one, and otherwise to each data-first overload. */
export function* pairUp(site: Site): Inquiry<Array<Pair>> {
  const { dataFirst, dataLast } = site.overloads
  // Overloads mostly come in the same order in both styles.
  const twins = yield* all(dataLast.map(function*(last, index) {
    const print = fingerprint(uncurry(last))
    const exact = dataFirst.find((first) => fingerprint(first) === print)
    const likeliest = dataFirst[index]
    return exact ?? (likeliest && (yield* areSame(site, last, likeliest)) ? likeliest : undefined)
  }))
  return yield* all(dataLast.flatMap((last, index) =>
    dataFirst.flatMap((first): Array<Inquiry<Pair>> => {
      if (twins[index] === first) {
        return [
          known({
            last,
            first,
            byFirst: perfect,
            byLast: perfect,
            isCrossed: false,
            isReordered: isReordering(uncurry(last), first)
          })
        ]
      }
      return twins[index] && twins.includes(first) ? [] : [relate(site, last, first)]
    })
  ))
}
