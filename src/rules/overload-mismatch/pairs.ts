import { all, type Inquiry, known, some } from "../../probe/inquiry.ts"
import { assignability, calleeOf, callOf, fitsWithUnions } from "../../probe/probes.ts"
import { areSpelledAlike, coversAll } from "../../resolve/own-signature.ts"
import type { KindTest, Site } from "../../sites/site.ts"
import { oncePer } from "../../text/remembering.ts"
import { fingerprint, haveOneForm, shapeOf } from "../../types/fingerprint.ts"
import { casesOf } from "../../types/form.ts"
import { withUnknownResult } from "../../types/instances.ts"
import { fewestArguments, isCountable, mostArguments, printSignature, type Signature } from "../../types/signature.ts"
import { specialized } from "../../types/specialize.ts"
import { type DataLast, uncurry } from "../../types/styles.ts"
import { keyword, unionOf } from "../../types/type.ts"
import { differencesInExample, passesAnyOn } from "../../verdict/differences.ts"
import { branchesBetween } from "../../verdict/kind-tests.ts"
import { optionsOnlyIn } from "../../verdict/undeclared-option.ts"

// Compares the two styles of a declaration with each other. The body has no say here.

/** Two signatures of which the compiler does not take the first for the second. A finding asks for its reason. */
type Mismatch = readonly [source: Signature, target: Signature]

/** How a data-last overload differs from the data-first one that is closest to it. */
export interface Disagreement {
  readonly kind:
    | "promises-more"
    | "promises-less"
    | "takes-more"
    | "takes-less"
    | "reordered"
    | "swapped-names"
    | "lacks-option"
    | "drops-argument"
    | "has-needless-parameter"
    | "unnameable"
  readonly last: DataLast
  readonly first: Signature
  /** Whether the two are plainly meant as one overload. */
  readonly isTwin: boolean
  readonly mismatch: Mismatch | undefined
  /** For `lacks-option`, one that only the data-first overload takes, as `options.max`. */
  readonly option?: string
}

/** How one signature does with the calls of another. Each is unknown where the types cannot be named. */
interface Service {
  readonly accepts: boolean | undefined
  /** Whether its result for them also fits the other's. */
  readonly delivers: boolean | undefined
  readonly mismatch?: Mismatch | undefined
}

interface Pair {
  readonly last: DataLast
  readonly first: Signature
  readonly byFirst: Service
  readonly byLast: Service
}

const perfect: Service = { accepts: true, delivers: true }

function* serve(site: Site, callee: Signature, calls: Signature): Inquiry<Service> {
  const isMiscounted = fewestArguments(calls) < fewestArguments(callee) || mostArguments(calls) > mostArguments(callee)
  if (isMiscounted && isCountable(calls) && isCountable(callee)) return { accepts: false, delivers: false }
  const fits = (target: Signature) => assignability(site, printSignature(callee), printSignature(target))
  const whole = yield* fits(calls)
  const inExample = () => differencesInExample(site, calls, (each) => callOf(calleeOf(callee), each))
  if (whole && passesAnyOn(calls) && (yield* inExample()).length > 0) {
    return { ...perfect, delivers: false }
  }
  if (whole) return perfect
  if (whole === undefined) return { accepts: undefined, delivers: undefined, mismatch: [callee, calls] }
  const special = specialized(calls)
  // `(value, key)` for `(key, value)` fits with `K | V` for both, and is wrong all the same.
  const withUnions = (target: Signature) =>
    isReordering(calls, callee) ? known(false) : fitsWithUnions(site, callee, target, calls.result)
  const { accepts, acceptsUnions, deliversSpecial, deliversUnions } = yield* all({
    accepts: fits(withUnknownResult(calls)),
    acceptsUnions: withUnions(withUnknownResult(calls)),
    deliversUnions: withUnions(calls),
    deliversSpecial: special ? fits(special) : known(undefined)
  })
  // `special` has one type for all that a constraint leaves open, and so cannot tell those apart.
  const isBorneOut = accepts && deliversSpecial && (yield* inExample()).length === 0
  return {
    accepts: accepts || acceptsUnions,
    delivers: deliversUnions || !!isBorneOut,
    mismatch: [callee, accepts ? calls : withUnknownResult(calls)]
  }
}

/** `f(self)` alone needs no `f()(self)`: in a `pipe`, `f` itself will do. */
const withAnArgument = (first: Signature, last: DataLast): Signature => ({
  ...first,
  parameters: first.parameters.map((each, index) =>
    index === 1 && fewestArguments(last) > 0 ? { ...each, optional: false } : each
  )
})

/** To leave out a `width?` is to pass `undefined`, which a `width: number | undefined` of the `callee` takes too. */
const withUndefinedFor = (calls: Signature, callee: Signature): Signature => ({
  ...calls,
  parameters: calls.parameters.map((each, index) =>
    each.optional && index < fewestArguments(callee)
      ? { ...each, optional: false, type: unionOf([each.type, keyword("undefined")]) }
      : each
  )
})

const namesOf = ({ parameters }: Signature): Array<string> => parameters.map(({ name }) => name)

