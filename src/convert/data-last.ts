import { all, type Anchor, filter, type Inquiry, probe } from "../probe/inquiry.ts"
import { calleeOf, callerOf, pipe } from "../probe/probes.ts"
import { namesIn, substitute } from "../types/names.ts"
import { parseType } from "../types/read.ts"
import {
  functionType,
  plainTypeParameter,
  type Signature,
  type TypeParameter,
  typeParameterOf
} from "../types/signature.ts"
import { curry, type DataLast } from "../types/styles.ts"
import { applied, branch, childAfter, mapChildren, named, nodesOf, type Type, within } from "../types/type.ts"

// Writes the data-last overload for a data-first one, so that a pipe infers what the data-first call does.

const withArguments = (signature: Signature, name: string, type: Type): Signature => ({
  ...signature,
  parameters: signature.parameters.map((each, index) =>
    index > 0 ? { ...each, type: substitute(each.type, (found) => found === name ? type : undefined) } : each
  )
})

const withConstraint = ({ constraint: old, declaration, name }: TypeParameter, constraint: Type): TypeParameter =>
  old
    ? typeParameterOf(mapChildren(declaration, (child) => child === old ? constraint : child))
    : plainTypeParameter(name, constraint)

/**
 * In `<T, K extends keyof T>(self: T, key: K)`, the first call has no `T` to check the key against. So the key may be
 * any, and the data has to have it.
 */
const withKeysFirst = (first: Signature): Signature => {
  const inArguments = first.parameters.slice(1).flatMap(({ type }) => namesIn(type))
  const ownerOf = ({ constraint, name }: TypeParameter) => {
    const owner = constraint?.kind === "operator" ? childAfter(constraint, "keyof")?.text : undefined
    const isFree = first.typeParameters.some((each) => each.name === owner) && !inArguments.includes(owner!)
    return isFree && inArguments.includes(name) ? owner : undefined
  }
  const taken = nodesOf(functionType(first)).map(({ text }) => text)
  const key = ["P", "Key", "_"].find((each) => !taken.includes(each)) ?? "_Key"
  return {
    ...first,
    typeParameters: first.typeParameters.map((each) => {
      if (ownerOf(each)) return withConstraint(each, named("PropertyKey"))
      const keys = first.typeParameters.filter((other) => ownerOf(other) === each.name).map(({ name }) => name)
      if (keys.length === 0) return each
      const shape = parseType(`{ readonly [${key} in ${keys.join(" | ")}]?: unknown }`)!
      const { constraint } = each
      return withConstraint(
        each,
        constraint ? branch("intersection", [within("intersection", constraint), " & ", shape]) : shape
      )
    })
  }
}

/** `fromData` are the places of the type parameters that only the data may supply. */
export const dataLastFor = (first: Signature, fromData: ReadonlyArray<number>): DataLast | undefined => {
  const names = fromData.flatMap((index) => first.typeParameters[index]?.name ?? [])
  const guarded = names.reduce((each, name) => withArguments(each, name, applied("NoInfer", [named(name)])), first)
  return curry(withKeysFirst(guarded))
}

/** Whether a pipe takes arguments that are narrower than the data in this type parameter, as the data-first call does. */
function* takesNarrower(at: Anchor, first: Signature, last: DataLast, name: string): Inquiry<boolean | undefined> {
  const narrow = plainTypeParameter("$Narrow", named(name))
  const calls = withArguments({ ...first, typeParameters: [...first.typeParameters, narrow] }, name, named(narrow.name))
  const { args: [self, ...others], head } = callerOf(calls)
  const errors = yield* probe(at, [
    `${head} => { ${calleeOf(first)}(${[self, ...others].join(", ")});\n`,
    { test: `${pipe}(${self}, ${calleeOf(last)}(${others.join(", ")}))` },
    "}"
  ])
  return errors && errors[0]!.length === 0
}

/**
 * The type parameters that the arguments must not supply. In `pipe([1, "a"], append(2))`, the first call would take `T`
 * for `number`, and then refuse the data.
 */
export function* onlyFromData(at: Anchor, first: Signature): Inquiry<Array<number>> {
  const [inData = [], ...inArguments] = first.parameters.map(({ type }) => namesIn(type))
  const shared = first.typeParameters.flatMap(({ name }, index) =>
    inData.includes(name) && inArguments.flat().includes(name) ? { name, index } : []
  )
  const found = yield* filter(shared, function*({ index, name }) {
    const [plain, guarded] = yield* all(
      [[], [index]].map((each) => takesNarrower(at, first, dataLastFor(first, each)!, name))
    )
    return plain === false && guarded
  })
  return found.map(({ index }) => index)
}
