import * as Arr from "effect/Array"
import { isSameType } from "../types/fingerprint.ts"
import { fillerFor, typeParameterNamed } from "../types/instances.ts"
import { namesIn, unqualified } from "../types/names.ts"
import { type Signature, typeParametersIn } from "../types/signature.ts"
import { type Member, slotsOf, withDefaults, withMembers } from "../types/slots.ts"
import {
  branch,
  childrenOf,
  isKeyword,
  keyword,
  lastNameOf,
  membersOf,
  named,
  separated,
  type Type,
  unionOf,
  vaguenessOf
} from "../types/type.ts"
import { inScopeOf } from "./body.ts"
import { all, type Anchor, type Inquiry, probe, probeType } from "./inquiry.ts"
import { printedSignatures } from "./printed.ts"
import { callerOf, looseAlias } from "./probes.ts"

// Finds the members that a result has beyond those that a signature declares.

/** A member of the declared kind, such as another effect, is already accounted for by what differs inside it. */
export const innermost = (members: ReadonlyArray<Member>): Array<Member> =>
  members.filter(({ key, type }) =>
    type.kind === "keyword" || !members.some((other) => other.key !== key && other.key.startsWith(key))
  )

const withMoreArguments = (type: Type, count: number): Type => {
  const [head, ...own] = type.kind === "reference" ? childrenOf(type) : [type]
  return branch("reference", [head!, "<", ...separated([...own, ...Arr.replicate(keyword("never"), count)], ", "), ">"])
}

/** The signature with those type arguments of its result spelled out that are left to their defaults. */
export function* withFullResult(at: Anchor, signature: Signature): Inquiry<Signature> {
  if (!lastNameOf(signature.result) || typeParameterNamed(signature, signature.result)) return signature
  // Through an inference, or the checker would print the type as it is written.
  const inferred = `(<$T,>(_: $T): () => $T => null!)(null! as ${signature.result.text})`
  // An alias is printed as it is written all the same. Its defaults are tried, as far as they are `never`.
  const padded = [3, 2, 1].map((count) => withMoreArguments(signature.result, count))
  const [type, tried] = yield* all([
    probeType(at, inScopeOf(signature), inferred),
    probe(at, [
      `${inScopeOf(signature)}{`,
      ...padded.map(({ text }) => ({ test: `{ let a!: ${text}, b: ${signature.result.text} = a; a = b }\n` })),
      "}"
    ])
  ])
  const printed = withDefaults(signature.result, printedSignatures(type)[0]?.result)
  const result = printed !== signature.result
    ? printed
    : padded.find((_, index) => tried?.[index]!.length === 0) ?? printed
  return { ...signature, result, standIn: undefined }
}

/**
 * What `value` has in each slot of the signature's result beside the members that are written there. `value` gets
 * the signature's parameters as arguments. The compiler finds them: inferring to `E | $0`, it gives `$0` all but `E`.
 */
export function* extraMembers(
  at: Anchor,
  signature: Signature,
  value: (args: ReadonlyArray<string>) => string
): Inquiry<Array<Member>> {
  const slots = slotsOf(signature.result)
  if (slots.length === 0) return []
  const variables = slots.map(({ key }, index) => ({ key, type: named(`$Slot${index}`) }))
  const names = variables.map(({ type }) => type.text)
  const open = withMembers(signature.result, variables).text
  const infer = `(<${names.map((name) => `${name} = never,`).join(" ")}>(_: ${open}): () => [${
    names.join(", ")
  }] => null!)`
  const { args, head } = callerOf(signature)
  const [printed] = printedSignatures(
    yield* probeType(at, `${head} => `, `((($value) => ${infer}($value))(${value(args)}))`)
  )
  const found = printed?.result.kind === "tuple" ? childrenOf(printed.result) : []
  return found.flatMap((extra, index) => {
    const { key, type } = slots[index]!
    return membersOf(extra)
      .filter((each) =>
        !isKeyword(each, "never") &&
        !membersOf(type).some((declared) => isSameType(unqualified(declared), unqualified(each)))
      )
      .map((each) => ({ key, type: each }))
  })
}

const isLiteral = (type: Type): boolean => type.kind === "literal"

/**
 * Whether a member has nothing to do with those that are declared in its slot. An array under a non-empty array, or a
 * string under a template, is only less precise. `siblings` are all the slot's new members, itself among them.
 */
export function* isForeign(
  at: Anchor,
  signature: Signature,
  { key, type }: Member,
  siblings: ReadonlyArray<Type>,
  given?: Type
): Inquiry<boolean> {
  const slot = slotsOf(signature.result).find((each) => each.key === key)!
  const declared = membersOf(slot.type).filter((each) => !isKeyword(each, "never"))
  if (isKeyword(type, "any", "unknown")) return isKeyword(type, "unknown") && declared.length === 0
  // Nobody reads what is declared `void`.
  if (declared.some((each) => isKeyword(each, "void"))) return false
  const reach = (each: Type) => [...typeParametersIn([each], signature.typeParameters)]
  const isRelated = (each: Type) => reach(each).some((name) => reach(type).includes(name))
  const isVariable = (each: Type) => !!typeParameterNamed(signature, each)
  if (isVariable(type) && declared.some(isRelated)) return false

  const fill = fillerFor(signature, keyword("any"))
  const assign = (source: string, target: string) => ({
    test: `void ((value: ${source}) => ((_: ${target}) => {})(value));\n`
  })
  const result = yield* probe(at, [
    `${inScopeOf(signature)}{ ${looseAlias}`,
    assign(type.text, slot.type.text),
    assign("unknown", fill(type).text),
    ...declared.flatMap((each) => [
      assign(each.text, unionOf(siblings).text),
      assign("unknown", fill(each).text),
      { test: `void ((value: $Loose<${fill(each).text}>) => value as $Loose<${fill(type).text}>);\n` }
    ]),
    "}"
  ])
  const [isNew, isClosed, ...rest] = result?.map((errors) => errors.length > 0) ?? []
  return !!isNew && declared.every((each, index) => {
    const [isNotWidened, isOtherClosed, isDisjoint] = rest.slice(3 * index)
    if (!isNotWidened) return false
    // The body passes that one on, so this one comes on top of it.
    const isPassedOn = isVariable(each) && !isRelated(each) && given && namesIn(given).includes(each.text)
    if (isVariable(type) || isPassedOn || isLiteral(type) && isLiteral(each)) return true
    return isClosed && isOtherClosed
      ? isDisjoint && vaguenessOf(type) === 0
      : !isRelated(each) || isClosed && isVariable(each)
  })
}

/**
 * Whether the members change only the brand of a result that is an effect in its own right, as a command is. Running
 * it shows no difference, so what they mean is up to the library.
 */
export function* areInvisible(at: Anchor, signature: Signature, members: ReadonlyArray<Member>): Inquiry<boolean> {
  const visible = (type: Type) => `$Visible<${type.text}>`
  const result = yield* probe(at, [
    `${inScopeOf(signature)}{ type $Iterator = typeof globalThis.Symbol.iterator\n` +
    "type $Visible<T> = { [K in keyof T as K extends $Iterator ? K : K extends symbol | `~${string}` ? never : K]: T[K] }\n",
    {
      test: `void ((value: ${visible(withMembers(signature.result, members))}): ${
        visible(signature.result)
      } & { [globalThis.Symbol.iterator]: unknown } => value)`
    },
    "}"
  ])
  return result?.[0]?.length === 0
}
