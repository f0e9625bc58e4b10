import { all, type Inquiry, known } from "../probe/inquiry.ts"
import { assignability, fitsWithUnions } from "../probe/probes.ts"
import { coversAll } from "../prove/own-signature.ts"
import type { Site } from "../sites/site.ts"
import { fingerprint } from "../types/fingerprint.ts"
import { withAnyResult } from "../types/instances.ts"
import { fewestArguments, isCountable, mostArguments, printSignature, type Signature } from "../types/signature.ts"
import { specialized } from "../types/specialize.ts"
import { type DataLast, uncurry } from "../types/styles.ts"
import { membersOf } from "../types/type.ts"

// Compares the two styles of a declaration with each other. The body has no say here.

/** How a data-last overload differs from the data-first one that is closest to it. */
export interface Disagreement {
  readonly kind:
    | "promises-more"
    | "promises-less"
    | "takes-more"
    | "takes-less"
    | "reordered"
    | "swapped-names"
    | "drops-argument"
    | "has-needless-parameter"
    | "unnameable"
  readonly last: DataLast
  readonly first: Signature
  /** Whether the two are plainly meant as one overload. */
  readonly isTwin: boolean
  readonly cause: string
}

/** How one signature does with the calls of another. Each is unknown where the types cannot be named. */
interface Service {
  readonly accepts: boolean | undefined
  /** Whether its result for them also fits the other's. */
  readonly delivers: boolean | undefined
  readonly cause: string
}

interface Pair {
  readonly last: DataLast
  readonly first: Signature
  readonly byFirst: Service
  readonly byLast: Service
}

const perfect: Service = { accepts: true, delivers: true, cause: "" }

function* serve(site: Site, callee: Signature, calls: Signature): Inquiry<Service> {
  const isMiscounted = fewestArguments(calls) < fewestArguments(callee) || mostArguments(calls) > mostArguments(callee)
  if (isMiscounted && isCountable(calls) && isCountable(callee)) {
    return { accepts: false, delivers: false, cause: "" }
  }
  const fits = (target: Signature) => assignability(site, printSignature(callee), printSignature(target))
  const whole = yield* fits(calls)
  if (whole.fits !== false) return { accepts: whole.fits, delivers: whole.fits, cause: whole.cause }
  const special = specialized(calls)
  // `(value, key)` for `(key, value)` fits with `K | V` for both, and is wrong all the same.
  const withUnions = (target: Signature) =>
    isReordering(calls, callee) ? known(false) : fitsWithUnions(site, callee, target, calls.result)
  const { accepts, acceptsUnions, deliversSpecial, deliversUnions } = yield* all({
    accepts: fits(withAnyResult(calls)),
    acceptsUnions: withUnions(withAnyResult(calls)),
    deliversUnions: withUnions(calls),
    deliversSpecial: special ? fits(special) : known(undefined)
  })
  return {
    accepts: accepts.fits || acceptsUnions,
    delivers: deliversUnions || accepts.fits && !!deliversSpecial?.fits,
    cause: accepts.cause || whole.cause
  }
}

/** `f(self)` alone needs no `f()(self)`: in a `pipe`, `f` itself will do. */
const withAnArgument = (first: Signature, last: DataLast): Signature => ({
  ...first,
  parameters: first.parameters.map((each, index) =>
    index === 1 && fewestArguments(last) > 0 ? { ...each, optional: false } : each
  )
})

const namesOf = ({ parameters }: Signature): Array<string> => parameters.map(({ name }) => name)

/** Whether two parameters have changed places, by their names or else by their types. */
const isReordering = (flat: Signature, first: Signature): boolean => {
  const a = namesOf(flat)
  const b = namesOf(first)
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
  if (fingerprint(flat) === fingerprint(first)) return { last, first, byFirst: perfect, byLast: perfect }
  return {
    last,
    first,
    ...yield* all({ byFirst: serve(site, first, flat), byLast: serve(site, flat, withAnArgument(first, last)) })
  }
}

const takeTheSame = ({ byFirst, byLast }: Pair): boolean => !!byFirst.accepts && !!byLast.accepts

const areSame = ({ byFirst, byLast }: Pair): boolean => !!byFirst.delivers && !!byLast.delivers

/** Relates each data-last overload to the data-first one that is the same, or else to all of them. */
function* pairUp(site: Site): Inquiry<Array<Pair>> {
  const { dataFirst, dataLast } = site.overloads
  // Overloads mostly come in the same order in both styles.
  const likeliest = yield* all(dataLast.map((last, index) => {
    const first = dataFirst.find((each) => fingerprint(each) === fingerprint(uncurry(last))) ?? dataFirst[index]
    return first ? relate(site, last, first) : known(undefined)
  }))
  const same = likeliest.filter((pair): pair is Pair => !!pair && areSame(pair))
  const isSettled = (last: DataLast, first: Signature) =>
    same.some((pair) => pair.last === last) && same.some((pair) => pair.first === first)
  const others = dataLast.flatMap((last) =>
    dataFirst.filter((first) => !isSettled(last, first)).map((first) => relate(site, last, first))
  )
  return [...same, ...yield* all(others)]
}

/** Whether the data-first overloads take the members of a union one each. */
function* isSplitAmong(site: Site, last: DataLast): Inquiry<boolean> {
  const flat = withAnyResult(uncurry(last))
  const index = flat.parameters.findIndex(({ type }) => membersOf(type).length > 1)
  const parameter = flat.parameters[index]
  if (!parameter) return false
  const parts = membersOf(parameter.type).map((type) => ({
    ...flat,
    parameters: flat.parameters.with(index, { ...parameter, type })
  }))
  return yield* coversAll(site, site.overloads.dataFirst, parts)
}

/** `(a, b) => isTag(a) ? …`, with neither the declared names nor types, takes its arguments in any order. */
const sortsArguments = ({ body: { literal } }: Site, first: Signature): boolean =>
  !!literal?.testsParameters &&
  literal.parameters.every(({ name }) => !first.parameters.some((each) => each.name === name))

const disagreement = (
  kind: Disagreement["kind"],
  { byFirst, byLast, first, last }: Pair,
  isTwin = true
): Disagreement => (
  { kind, first, last, isTwin, cause: (kind.endsWith("less") ? byLast : byFirst).cause }
)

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
  // Where the types are alike, only the names show that two parameters have changed places.
  if (same) {
    return isReordered(same) && !sortsArguments(site, same.first) ? disagreement("swapped-names", same) : undefined
  }
  if (own.some(({ byFirst }) => byFirst.accepts === undefined)) return disagreement("unnameable", own[0]!)

  const free = own.filter(({ first }) => !pairs.some((other) => other.first === first && areSame(other)))
  const isDelivered = own.some((pair) => pair.byFirst.delivers && !isReordered(pair))
  const reordered = free.find(isReordered)
  if (reordered && !isDelivered) {
    return sortsArguments(site, reordered.first) ? undefined : disagreement("reordered", reordered)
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
  if (sortsArguments(site, closest.first) || dataFirst.length > 1 && (yield* isSplitAmong(site, last))) return undefined
  return disagreement("takes-more", closest, !!leftOver || dataFirst.length === 1 || free.length === 1)
}

const aboutDataFirst = (site: Site, first: Signature, pairs: ReadonlyArray<Pair>): Array<Disagreement> => {
  const own = pairs.filter((pair) => pair.first === first)
  if (own.some(({ byLast }) => byLast.accepts) || sortsArguments(site, first)) return []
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
  return found.length > 0 ? found : dataFirst.flatMap((first) => aboutDataFirst(site, first, pairs))
}
