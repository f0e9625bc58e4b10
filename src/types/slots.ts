import {
  branch,
  childAfter,
  childrenOf,
  hasToken,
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

// A slot is a place in a type where a union could have one more member: the type itself, a type argument, an element
// or a property.

export interface Slot {
  /** The indexes of the children that lead to it. The key of a slot begins with the keys of those around it. */
  readonly key: string
  readonly type: Type
}

/** One member of the union in a slot. */
export type Member = Slot

/** Whether the child at `index` is a slot, leads on to some, or neither. */
const roleOf = (type: Type, child: Type, index: number): "slot" | "way" | undefined => {
  switch (type.kind) {
    case "reference":
      // What these take is not part of what they give.
      return index > 0 && !["Exclude", "Extract", "Omit", "Pick", "NonNullable"].includes(lastNameOf(type)!)
        ? "slot"
        : undefined
    case "array":
      return "slot"
    case "tuple":
      return child.kind === "other" ? "way" : "slot"
    case "member":
    case "other":
      // Whoever reads what is optional expects `undefined` already.
      return child !== childAfter(type, ":") || hasToken(type, "...") ? undefined : hasToken(type, "?") ? "way" : "slot"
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

/** Whether it is a later type argument, where effects have their errors and requirements. */
export const isChannel = ({ key }: Slot): boolean => key.split(".").length === 2 && Number.parseInt(key) > 1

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

/** `changed`, which was made from `full`, without the defaults that `written` leaves out and that still hold. */
export const withoutDefaults = (changed: Type, full: Type, written: Type): Type => {
  if (changed.text === full.text) return written
  const [head, ...rest] = childrenOf(changed)
  if (full === written) return changed
  if (changed.kind === "union") return unionOf([withoutDefaults(head!, full, written), ...rest])
  const [defaults, own] = [full, written].map((each) => each.kind === "reference" ? childrenOf(each).slice(1) : [])
  const needed = Math.max(own!.length, rest.findLastIndex(({ text }, index) => text !== defaults![index]!.text) + 1)
  const typeArguments = rest.slice(0, needed).map((each, index) =>
    own![index] ? withoutDefaults(each, defaults![index]!, own![index]) : each
  )
  return branch("reference", [head!, "<", ...separated(typeArguments, ", "), ">"])
}
