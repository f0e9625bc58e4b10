import { all, type Inquiry } from "../probe/inquiry.ts"
import { bodyErrors } from "../probe/probes.ts"
import type { Site } from "../sites/site.ts"
import type { Signature } from "../types/signature.ts"
import { type DataLast, uncurry } from "../types/styles.ts"
import { dataFirstCall, dataLastCall, quoted } from "./calls.ts"
import { type Pair, pairUp } from "./overload-pairs.ts"
import type { Finding, Rule } from "./rule.ts"

const takeTheSame = ({ byFirst, byLast }: Pair): boolean => byFirst.accepts && byLast.accepts

const areSame = (pair: Pair): boolean => takeTheSame(pair) && pair.byFirst.delivers && pair.byLast.delivers

const finding = (severity: Finding["severity"], { first, last }: Pair, ...sentences: Array<string>): Finding => ({
  severity,
  message: [...sentences, `Data-last: ${quoted(last)}. Data-first: ${quoted(first)}.`].filter(Boolean).join(" ")
})

const resultsDiffer = (site: Site, pair: Pair, severity: Finding["severity"], how: string, cause: string): Finding => {
  const [last, first] = [dataLastCall(site, pair.last), dataFirstCall(site, pair.first)]
  return finding(
    severity,
    pair,
    `${last} gets ${how} ${first} for the same arguments.`,
    cause,
    "Make the results agree."
  )
}

const oneSided = (call: string, style: string, pair: Pair, cause: string): Finding =>
  finding(
    "warning",
    pair,
    `${call} takes arguments that no ${style} overload takes.`,
    cause,
    "Make the parameters agree."
  )

/** A data-last result that promises more is no error if the body keeps the promise without a cast. */
function* overpromise(site: Site, pair: Pair): Inquiry<Finding> {
  const isPlain = site.body.literal && !site.body.hasCast
  const isKept = isPlain && (yield* bodyErrors(site, { impl: uncurry(pair.last), annotations: "kept" })).length === 0
  return resultsDiffer(site, pair, isKept ? "warning" : "error", "a different type from", pair.byFirst.cause)
}

/** `(a, b) =>`, with neither the declared names nor types, is how a body looks that takes its arguments in any order. */
const maySortArguments = ({ body }: Site, first: Signature): boolean =>
  body.literal?.parameters.every(({ annotation, name }) =>
    !annotation && !first.parameters.some((each) => each.name === name)
  ) ?? false

const wrongOrder = (site: Site, pair: Pair, severity: Finding["severity"]): Finding => {
  const call = dataFirstCall(site, uncurry(pair.last))
  return finding(
    severity,
    pair,
    `${dataLastCall(site, pair.last)} runs as ${call}.`,
    "Make the order of the parameters agree."
  )
}

/** Where the types are alike, only the names can show that two parameters have changed places. */
const swapsNames = ({ first, last }: Pair): boolean => {
  const [a, b] = [first, uncurry(last)].map(({ parameters }) => parameters.map(({ name }) => name))
  return a!.join() !== b!.join() && a!.toSorted().join() === b!.toSorted().join()
}

function* judgeDataLast(site: Site, last: DataLast, pairs: ReadonlyArray<Pair>): Inquiry<Finding | undefined> {
  const own = pairs.filter((pair) => pair.last === last)
  const same = own.find(areSame)
  if (same) return swapsNames(same) ? wrongOrder(site, same, "warning") : undefined

  const isTaken = ({ first }: Pair) =>
    pairs.some((other) => other.first === first && other.last !== last && areSame(other))
  const free = own.filter((pair) => !isTaken(pair))
  const twins = free.filter(takeTheSame)
  const wider = twins.find(({ byFirst }) => byFirst.delivers)
  if (wider) return resultsDiffer(site, wider, "warning", "a wider type than", wider.byLast.cause)
  if (twins[0]) return yield* overpromise(site, twins[0])
  if (own.some(({ byFirst }) => byFirst.delivers)) return undefined

  // With as many overloads in each style, the one that is left over was meant as the counterpart.
  const { dataFirst, dataLast } = site.overloads
  const counterpart = dataFirst.length === dataLast.length ? free[0] : undefined
  if (counterpart?.byFirst.accepts) return yield* overpromise(site, counterpart)
  if (own.some(({ byFirst }) => byFirst.accepts)) return undefined
  if (counterpart && free.every(({ isCrossed }) => isCrossed)) {
    return wrongOrder(site, counterpart, maySortArguments(site, counterpart.first) ? "warning" : "error")
  }
  const closest = free[0] ?? own[0]!
  return oneSided(dataLastCall(site, last), "data-first", closest, closest.byFirst.cause)
}

const judgeDataFirst = (site: Site, first: Signature, pairs: ReadonlyArray<Pair>): Array<Finding> => {
  const own = pairs.filter((pair) => pair.first === first)
  if (own.some(({ byLast }) => byLast.accepts)) return []
  const closest = own.find(({ last }) => !pairs.some((other) => other.last === last && takeTheSame(other))) ?? own[0]!
  return [oneSided(dataFirstCall(site, first), "data-last", closest, closest.byLast.cause)]
}

export const overloadMismatch: Rule = {
  id: "overload-mismatch",
  *audit(site) {
    const { dataFirst, dataLast } = site.overloads
    if (!site.isDeclared || dataFirst.length === 0 || dataLast.length === 0) return []
    const pairs = yield* pairUp(site)
    const findings = (yield* all(dataLast.map((last) => judgeDataLast(site, last, pairs)))).filter((each) =>
      each !== undefined
    )
    return findings.length > 0 ? findings : dataFirst.flatMap((first) => judgeDataFirst(site, first, pairs))
  }
}
