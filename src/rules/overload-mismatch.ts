import { uncurry } from "../sites/overloads.ts"
import {
  fewestArguments,
  fingerprint,
  mapTypes,
  mostArguments,
  printSignature,
  type Signature
} from "../sites/signature.ts"
import type { DataLast, Site } from "../sites/site.ts"
import { namesIn, rename } from "../sites/type-text.ts"
import { all, type Inquiry, known } from "../verify/inquiry.ts"
import { assignability, disjointSlot } from "../verify/probes.ts"
import { dataFirstCall, dataLastCall, quoted } from "./calls.ts"
import type { Problem, Rule } from "./rule.ts"

/** How one signature does with the calls of another. */
interface Service {
  readonly accepts: boolean
  /** Whether its result for them also fits the other's. */
  readonly delivers: boolean
  readonly cause: string
}

interface Pair {
  readonly last: DataLast
  readonly first: Signature
  readonly byFirst: Service
  readonly byLast: Service
  readonly isCrossed: boolean
}

const perfect: Service = { accepts: true, delivers: true, cause: "" }

/**
 * The signature for one kind of argument: `S extends Iterable<any>` becomes `Iterable<S>`. A result such as `With<S, B>`
 * is a conditional type, and nothing is assignable to it until then.
 */
const specialized = (signature: Signature): Signature | undefined => {
  const generic = signature.typeParameters.filter(({ constraint, name }) =>
    constraint?.includes("<") && !namesIn(constraint).includes(name) && signature.result.trim() !== name
  )
  if (generic.length === 0) return undefined
  const instances = new Map(
    generic.map((
      { constraint, name }
    ) => [name, `(${rename(constraint!, (each) => each === "any" ? name : undefined)})`])
  )
  const { typeParameters } = signature
  return {
    ...mapTypes(signature, (type) => rename(type, (name) => instances.get(name))),
    typeParameters: typeParameters.map((each) => instances.has(each.name) ? { ...each, text: each.name } : each)
  }
}

function* serve(site: Site, callee: Signature, calls: Signature): Inquiry<Service> {
  if (fewestArguments(calls) < fewestArguments(callee) || mostArguments(calls) > mostArguments(callee)) {
    return { accepts: false, delivers: false, cause: "" }
  }
  const fits = (target: Signature) => assignability(site, printSignature(callee), printSignature(target))
  const [accepts, delivers] = yield* all([fits({ ...calls, result: "unknown" }), fits(calls)])
  if (accepts.holds === undefined || delivers.holds === undefined) return perfect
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
  if (fingerprint(flat) === fingerprint(first)) return true
  if (flat.parameters.length !== first.parameters.length) return false
  const [a, b] = [printSignature(flat), printSignature(first)]
  return (yield* all([assignability(site, a, b), assignability(site, b, a)])).every(({ holds }) => holds)
}

function* relate(site: Site, last: DataLast, first: Signature): Inquiry<Pair> {
  const flat = uncurry(last)
  const [byFirst, byLast] = yield* all([serve(site, first, flat), serve(site, flat, withAnArgument(first, last))])
  const mayBeCrossed = !byFirst.accepts && flat.parameters.length === first.parameters.length
  const slot = mayBeCrossed ? yield* disjointSlot(site, flat, first) : undefined
  const inWrittenOrder = { ...flat, parameters: [...flat.parameters.slice(1), flat.parameters[0]!] }
  return {
    last,
    first,
    byFirst,
    byLast,
    isCrossed: typeof slot === "number" || fingerprint(inWrittenOrder) === fingerprint(first)
  }
}

/** `(a, b) =>`, with neither the declared names nor types, is how a body looks that takes its arguments in any order. */
const maySortArguments = ({ body }: Site, first: Signature): boolean =>
  body.literal?.parameters.every(({ annotation, name }) =>
    !annotation && !first.parameters.some((each) => each.name === name)
  ) ?? false

const both = ({ first, last }: Pair) => `Data-last: ${quoted(last)}. Data-first: ${quoted(first)}.`

