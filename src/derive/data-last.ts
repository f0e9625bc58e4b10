import { all, type Anchor, type Inquiry, probe, some } from "../probe/inquiry.ts"
import { calleeOf, callerOf, pipe } from "../probe/probes.ts"
import { channelOf } from "../types/difference.ts"
import { withUnknownResult } from "../types/instances.ts"
import { letsWrongKeysPass, withKeysFirst } from "../types/keys-first.ts"
import { namesIn, substitute } from "../types/names.ts"
import { functionType, plainTypeParameter, type Signature, typeParametersIn } from "../types/signature.ts"
import { curry, type DataLast } from "../types/styles.ts"
import { applied, keyword, mapChildren, named, nodesOf, type Type, unionOf } from "../types/type.ts"
import { resultDifferences } from "../verdict/differences.ts"

// Writes the data-last overload for a data-first one, so that a pipe infers what the data-first call does.

/**
 * What becomes of a type parameter that the data shares with the other arguments. In `pipe([1, "a"], append(2))`, the
 * first call would take it for `number`, and then refuse the data.
 * - `from-data`: the arguments get `NoInfer`.
 * - `joined`: they get a type parameter of their own, and the result has both. This is for errors and requirements.
 */
export type Sharing = "plain" | "from-data" | "joined"

const replacing = (name: string, by: Type) => (type: Type) =>
  substitute(type, (found) => found === name ? by : undefined)

const withArguments = (signature: Signature, change: (type: Type) => Type): Signature => ({
  ...signature,
  parameters: signature.parameters.map((each, index) => index > 0 ? { ...each, type: change(each.type) } : each)
})

const withOwn = (signature: Signature, name: string): { readonly split: Signature; readonly own: string } => {
  const taken = nodesOf(functionType(signature)).map(({ text }) => text)
  let count = 2
  while (taken.includes(`${name}${count}`)) count++
  const own = `${name}${count}`
  const typeParameters = signature.typeParameters.flatMap((each) =>
    each.name === name ? [each, plainTypeParameter(own)] : each
  )
  return { own, split: withArguments({ ...signature, typeParameters }, replacing(name, named(own))) }
}

const shared = (signature: Signature, name: string, sharing: Sharing): Signature => {
  if (sharing === "plain") return signature
  if (sharing === "from-data") return withArguments(signature, replacing(name, applied("NoInfer", [named(name)])))
  const { own, split } = withOwn(signature, name)
  return { ...split, curried: undefined, result: replacing(name, unionOf([named(name), named(own)]))(signature.result) }
}

const withSharings = (first: Signature, sharings: ReadonlyArray<Sharing>): Signature =>
  first.typeParameters.reduce((each, { name }, index) => shared(each, name, sharings[index] ?? "plain"), first)

/** `sharings` are by the places of the type parameters. */
export const dataLastFor = (first: Signature, sharings: ReadonlyArray<Sharing>): DataLast | undefined =>
  curry(withKeysFirst(withSharings(first, sharings)))

/** Whether the data-first call takes the arguments of `calls`, and a pipe does not. */
function* onlyPipeRefuses(at: Anchor, first: Signature, last: DataLast, calls: Signature): Inquiry<boolean> {
  const { args: [self, ...others], head } = callerOf(calls)
  const errors = yield* probe(at, [
    `${head} => { ${calleeOf(first)}(${[self, ...others].join(", ")});\n`,
    { test: `${pipe}(${self}, ${calleeOf(last)}(${others.join(", ")}))` },
    "}"
  ])
  return !!errors?.[0]!.length
}

/** Calls whose arguments are narrower than the data. A callback may also leave its parameters out. */
const narrowerCalls = (first: Signature, name: string): Array<Signature> => {
  const narrow = plainTypeParameter("$Narrow", named(name))
  const narrowed = replacing(name, named(narrow.name))
  const withoutParameters = (type: Type) =>
    type.kind === "function"
      ? mapChildren(
        type,
        (child) =>
          child.kind === "parameter"
            ? mapChildren(child, (part, index) => index > 0 ? keyword("unknown") : part)
            : child
      )
      : type
  const wider = { ...first, typeParameters: [...first.typeParameters, narrow] }
  return [withArguments(wider, narrowed), withArguments(wider, (type) => narrowed(withoutParameters(type)))]
}

/** Whether it is the errors or the requirements of the data, and the other arguments only add to them. */
function* canBeJoined(at: Anchor, first: Signature, name: string): Inquiry<boolean> {
  const { type } = first.parameters[0]!
  const { own, split } = withOwn(first, name)
  const both = replacing(name, unionOf([named(name), named(own)]))
  const takingBoth = {
    ...first,
    typeParameters: [],
    parameters: first.parameters.map((each) => ({ ...each, type: both(each.type) }))
  }
  const { args, head } = callerOf(split)
  const { differences, errors } = yield* all({
    differences: resultDifferences(at, `null! as ${replacing(name, keyword("unknown"))(type).text}`, {
      ...first,
      result: type
    }),
    errors: probe(at, [`${head} => `, { test: `${calleeOf(withUnknownResult(takingBoth))}(${args.join(", ")})` }])
  })
  return errors?.[0]?.length === 0 && differences.length > 0 && differences.every(({ path }) => channelOf(path.at(-1)))
}

/** The `settled` type parameters stay plain, as their author has chosen that. */
export function* sharingsOf(
  at: Anchor,
  first: Signature,
  settled: ReadonlySet<string> = new Set()
): Inquiry<Array<Sharing>> {
  const [inData = [], ...inArguments] = first.parameters.map(({ type }) => namesIn(type))
  return yield* all(first.typeParameters.map(function*({ constraint, name }): Inquiry<Sharing> {
    if (settled.has(name) || !inData.includes(name) || !inArguments.flat().includes(name)) return "plain"
    const refuses = (sharing: Sharing) =>
      some(
        narrowerCalls(first, name),
        (calls) => onlyPipeRefuses(at, first, curry(withKeysFirst(shared(first, name, sharing)))!, calls)
      )
    const { fromData, isJoinable, plain } = yield* all({
      plain: refuses("plain"),
      fromData: refuses("from-data"),
      isJoinable: canBeJoined(at, first, name)
    })
    if (!plain) return "plain"
    if (isJoinable && !constraint && namesIn(first.result).includes(name)) return "joined"
    return fromData ? "plain" : "from-data"
  }))
}

/**
 * What a data-last overload that is there already should amount to, with the data as the first parameter. `first` has
 * that overload's names for its type parameters. The one that infers most comes first.
 */
export function* modelsFor(at: Anchor, first: Signature, last: DataLast): Inquiry<Array<Signature>> {
  const settled = typeParametersIn(last.parameters.map(({ type }) => type), last.typeParameters)
  const model = withSharings(first, yield* sharingsOf(at, first, settled))
  const hasChosenKeys = last.typeParameters.some(({ constraint }) =>
    constraint && namesIn(constraint).some((name) => last.typeParameters.some((each) => each.name === name))
  )
  return [...hasChosenKeys || letsWrongKeysPass(model) ? [] : [withKeysFirst(model)], model, first]
}
