import type { Site } from "../../sites/site.ts"
import { type Difference, isReversed, type Meaning } from "../../types/difference.ts"
import { formOf } from "../../types/form.ts"
import { hasToken, someNode, type Type } from "../../types/type.ts"
import type { Fault } from "../../verdict/verdict.ts"

const correctEither = "Correct the declaration or the body."

/** One member too many may be one that the code rules out, in a way that the compiler cannot see. */
const forExtraMembers = ({ body }: Site, differences: ReadonlyArray<Difference>): string => {
  const allMean = (meaning: Meaning) => differences.every((each) => each.meaning === meaning)
  const declare = "Add that to each overload, or"
  if (allMean("error")) return `${declare} handle it in the body.`
  if (allMean("requirement")) return `${declare} provide it in the body.`
  if (differences.some(({ meaning }) => meaning === "error" || meaning === "requirement")) {
    return `${declare} deal with it in the body.`
  }
  const ruleOut = `${declare} rule it out in the body.`
  if (differences.some(({ ofMember }) => ofMember.hasVoid) || allMean("nullish") && body.returnsNothing) return ruleOut
  return allMean("nullish") && differences.every(({ path }) => path.length === 0)
    ? `${ruleOut} If it cannot happen, a \`!\` says so.`
    : `${ruleOut} If it cannot happen, ${allMean("nullish") ? "a `!` or " : ""}a type guard says so.`
}

const mayBeAbsent = (node: Type): boolean =>
  node.kind === "member" && hasToken(node, "?") || ["undefined", "null"].includes(node.text)

/** Whether the compiler objects to an `undefined` that the code has found, and not to one that a caller may pass. */
const lacksAssertion = ({ text }: Site, { at, cause, overload }: Fault): boolean => {
  const isLookUp = !!at && ")]".includes(text[at.end - 1]!)
  const takesNullish = overload.parameters.some(({ optional, type }) => optional || someNode(formOf(type), mayBeAbsent))
  return /'(?:undefined|null)'/.test(cause) && (isLookUp || !takesNullish)
}

/** What the author can do about a fault that is an error. */
export const remedyFor = (site: Site, fault: Fault): string => {
  const { at, differences, side } = fault
  const [first] = differences
  if (!first && lacksAssertion(site, fault)) return "Handle that in the body. If it cannot happen, a `!` says so."
  if (side === "arguments") {
    return at && !(first && isReversed(first.path))
      ? "Handle that in the body, or keep it out of each overload."
      : correctEither
  }
  const isExtra = ({ meaning, othersFit, path }: Difference) =>
    !isReversed(path) && (othersFit || meaning === "error" || meaning === "requirement")
  return first && differences.every(isExtra) ? forExtraMembers(site, differences) : correctEither
}
