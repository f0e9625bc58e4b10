import * as Arr from "effect/Array"
import { argumentIndex, channelOf, type Difference, isReversed, type Meeting } from "../../types/difference.ts"
import { mostArguments, type Signature } from "../../types/signature.ts"
import { isKeyword } from "../../types/type.ts"
import { isFatal, isLost } from "../../verdict/policy.ts"
import { argumentName, contrasted, listed, listedInFull, quoted, shown } from "./phrases.ts"
import { asNamed, meetingFor, nth, placeOf } from "./places.ts"

// Says where two types differ, and which two they are there. `most` is the length to which a type is shortened.

/** What has the real type: the body's code, or something that only declares one. */
export const theBody = "the body"

const lacked = ({ lacks }: Difference): string => listed(lacks.map((name) => quoted(name, 25)))

const takes = ({ othersFit }: Meeting): string => othersFit ? "also takes" : "takes"

/** Effect's sets of types, each with the path to its owner. */
const setOf = ({ path }: Meeting) => {
  const step = path.at(-2)
  if (step?.kind === "type-argument" && step.isProvided && path.at(-1)!.kind === "parameter") {
    return { set: "provided", owner: path.slice(0, -2) } as const
  }
  const channel = channelOf(path.at(-1))
  return channel && { set: channel, owner: path.slice(0, -1) }
}

const membersAt = (place: string, differences: ReadonlyArray<Difference>, most: number): Array<string> =>
  Arr.dedupe(differences.filter((each) => each.place === place).map(({ member }) => shown(member, most)))

/** Those that are sure to make a call go wrong, if there are any. */
export const telling = (differences: ReadonlyArray<Difference>): ReadonlyArray<Difference> =>
  differences.some(isFatal) ? differences.filter(isFatal) : differences

/** "also takes `null` for `self`, but the body takes only `string`", to follow a call. It is about the first of the differences. */
export const argumentClause = (
  overload: Signature,
  differences: ReadonlyArray<Difference>,
  taker: string,
  most: number
): string => {
  const first = differences[0]!
  const index = argumentIndex(first)
  const name = index < mostArguments(overload) && argumentName(overload, index)
  const meeting = meetingFor(first, differences)
  const [member, expected] = contrasted(asNamed(meeting), meeting.expected, most)
  if (!name) return `passes nothing as ${nth(index, "argument")}, but ${taker} needs ${expected}`
  const { owner, set } = meeting === first && setOf(first) || {}
  if (owner && !isReversed(owner)) {
    const [place, members] = [placeOf(name, owner.slice(1)), membersAt(first.place, differences, most)]
    return set === "provided"
      ? `does not ask ${place} to provide ${listedInFull(members)}, which ${taker} needs`
      : `lets ${place} ${set === "error" ? "fail with" : "need"} ${
        listedInFull(members)
      }, which ${taker} does not expect`
  }
  const place = placeOf(name, meeting.path.slice(1))
  if (meeting === first && first.relation === "absent") {
    return `promises ${expected} as ${place}, but ${taker} leaves that out`
  }
  if (isReversed(meeting.path)) return `promises ${expected} as ${place}, but ${taker} passes ${member}`
  const isWhole = meeting === first && asNamed(first) === first.member
  return isWhole && first.lacks.length > 0 && first.lacks.length <= 3 && first.relation !== "unrelated"
    ? `${takes(meeting)} ${member} for ${place}, which lacks the ${
      lacked(first)
    } of the ${expected} that ${taker} needs`
    : `${takes(meeting)} ${member} for ${place}, but ${taker} takes only ${expected}`
}

export const shownMembers = (differences: ReadonlyArray<Difference>, most = 40, type?: Intl.ListFormatType): string =>
  listed(Arr.dedupe(differences.map((each) => shown(setOf(each) ? each.member : asNamed(each), most))), type)

/** "does not declare that the body can also fail with `Sold`, and also needs `Printer`". */
const setsClause = (differences: ReadonlyArray<Difference>, giver: string, most: number): string => {
  const { owner } = setOf(differences[0]!)!
  const here = differences.filter((each) => placeOf(undefined, setOf(each)!.owner) === placeOf(undefined, owner))
  const facts = Arr.dedupeWith(here, (a, b) => a.place === b.place).map((each) => {
    const members = membersAt(each.place, here, most)
    const also = isKeyword(each.expected, "never") ? "" : "also "
    return {
      error: `can ${also}fail with ${listedInFull(members, "disjunction")}`,
      requirement: `${also}needs ${listedInFull(members)}`,
      provided: `does not provide ${listedInFull(members, "disjunction")}`
    }[setOf(each)!.set]
  }).reduce((sofar, each, index, { length }) => `${sofar}, ${index === length - 1 ? "and " : ""}${each}`)
  const step = here[0]!.path[owner.length]
  const isProvider = here.some((each) => setOf(each)!.set === "provided") && step?.kind === "type-argument"
  const own = isProvider ? `the ${step.owner.toLowerCase()}` : giver === theBody ? theBody : "it"
  const subject = owner.length > 0 ? placeOf(undefined, owner).replace(/^the elements/, "an element") : own
  const source = giver === theBody ? "" : `, as ${giver} says`
  return isProvider
    ? `promises more than ${giver} gives: ${subject} ${facts}`
    : `does not declare that ${subject} ${facts}${source}`
}

/** "promises `B` for the value of the result, but the body gives `A`", to follow a call. */
export const resultClause = (found: ReadonlyArray<Difference>, giver: string, most: number): string => {
  const differences = telling(found)
  const isOfSet = (each: Difference) =>
    isFatal(each) && !!setOf(each) && !isReversed(setOf(each)!.owner) && meetingFor(each, differences) === each
  const first = differences.find((each) => !isLost(each) && !isOfSet(each)) ?? differences[0]!
  if (isOfSet(first)) return setsClause(differences.filter(isOfSet), giver, most)
  const meeting = meetingFor(first, differences)
  const place = placeOf(undefined, meeting.path)
  const [member, expected] = contrasted(asNamed(meeting), meeting.expected, most)
  if (meeting === first && first.relation === "incomplete") {
    return `promises ${lacked(first)} in ${place}, which ${giver} leaves out`
  }
  if (meeting === first && first.relation === "absent") {
    return `passes nothing as ${place}, but ${giver} needs ${expected}`
  }
  if (isReversed(meeting.path)) return `${takes(meeting)} ${member} for ${place}, but ${giver} takes only ${expected}`
  const where = meeting.path.length > 0 ? ` for ${place}` : ""
  const here = meeting === first ? differences.filter((each) => each.place === first.place) : [first]
  const members = here.length > 1 ? shownMembers(here, most, "disjunction") : member
  return `promises ${expected}${where}, but ${giver} ${meeting.othersFit ? "can also give" : "gives"} ${members}`
}
