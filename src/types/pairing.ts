import { substitute } from "./names.ts"
import { mapTypes, type Signature } from "./signature.ts"
import { childrenOf, membersOf, named, type Type, unparenthesized } from "./type.ts"

// Two signatures for the same call may name their type parameters in any way. They are paired by where they stand.

type Generic = Pick<Signature, "typeParameters" | "parameters" | "result">

/** For each type parameter of `own` that has a counterpart in `other`, the name of that. */
export const pairTypeParameters = (own: Generic, other: Generic): Map<string, string> => {
  const [ours, theirs] = [own, other].map(({ typeParameters }) => typeParameters.map(({ name }) => name))
  const votes = new Map<string, { readonly from: string; readonly to: string; count: number }>()
  const walk = (left: Type, right: Type, weight: number): void => {
    const [a, b] = [unparenthesized(left), unparenthesized(right)]
    if (a.kind === "name" && b.kind === "name") {
      if (!ours!.includes(a.text) || !theirs!.includes(b.text)) return
      const key = `${a.text} ${b.text}`
      const vote = votes.get(key) ?? votes.set(key, { from: a.text, to: b.text, count: 0 }).get(key)!
      vote.count += weight
    } else if (a.kind === "union" || b.kind === "union") {
      // The members of a union may come in any order, so they tell least.
      const members = membersOf(b)
      membersOf(a).forEach((each, index) => members[index] && walk(each, members[index], weight / 8))
    } else if (a.kind === b.kind) {
      const children = childrenOf(b)
      // A callback may leave parameters out, so its result is found from the end.
      const isFunction = a.kind === "function"
      const own = childrenOf(a)
      own.forEach((each, index) => {
        const counterpart = isFunction && index === own.length - 1 ? children.at(-1) : children[index]
        if (counterpart) walk(each, counterpart, weight)
      })
    } else {
      // `Array<A>`, `A[]`, `NoInfer<A>` and `readonly A[]`.
      const inner = (type: Type) =>
        ["array", "operator"].includes(type.kind) || type.kind === "reference" && childrenOf(type).length === 2
          ? childrenOf(type).at(-1)
          : undefined
      if (inner(a) ?? inner(b)) walk(inner(a) ?? a, inner(b) ?? b, weight / 2)
    }
  }
  own.parameters.forEach(({ type }, index) => other.parameters[index] && walk(type, other.parameters[index].type, 1))
  walk(own.result, other.result, 1 / 100)

  const pairs = new Map<string, string>()
  const isTaken = (name: string) => [...pairs.values()].includes(name)
  for (const { from, to } of [...votes.values()].sort((a, b) => b.count - a.count)) {
    if (!pairs.has(from) && !isTaken(to)) pairs.set(from, to)
  }
  // The others go by their order, if there are as many of each.
  const [left, right] = [ours!.filter((name) => !pairs.has(name)), theirs!.filter((name) => !isTaken(name))]
  if (left.length === right.length) left.forEach((name, index) => pairs.set(name, right[index]!))
  return pairs
}

/** The signature with the type parameters named as their counterparts in `other` are. The rest avoid its names. */
export const inNamesOf = (other: Signature, own: Signature): Signature => {
  const pairs = pairTypeParameters(own, other)
  const taken = [own, other].flatMap(({ typeParameters }) => typeParameters.map(({ name }) => name))
  for (const { name } of own.typeParameters.filter((each) => !pairs.has(each.name))) {
    let fresh = name
    const clashes = other.typeParameters.some((each) => each.name === name)
    for (let count = 2; clashes && taken.includes(fresh); count++) fresh = `${name}${count}`
    taken.push(fresh)
    pairs.set(name, fresh)
  }
  return [...pairs].every(([from, to]) => from === to)
    ? own
    : mapTypes(own, (type) => substitute(type, (name) => pairs.has(name) ? named(pairs.get(name)!) : undefined))
}