const hasSwappedNames = (flat: Signature, first: Signature): boolean => {
  const [a, b] = [namesOf(flat), namesOf(first)]
  return a.join() !== b.join() && a.toSorted().join() === b.toSorted().join()
}

/** With the data in its place, and the others moved round. */
const rotationsOf = ([self, ...others]: Signature["parameters"]): Array<Signature["parameters"]> =>
  others.slice(1).map((_, index) => [self!, ...others.slice(index + 1), ...others.slice(0, index + 1)])

/** Whether parameters have changed places, by their types. */
const isReordering = (flat: Signature, first: Signature): boolean => {
  const { parameters } = flat
  const swaps = parameters.flatMap((one, index) =>
    parameters.slice(0, index).map((other, at) => parameters.with(index, other).with(at, one))
  )
  return !haveOneForm(flat, first) &&
    [...swaps, [...parameters.slice(1), parameters[0]!], ...rotationsOf(parameters)].some((order) =>
      haveOneForm({ ...flat, parameters: order }, first)
    )
}

function* relate(site: Site, last: DataLast, first: Signature): Inquiry<Pair> {
  const flat = uncurry(last)
  if (yield* areSpelledAlike(site, flat, first)) {
    return { last, first, byFirst: perfect, byLast: perfect }
  }
  const byFirst = serve(site, first, withUndefinedFor(flat, first))
  // No arity allows for an optional parameter. One that only the data-first overload has is then new, and no choice.
  const hasArity = site.dispatch.arity !== undefined
  const byLast = serve(site, flat, hasArity ? first : withUndefinedFor(withAnArgument(first, last), flat))
  return { last, first, ...yield* all({ byFirst, byLast }) }
}

const takeTheSame = ({ byFirst, byLast }: Pair): boolean => !!byFirst.accepts && !!byLast.accepts

const areSame = ({ byFirst, byLast }: Pair): boolean => !!byFirst.delivers && !!byLast.delivers

/** An overload without a twin is compared with at most this many of the other style. */
const mostRivals = 8

const argumentsOf = oncePer(withUnknownResult)

/** Those of the `others` that are most like an overload: by their parameters, and then by their place in the list. */
const rivalsOf = <A extends Signature>(
  flat: Signature,
  place: number,
  others: ReadonlyArray<A>,
  flatten: (each: A) => Signature
) => {
  if (others.length <= mostRivals) return others
  const distance = (other: A, index: number) =>
    shapesOf(flatten(other)).filter((shape, at) => shape !== shapesOf(flat)[at]).length +
    Math.abs(index - place) / others.length
  const nearest = others.map((other, index) => ({ other, far: distance(other, index) })).sort((a, b) => a.far - b.far)
  return nearest.slice(0, mostRivals).map(({ other }) => other)
}

const shapesOf = oncePer((flat: Signature) => flat.parameters.map(({ type }) => shapeOf(type, flat)))

/** Relates each data-last overload to the data-first one that is the same, or else to those that may have been meant. */
function* pairUp(site: Site): Inquiry<Array<Pair>> {
  const { dataFirst, dataLast } = site.overloads
  const isLong = Math.max(dataFirst.length, dataLast.length) > mostRivals
  // Overloads mostly come in the same order in both styles.
  const likeliest = yield* all(dataLast.map((last, index) => {
    const first = dataFirst.find((each) => haveOneForm(each, uncurry(last))) ??
      dataFirst.find((each) => isLong && haveOneForm(argumentsOf(each), argumentsOf(uncurry(last)))) ?? dataFirst[index]
    return first ? relate(site, last, first) : known(undefined)
  }))
  const twins = likeliest.filter((pair): pair is Pair => !!pair && (areSame(pair) || isLong && takeTheSame(pair)))
  const hasTwin = new Set(twins.flatMap(({ first, last }) => [first, last]))
  const ofFirst = new Map(
    dataFirst.map((first, index) => [first, hasTwin.has(first) ? [] : rivalsOf(first, index, dataLast, uncurry)])
  )
  const others = dataLast.flatMap((last, index) => {
    const ofLast = hasTwin.has(last) ? [] : rivalsOf(uncurry(last), index, dataFirst, (each) => each)
    return dataFirst.filter((first) => ofLast.includes(first) || ofFirst.get(first)!.includes(last))
      .map((first) => relate(site, last, first))
  })
  return [...twins, ...yield* all(others)]
}

/** Whether the overloads take the members of a union in the signature one each. */
function* isSplitAmong(site: Site, signature: Signature, overloads: ReadonlyArray<Signature>): Inquiry<boolean> {
  const flat = withUnknownResult(signature)
  const index = flat.parameters.findIndex(({ type }) => casesOf(type).length > 1)
  const parameter = flat.parameters[index]
  if (!parameter) return false
  const parts = casesOf(parameter.type).map((type) => ({
    ...flat,
    parameters: flat.parameters.with(index, { ...parameter, type })
  }))
  return yield* coversAll(site, overloads, parts)
}

