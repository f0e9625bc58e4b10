import type { Step } from "./difference.ts"
import { parseType } from "./read.ts"
import {
  branch,
  childAfter,
  childrenOf,
  isKeyword,
  keyword,
  lastNameOf,
  mapChildren,
  membersOf,
  separated,
  type Type,
  unionOf,
  within
} from "./type.ts"

// Finds the place of a difference in the type as it is written.

type Change = (type: Type) => Type | undefined

const withChild = (type: Type, child: Type | undefined, change: Change): Type | undefined => {
  const changed = child && change(child)
  if (!changed) return undefined
  const fitted = changed.kind === child.kind ? changed : within(type.kind, changed)
  return mapChildren(type, (each) => each === child ? fitted : each)
}

/** Changes one type argument. If it is left to its default, it is written out, with those before it. */
const withTypeArgument = (type: Type, index: number, all: ReadonlyArray<string>, change: Change): Type | undefined => {
  if (!lastNameOf(type)) return undefined
  const [head, ...written] = type.kind === "reference" ? childrenOf(type) : [type]
  if (index < written.length) return withChild(type, written[index], change)
  const added = all.slice(written.length, index + 1).flatMap((each) => parseType(each) ?? [])
  const last = written.length + added.length > index ? change(added.pop()!) : undefined
  return last && branch("reference", [head!, "<", ...separated([...written, ...added, last], ", "), ">"])
}

const isMemberCalled = (member: Type, name: string): boolean =>
  member.kind === "member" && childrenOf(member)[0]?.text === name

/** The type with a change at the end of the path. Nothing if that place is not written in it, but behind an alias. */
export const changeAt = (type: Type, path: ReadonlyArray<Step>, change: Change): Type | undefined => {
  const [step, ...rest] = path
  if (!step) return change(type)
  const children = childrenOf(type)
  const here: Change = (child) => changeAt(child, path, change)
  const below: Change = (child) => changeAt(child, rest, change)
  /** For `name: T` in a tuple, an object or a list of parameters. */
  const labelled: Change = (child) =>
    ["other", "member", "parameter"].includes(child.kind)
      ? withChild(child, childAfter(child, ":"), below)
      : below(child)

  if (type.kind === "parenthesized" || type.kind === "operator") return withChild(type, children[0], here)
  if (type.kind === "union") {
    const owner = step.kind === "type-argument" ? children.find((each) => lastNameOf(each) === step.owner) : undefined
    return withChild(type, owner ?? children.find(here), here)
  }
  switch (step.kind) {
    case "type-argument":
      return withTypeArgument(type, step.index, step.all, below)
    case "element":
      if (type.kind === "tuple") return withChild(type, children[step.index ?? 0], labelled)
      return type.kind === "array" ? withChild(type, children[0], below) : withTypeArgument(type, 0, [], below)
    case "property":
      return withChild(type, children.find((each) => isMemberCalled(each, step.name)), labelled)
    case "parameter":
      return withChild(type, children.filter(({ kind }) => kind === "parameter")[step.index], labelled)
    case "result":
      return type.kind === "function" ? withChild(type, childAfter(type, ")"), below) : undefined
  }
}

export const withMember = (type: Type, member: Type): Type => {
  if (membersOf(type).some(({ text }) => text === member.text)) return type
  const members = [...isKeyword(type, "never") ? [] : membersOf(type), member]
  // Beside `R`, an `Exclude<R, Scope>` says nothing.
  const isCovered = (each: Type) =>
    each.kind === "reference" && lastNameOf(each) === "Exclude" &&
    membersOf(childrenOf(each)[1]!).every((part) => members.some(({ text }) => text === part.text))
  return unionOf(members.filter((each) => !isCovered(each)))
}

export const withoutMember = (type: Type, isUnwanted: (member: Type) => boolean): Type => {
  const left = membersOf(type).filter((each) => !isUnwanted(each))
  if (left.length === membersOf(type).length) return type
  return left.length > 0 ? unionOf(left) : keyword("never")
}
