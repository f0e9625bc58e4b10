import type { Parameter, Signature } from "./signature.ts"
import {
  branch,
  childAfter,
  childrenOf,
  hasToken,
  isKeyword,
  keyword,
  lastNameOf,
  mapChildren,
  mapTree,
  membersOf,
  nodesOf,
  separated,
  type Type,
  unionOf,
  within
} from "./type.ts"

// A slot is a place in a type where a union could have one more member: the type itself, a type argument, an element
// or a property.

export interface Slot {
  /** The indexes of the children that lead to it. The key of a slot begins with the keys of those around it. */
  readonly key: string
  readonly type: Type
}

/** One member of the union in a slot. */
export interface Member extends Slot {}

/** Whether the child at `index` is a slot, leads on to some, or neither. */
const roleOf = (type: Type, child: Type, index: number): "slot" | "way" | undefined => {
  switch (type.kind) {
    case "reference":
      return index > 0 ? "slot" : undefined
    case "array":
      return "slot"
    case "tuple":
      return child.kind === "other" ? "way" : "slot"
    case "member":
    case "other":
      return child === childAfter(type, ":") && !hasToken(type, "...") ? "slot" : undefined
    case "function":
      return child === childAfter(type, ")") ? "slot" : undefined
    case "operator":
      return hasToken(type, "readonly") ? "way" : undefined
    case "union":
    case "parenthesized":
    case "object":
      return "way"
    default:
      return undefined
  }
}

/** Changes each slot, from the innermost out. */
export const mapSlots = (root: Type, change: (type: Type, key: string) => Type): Type => {
  const below = (type: Type, key: string): Type =>
    mapChildren(type, (child, index) => {
      const [role, childKey] = [roleOf(type, child, index), `${key}${index}.`]
      if (role !== "slot" || child.kind === "predicate") return role ? below(child, childKey) : child
      const changed = change(below(child, childKey), childKey)
      return changed.kind === child.kind ? changed : within(type.kind, changed)
    })
  return root.kind === "predicate" ? root : change(below(root, ""), "")
}

export const slotsOf = (root: Type): Array<Slot> => {
  const slots: Array<Slot> = []
  mapSlots(root, (type, key) => slots[slots.push({ key, type }) - 1]!.type)
  return slots
}

const orNever = (members: ReadonlyArray<Type>): Type => members.length > 0 ? unionOf(members) : keyword("never")

export const withMembers = (root: Type, members: ReadonlyArray<Member>): Type =>
  mapSlots(root, (type, key) => {
    const added = members.filter((member) => member.key === key).map((member) => member.type)
    return added.length === 0 ? type : unionOf([...isKeyword(type, "never") ? [] : membersOf(type), ...added])
  })

export const withoutMember = (root: Type, member: Member): Type =>
  mapSlots(
    root,
    (type, key) => key === member.key ? orNever(membersOf(type).filter(({ text }) => text !== member.type.text)) : type
  )

export const isNullish = (type: Type): boolean => isKeyword(type, "undefined", "null", "void")

/** The type as written, with the type arguments that it leaves to their defaults taken from the checker's print. */
export const withDefaults = (written: Type, printed: Type | undefined): Type => {
  const name = lastNameOf(written)
  if (!printed || printed.kind !== "reference" || name !== lastNameOf(printed)) return written
  const [head, ...own] = written.kind === "reference" ? childrenOf(written) : [written]
  const full = childrenOf(printed).slice(1)
  const typeArguments = full.map((each, index) => own[index] ? withDefaults(own[index], each) : each)
  return own.length > full.length || typeArguments.every((each, index) => each === own[index])
    ? written
    : { ...branch("reference", [head!, "<", ...separated(typeArguments, ", "), ">"]), span: written.span }
}

/** A signature that takes a little less than another. */
export interface Narrowing {
  readonly signature: Signature
  readonly parameter: Parameter
  /** What the parameter, or a part of it, no longer lets in. */
  readonly member: Type
}

const isOptionalProperty = (node: Type): boolean => node.kind === "member" && hasToken(node, "?")

const required = (node: Type): Type =>
  branch(
    node.kind,
    node.parts.map((part) =>
      typeof part === "string" ? part.replace("?", "") : isNullish(part) || part.kind !== "union" ? part : present(part)
    )
  )

const present = (type: Type): Type => orNever(membersOf(type).filter((each) => !isKeyword(each, "undefined")))

/** Each way to take one member out of a parameter, or to require what is optional in it. */
export const narrowingsOf = (signature: Signature): Array<Narrowing> =>
  signature.parameters.flatMap((parameter, index) => {
    const { optional, type } = parameter
    const narrowing = (member: Type, narrowed: Type, isOptional = optional): Narrowing => {
      const parameters = signature.parameters.map((each, at) =>
        at === index
          ? { ...each, type: narrowed, optional: isOptional }
          : at < index && !isOptional
          ? { ...each, optional: false }
          : each
      )
      return { signature: { ...signature, parameters, standIn: undefined }, parameter, member }
    }
    const members = slotsOf(type).flatMap(({ key, type }) =>
      membersOf(type).length > 1 ? membersOf(type).map((each) => ({ key, type: each })) : []
    )
    const missing = keyword("undefined")
    return [
      ...members.map((member) => narrowing(member.type, withoutMember(type, member))),
      ...optional ? [narrowing(missing, present(type), false)] : [],
      ...nodesOf(type).filter(isOptionalProperty).map((property) =>
        narrowing(missing, mapTree(type, (node) => node === property ? required(node) : node))
      )
    ]
  })
