import { known } from "../probe/inquiry.ts"
import type { Site } from "../sites/site.ts"
import { fewestArguments, isCountable, mostArguments, type Signature, signaturesOf } from "../types/signature.ts"
import { alternativesOf } from "../types/styles.ts"
import { isKeyword } from "../types/type.ts"
import { fixDispatch, rightArity } from "./dispatch-fix.ts"
import type { Finding, Rule } from "./rule.ts"
import { dataFirstCall, dataLastCall } from "./wording.ts"

/** A data-last overload can hide behind a result that may be anything, or only sometimes a function. */
const mayReturnFunction = ({ result }: Signature): boolean =>
  alternativesOf(result).some((each) => isKeyword(each, "any", "unknown") || signaturesOf(each)?.length)

const remedy = (site: Site): string => {
  const { dispatch: { arity }, overloads } = site
  const isFixed = (each: Signature, count: number) => fewestArguments(each) === count && mostArguments(each) === count
  const stray = overloads.dataLast.find((each) => mostArguments(each) >= arity!)?.parameters ?? []
  const [first, ...others] = overloads.dataFirst
  if (first && stray.length > 0 && [first, ...others].every((each) => isFixed(each, arity!))) {
    const extra = stray.find(({ name }) => !first.parameters.slice(1).some((each) => each.name === name)) ??
      stray.at(-1)!
    return `Remove \`${extra.name}\` from the data-last overload: no data-first one has it there.`
  }
  return rightArity(site)
    ? `Use arity ${rightArity(site)}.`
    : "No arity fits every overload: use a predicate, such as `(args) => isSelf(args[0])`."
}

const faultOf = (site: Site, arity: number): Omit<Finding, "at"> | undefined => {
  const error = (message: string) => ({ severity: "error", message }) as const
  if (arity < 2) return error(`\`dual\` throws a RangeError for arity ${arity} as soon as the module loads.`)
  // The branches of a conditional result share one list of parameters, which says little about each.
  if (site.overloads.either.length > 0) return undefined
  const dataFirst = site.overloads.dataFirst.filter(isCountable)

  const long = site.overloads.dataLast.filter(isCountable).find((each) => mostArguments(each) >= arity)
  if (long) {
    const call = dataLastCall(site, long, Math.max(arity, fewestArguments(long)))
    return error(
      `With arity ${arity}, ${call} is taken for a data-first call, with \`${long.parameters[0]!.name}\` as the data.`
    )
  }
  const short = dataFirst.find((each) =>
    fewestArguments(each) < arity && (mostArguments(each) >= arity || !mayReturnFunction(each) && !site.unresolved)
  )
  if (short) {
    const call = dataFirstCall(site, short, fewestArguments(short))
    return error(`With arity ${arity}, ${call} is taken for a data-last call, and returns a function.`)
  }
  const cut = dataFirst.find((each) => mostArguments(each) > arity)
  // `dual` passes on exactly `arity` arguments up to 3 in Effect 4, and up to 5 in Effect 3.
  if (!cut || arity > 5) return undefined
  const call = dataFirstCall(site, cut, arity + 1)
  const message = `With arity ${arity}, the last argument of ${call} never reaches the body`
  return arity <= 3 ? error(`${message}.`) : { severity: "warning", message: `${message} in Effect 3.` }
}

export const arityMismatch: Rule<"arity-mismatch"> = {
  audit: (site) => {
    const { arity } = site.dispatch
    const fault = arity === undefined ? undefined : faultOf(site, arity)
    if (!fault) return known([])
    const at = { file: site.file, span: site.dispatch }
    const fix = () => fixDispatch(site)
    return known([{ ...fault, message: `${fault.message} ${remedy(site)}`, at, fix }])
  }
}