const differentResults = (
  site: Site,
  pair: Pair,
  severity: Problem["severity"],
  how: string,
  cause: string
): Problem => ({
  severity,
  message:
    `${dataLastCall(site, pair.last)} gets ${how} ${
      dataFirstCall(site, pair.first)
    } for the same arguments. ${cause} ` +
    `Make the results agree. ${both(pair)}`
})

const oneSided = (call: string, style: string, pair: Pair, cause: string): Problem => ({
  severity: "warning",
  message: `${call} takes arguments that no ${style} overload takes. ${
    cause && `${cause} `
  }Make the parameters agree. ${both(pair)}`
})

/** The likeliest counterpart: one that has no twin already. */
const closest = (own: ReadonlyArray<Pair>, isTaken: (pair: Pair) => boolean): Pair =>
  own.find((pair) => !isTaken(pair)) ?? own[0]!

const judge = (site: Site, pairs: ReadonlyArray<Pair>): Array<Problem> => {
  const { dataFirst, dataLast } = site.overloads
  const isTwin = ({ byFirst, byLast }: Pair) => byFirst.accepts && byLast.accepts
  const hasTwin = (overload: Signature) =>
    pairs.some((pair) => isTwin(pair) && (pair.first === overload || pair.last === overload))

  const fromLast = dataLast.flatMap((last): Array<Problem> => {
    const own = pairs.filter((pair) => pair.last === last)
    const twins = own.filter(isTwin)
    if (twins.some(({ byFirst, byLast }) => byFirst.delivers && byLast.delivers)) return []
    const wider = twins.find(({ byFirst }) => byFirst.delivers)
    if (wider) return [differentResults(site, wider, "warning", "a wider type than", wider.byLast.cause)]
    if (twins[0]) return [differentResults(site, twins[0], "error", "a different type from", twins[0].byFirst.cause)]
    if (own.some(({ byFirst }) => byFirst.delivers)) return []

    const pair = closest(own, ({ first }) => hasTwin(first))
    const isCounterpart = dataFirst.length === dataLast.length && !hasTwin(pair.first)
    if (own.some(({ byFirst }) => byFirst.accepts)) {
      return isCounterpart && pair.byFirst.accepts
        ? [differentResults(site, pair, "error", "a different type from", pair.byFirst.cause)]
        : []
    }
    if (!isCounterpart || !own.every((each) => each.isCrossed || hasTwin(each.first))) {
      return [oneSided(dataLastCall(site, last), "data-first", pair, pair.byFirst.cause)]
    }
    return [{
      severity: maySortArguments(site, pair.first) ? "warning" : "error",
      message:
        `${
          dataLastCall(site, last)
        } hands the body arguments that it does not take: the data goes first, then the others in order. ` +
        `Make the parameters agree. ${both(pair)}`
    }]
  })
  if (fromLast.length > 0) return fromLast

  return dataFirst.flatMap((first) => {
    const own = pairs.filter((pair) => pair.first === first)
    if (own.some(({ byLast }) => byLast.accepts)) return []
    const pair = closest(own, ({ last }) => hasTwin(last))
    return oneSided(dataFirstCall(site, first), "data-last", pair, pair.byLast.cause)
  })
}

export const overloadMismatch: Rule = {
  id: "overload-mismatch",
  *audit(site) {
    const { dataFirst, dataLast } = site.overloads
    if (!site.isDeclared || dataFirst.length === 0 || dataLast.length === 0) return []
    // Overloads mostly come in the same order in both styles.
    const twins = yield* all(dataLast.map(function*(last, index) {
      const likeliest = dataFirst.find((first) => fingerprint(first) === fingerprint(uncurry(last))) ?? dataFirst[index]
      return likeliest && (yield* areSame(site, last, likeliest)) ? likeliest : undefined
    }))
    const pairs = yield* all(dataLast.flatMap((last, index) =>
      dataFirst.flatMap((first): Array<Inquiry<Pair>> => {
        if (twins[index] === first) return [known({ last, first, byFirst: perfect, byLast: perfect, isCrossed: false })]
        return twins[index] && twins.includes(first) ? [] : [relate(site, last, first)]
      })
    ))
    return judge(site, pairs)
  }
}
