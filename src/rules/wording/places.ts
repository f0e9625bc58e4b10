import { channelOf, type Difference, type Meeting, type Step } from "../../types/difference.ts"
import { isSameType } from "../../types/fingerprint.ts"
import { isNamed, membersOf, type Type, unionOf } from "../../types/type.ts"
import { quoted } from "./phrases.ts"

// Chooses the place that a message speaks of, and names it.

const ordinals = ["first", "second", "third", "fourth", "fifth"]

export const nth = (index: number, noun: string): string =>
  ordinals[index] ? `the ${ordinals[index]} ${noun}` : `${noun} ${index + 1}`

const partFor = (step: Step): string | undefined => {
  switch (step.kind) {
    case "type-argument": {
      const channel = channelOf(step)
      if (channel) return `the ${channel}s`
      if (step.isProvided) return "the services"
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
export const placeOf = (name: string | undefined, path: ReadonlyArray<Step>): string => {
  const [step, ...rest] = path
  if (name && step?.kind === "property") return placeOf(`${name}.${step.name}`, rest)
  const isCalled = step?.kind === "result" || step?.kind === "parameter"
  const whole = name ? quoted(name, 40) : isCalled ? "the returned function" : "the result"
  const parts = [whole, ...path.flatMap((each) => partFor(each) ?? [])]
  return (parts.length > 3 ? [parts[0], ...parts.slice(-2)] : parts).reverse().join(" of ")
}

const hasName = (type: Type): boolean => isNamed(type) || type.kind === "import"

/** Among more, a reader would have to search for the one that differs. */
const fewTypeArguments = 3

/** Whether a reader would rather hear of the two whole types than of the step into them. */
const isStop = ({ given, member, path }: Meeting, { path: whole }: Difference): boolean => {
  const step = whole[path.length]!
  if (step.kind === "property") return hasName(member) || hasName(given)
  // The `E` of a `Result` means nothing to a reader who has never opened its declaration.
  return step.kind === "type-argument" && step.all.length <= fewTypeArguments && !step.channel && !step.isProvided &&
    partFor(step) !== "the value"
}

/** `Result<E, A>` under `Result<A, E>`. */
const areSwapped = (a: Difference, b: Difference): boolean =>
  a.place !== b.place && isSameType(a.given, b.expected) && isSameType(a.expected, b.given)

/** The difference itself, or the types around it where those say more. `others` are all that were found with it. */
export const meetingFor = (difference: Difference, others: ReadonlyArray<Difference>): Meeting => {
  const { around, path } = difference
  const owner = around.find((each) => each.path.length === path.length - 1)
  const isSwap = path.at(-1)?.kind === "type-argument" && others.some((each) => areSwapped(each, difference))
  return around.find((each) => isStop(each, difference)) ?? (isSwap && owner ? owner : difference)
}

/** The member as the author knows it: `Option<A>` for its `None<A>`, and `Duration.Input` for one of its literals. */
export const asNamed = ({ expected, given, member }: Meeting): Type => {
  const isAmong = (union: Type) => (type: Type) => membersOf(union).some((each) => isSameType(each, type))
  if (isAmong(given)(member) || ["undefined", "null"].includes(member.text)) return member
  const names = membersOf(given).filter((each) =>
    !isAmong(expected)(each) && (hasName(each) || each.text === "boolean")
  )
  return names.length > 0 ? unionOf(names) : member
}
