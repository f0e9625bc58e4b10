import type { Parameter, Signature } from "./signature.ts"
import { slotsOf, withoutMember } from "./slots.ts"
import { branch, hasToken, keyword, mapTree, membersOf, nodesOf, type Type } from "./type.ts"

/** A signature that takes a little less than another. */
export interface Narrowing {
  readonly signature: Signature
  readonly parameter: Parameter
  /** What the parameter, or a part of it, no longer lets in. */
  readonly member: Type
}

const missing = keyword("undefined")

const present = (type: Type): Type => withoutMember(type, { key: "", type: missing })

const isOptionalProperty = (node: Type): boolean => node.kind === "member" && hasToken(node, "?")

const required = ({ kind, parts }: Type): Type =>
  branch(
    kind,
    parts.map((part) => typeof part === "string" ? part.replace("?", "") : part.kind === "union" ? present(part) : part)
  )

/** Each way to take one member out of a parameter, or to require what is optional in it. */
export const narrowingsOf = (signature: Signature): Array<Narrowing> =>
  signature.parameters.flatMap((parameter, index) => {
    const { optional, type } = parameter
    const narrowing = (member: Type, narrowed: Type, isOptional = optional): Narrowing => {
      const parameters = signature.parameters.map((each, at) =>
        at <= index && !isOptional ? { ...each, optional: false } : each
      )
      return {
        signature: {
          ...signature,
          parameters: parameters.with(index, { ...parameters[index]!, type: narrowed }),
          standIn: undefined
        },
        parameter,
        member
      }
    }
    const unions = slotsOf(type).filter((slot) => membersOf(slot.type).length > 1)
    return [
      ...unions.flatMap(({ key, type: union }) =>
        membersOf(union).map((each) => narrowing(each, withoutMember(type, { key, type: each })))
      ),
      ...optional ? [narrowing(missing, present(type), false)] : [],
      ...nodesOf(type).filter(isOptionalProperty).map((property) =>
        narrowing(missing, mapTree(type, (node) => node === property ? required(node) : node))
      )
    ]
  })