/** `(a, b) => isTag(a) ? …`, without types, takes its arguments in any order. */
function* sortsArguments(site: Site, { first, last }: Pair): Inquiry<boolean> {
  const isBare = site.body.literal?.parameters.every(({ annotation }) => !annotation)
  const asksForKind = ({ isDirect, isOfPresence }: KindTest) => isDirect && !isOfPresence
  return !!isBare && (yield* branchesBetween(site, [uncurry(last), first], asksForKind))
}

const disagreement = (
  kind: Disagreement["kind"],
  { byFirst, byLast, first, last }: Pair,
  isTwin = true
): Disagreement => (
  { kind, first, last, isTwin, mismatch: (kind.endsWith("less") ? byLast : byFirst).mismatch }
)

/** For two overloads of which each is assignable to the other. */
function* aboutTwins(site: Site, pair: Pair): Inquiry<Disagreement | undefined> {
  const { first, last } = pair
  // Where the types are alike, only the names show that two parameters have changed places.
  if (hasSwappedNames(uncurry(last), first)) return disagreement("swapped-names", pair)
  if (fingerprint(uncurry(last)) === fingerprint(first)) return undefined
  // Nor does the compiler mind an optional property that one of them lacks, until a caller writes it.
  const lacked = yield* all(first.parameters.map(function*({ name }, index) {
    const options = index > 0 ? yield* optionsOnlyIn(site, first, index, site.overloads.dataLast.map(uncurry)) : []
    return options.map((each) => `${name}.${each}`)
  }))
  const [option] = lacked.flat()
  return option ? { ...disagreement("lacks-option", pair), option } : undefined
}

function* aboutDataLast(site: Site, last: DataLast, pairs: ReadonlyArray<Pair>): Inquiry<Disagreement | undefined> {
  const { dataFirst, dataLast } = site.overloads
  const own = pairs.filter((pair) => pair.last === last)
  const isReordered = ({ first }: Pair) => isReordering(uncurry(last), first)
  if (mostArguments(last.curried) > 1 && isCountable(last.curried)) {
    const isWanted = fewestArguments(last.curried) > 1 ||
      dataFirst.some((first) => first.parameters.length > last.parameters.length + 1)
    return disagreement(isWanted ? "drops-argument" : "has-needless-parameter", own[0]!)
  }
  const same = own.find(areSame)
  if (same) return yield* aboutTwins(site, same)
  if (own.some(({ byFirst }) => byFirst.accepts === undefined)) return disagreement("unnameable", own[0]!)

  const taken = new Set(pairs.filter(areSame).map(({ first }) => first))
  const free = own.filter(({ first }) => !taken.has(first))
  const isDelivered = own.some((pair) => pair.byFirst.delivers && !isReordered(pair))
  const reordered = free.find(isReordered)
  if (reordered && !isDelivered) {
    return (yield* sortsArguments(site, reordered)) ? undefined : disagreement("reordered", reordered)
  }
  const twins = free.filter(takeTheSame)
  const vaguer = twins.find(({ byFirst }) => byFirst.delivers)
  if (vaguer) return disagreement("promises-less", vaguer)
  if (twins[0]) return disagreement("promises-more", twins[0])
  if (isDelivered) return undefined

  // With as many overloads in each style, the data-first one that has no partner was meant as this one's twin.
  const leftOver = dataFirst.length === dataLast.length
    ? free.find(({ first }) => first === dataFirst[dataLast.indexOf(last)]) ?? free[0]
    : undefined
  const taker = [...leftOver ? [leftOver] : [], ...own].find(({ byFirst }) => byFirst.accepts)
  if (taker) return disagreement("promises-more", taker, taker === leftOver)
  const closest = leftOver ?? free[0] ?? own[0]!
  if (yield* sortsArguments(site, closest)) return undefined
  if (dataFirst.length > 1 && (yield* isSplitAmong(site, uncurry(last), dataFirst))) return undefined
  return disagreement("takes-more", closest, !!leftOver || dataFirst.length === 1 || free.length === 1)
}

function* aboutDataFirst(site: Site, first: Signature, pairs: ReadonlyArray<Pair>): Inquiry<Array<Disagreement>> {
  const own = pairs.filter((pair) => pair.first === first)
  if (own.some(({ byLast }) => byLast.accepts) || (yield* some(own, (pair) => sortsArguments(site, pair)))) return []
  if (own.length > 1 && (yield* isSplitAmong(site, first, own.map(({ last }) => uncurry(last))))) return []
  const free = own.find(({ last }) => !pairs.some((other) => other.last === last && takeTheSame(other)))
  return [disagreement("takes-less", free ?? own[0]!, !!free?.byFirst.accepts)]
}

export function* disagreementsIn(site: Site): Inquiry<Array<Disagreement>> {
  const { dataFirst, dataLast } = site.overloads
  if (dataFirst.length === 0 || dataLast.length === 0) return []
  const pairs = yield* pairUp(site)
  const found = (yield* all(dataLast.map((last) => aboutDataLast(site, last, pairs)))).filter((each) =>
    each !== undefined
  )
  return found.length > 0 ? found : (yield* all(dataFirst.map((first) => aboutDataFirst(site, first, pairs)))).flat()
}
