import { argumentIndex, channelOf, type Difference, isReversed, type Step } from "../../types/difference.ts"
import { mostArguments, type Signature } from "../../types/signature.ts"
import { isKeyword } from "../../types/type.ts"
import { isLost } from "../../verdict/policy.ts"
import { argumentName, clipped, contrasted, listed, quoted, shown } from "./phrases.ts"

// Says where two types differ, and which two they are there. `most` is the length at which a type is cut.

const ordinals = ["first", "second", "third", "fourth", "fifth"]

const nth = (index: number, noun: string): string =>
  ordinals[index] ? `the ${ordinals[index]} ${noun}` : `${noun} ${index + 1}`

const partFor = (step: Step): string | undefined => {
  switch (step.kind) {
    case "type-argument": {
      const channel = channelOf(step)
      if (channel) return `the ${channel}s`
      const name = step.parameters[step.index]
      return step.index === 0 && (step.all.length === 1 || name === "A") ? "the value" : `the \`${name}\``
    }
    case "element":
      return step.index === undefined ? "the elements" : nth(step.index, "element")
    case "property":
      return quoted(step.name, 30)
    case "parameter":
      return step.name ? nth(step.index, "argument") : undefined
    case "result":
      return "the result"
  }
}

/** "the errors of the result of `f`", or "`options.currency`". Without a name, the path starts at the result. */
const placeOf = (name: string | undefined, path: ReadonlyArray<Step>): string => {
  const [step, ...rest] = path
  if (name && step?.kind === "property") return placeOf(`${name}.${step.name}`, rest)
  const parts = [name ? quoted(name, 40) : "the result", ...path.flatMap((each) => partFor(each) ?? [])]
  return (parts.length > 3 ? [parts[0], ...parts.slice(-2)] : parts).reverse().join(" of ")
}

const lacked = ({ lacks }: Difference): string => listed(lacks.map((name) => quoted(name, 25)))

/** "lets in `null` for `self`, where the body needs `string`", to follow a call. */
export const argumentClause = (overload: Signature, difference: Difference, taker: string, most: number): string => {
  const index = argumentIndex(difference)
  const name = index < mostArguments(overload) && argumentName(overload, index)
  const [member, expected] = contrasted(difference.member, difference.expected, most)
  if (!name) return `passes nothing as ${nth(index, "argument")}, where ${taker} needs ${expected}`
  const place = placeOf(name, difference.path.slice(1))
  if (difference.relation === "absent") return `promises ${expected} as ${place}, but ${taker} passes nothing`
  if (isReversed(difference.path)) return `promises ${expected} as ${place}, but ${taker} passes ${member}`
  return difference.lacks.length > 0 && difference.relation !== "unrelated"
    ? `lets in ${member} for ${place}, which lacks the ${lacked(difference)} of the ${expected} that ${taker} needs`
    : `lets in ${member} for ${place}, where ${taker} needs ${expected}`
}

export const shownMembers = (differences: ReadonlyArray<Difference>, most = 40): string =>
  listed([...new Set(differences.map(({ member }) => shown(member, most)))])

/** "promises `B` for the value of the result, but the body gives `A`", to follow a call. */
export const resultClause = (differences: ReadonlyArray<Difference>, giver: string, most: number): string => {
  const first = differences.find((each) => !isLost(each)) ?? differences[0]!
  const place = clipped(placeOf(undefined, first.path), 80)
  const [member, expected] = contrasted(first.member, first.expected, most)
  if (first.relation === "incomplete") return `promises ${lacked(first)} in ${place}, which ${giver} leaves out`
  if (first.relation === "absent") return `passes nothing as ${place}, where ${giver} needs ${expected}`
  if (isReversed(first.path)) return `lets in ${member} for ${place}, where ${giver} needs ${expected}`
  if (!isLost(first) && !first.othersFit) return `promises ${expected} for ${place}, but ${giver} gives ${member}`
  const here = differences.filter(({ place }) => place === first.place)
  const elsewhere = differences.filter((each) => !here.includes(each))
  const more = elsewhere.length > 0 ? ` (and ${shownMembers(elsewhere, most / 2)} elsewhere)` : ""
  const members = `${here.length > 1 ? shownMembers(here, most) : member}${more}`
  const channel = channelOf(first.path.at(-1))
  return channel && isKeyword(first.expected, "never")
    ? `promises no ${channel}s in ${placeOf(undefined, first.path.slice(0, -1))}, but ${giver} has ${members}`
    : `promises ${expected} for ${place}, but ${giver} also gives ${members}`
}
