import { meanTheSame } from "../../types/alignment.ts"
import { channelOf, type Difference } from "../../types/difference.ts"
import { changeAt, withMember, withoutMember } from "../../types/places.ts"
import { childrenOf, mapChildren, type Type } from "../../types/type.ts"

// The ways to change a declared result so that it has no differences. Each may turn out false, and has to be tried.

export interface Correction {
  readonly kind: "reordered" | "moved" | "added" | "replaced"
  readonly result: Type
}

type Correct = (type: Type, difference: Difference) => Type | undefined

/** Changes the type whose type argument differs. `index` is the place of that argument among its children. */
const atOwner = (type: Type, { path }: Difference, change: (owner: Type, index: number) => Type | undefined) => {
  const step = path.at(-1)
  if (step?.kind !== "type-argument") return undefined
  const inOwner = (owner: Type) => owner.kind === "reference" ? change(owner, step.index + 1) : undefined
  return changeAt(type, path.slice(0, -1), inOwner)
}

/** `Effect<R, E, V>` becomes `Effect<V, E, R>`. One swap ends two differences, so one of them may find nothing to do. */
const reorder: Correct = (type, difference) =>
  atOwner(type, difference, (owner, index) => {
    const children = childrenOf(owner)
    const isGiven = (at: number) =>
      at > 0 && [difference.given, difference.member].some((each) => !!children[at] && meanTheSame(children[at], each))
    const from = [index, ...children.keys()].find(isGiven)
    if (!from || !children[index]) return owner
    const swapped = children.with(index, children[from]!).with(from, children[index])
    return mapChildren(owner, (_, at) => swapped[at]!)
  })

/** `string` under `number` replaces the declared type. `number | undefined`, or an error, is added to it. */
const isReplaced = ({ othersFit, path }: Difference): boolean => !othersFit && !channelOf(path.at(-1))

const add: Correct = (type, difference) => {
  const { given, member, path } = difference
  return changeAt(type, path, (place) => isReplaced(difference) ? given : withMember(place, member))
}

/** `Effect<A | Scope, E, R>` becomes `Effect<A, E, R | Scope>`. */
const move: Correct = (type, difference) => {
  const isMember = (each: Type) => meanTheSame(each, difference.member)
  const without = atOwner(
    type,
    difference,
    (owner, index) => mapChildren(owner, (child, at) => at > 0 && at !== index ? withoutMember(child, isMember) : child)
  )
  return add(without ?? type, difference)
}

/** In the order in which an author would prefer them. */
export const corrections = (result: Type, differences: ReadonlyArray<Difference>): Array<Correction> => {
  const by = (correct: Correct) =>
    differences.reduce<Type | undefined>((type, each) => type && correct(type, each), result)
  const reordered = by(reorder)
  const moved = by(move)
  const added = by(add)
  const all: Array<readonly [Correction["kind"], Type | undefined]> = [
    ["reordered", reordered],
    ["moved", moved?.text === added?.text ? undefined : moved],
    [differences.some(isReplaced) ? "replaced" : "added", added]
  ]
  return all.flatMap(([kind, type]) => type && type.text !== result.text ? { kind, result: type } : [])
}
