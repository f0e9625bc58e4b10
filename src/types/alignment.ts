import * as Arr from "effect/Array"
import { isSameType } from "./fingerprint.ts"
import { namesIn } from "./names.ts"
import {
  defaultsLast,
  functionType,
  type Parameter,
  type Signature,
  type TypeParameter,
  typeParametersIn,
  typesOf,
  withoutUnused
} from "./signature.ts"
import { type DataLast, withCurried } from "./styles.ts"
import {
  childrenOf,
  hasToken,
  haveOneShape,
  lastNameOf,
  mapChildren,
  mapTree,
  membersOf,
  nodesOf,
  someNode,
  type Type,
  unionOf
} from "./type.ts"

// Changes a written type so that it says what a model says, and keeps the rest as its author wrote it.

const isNoInfer = (type: Type): boolean => type.kind === "reference" && lastNameOf(type) === "NoInfer"

/** `NoInfer<E>` is `E` to whoever compares two types. */
export const withoutNoInfer = (type: Type): Type =>
  mapTree(type, (node) => isNoInfer(node) ? childrenOf(node)[1]! : node)

export const meanTheSame = (a: Type, b: Type): boolean => isSameType(withoutNoInfer(a), withoutNoInfer(b))

const haveOneConstraint = ({ constraint: a }: TypeParameter, { constraint: b }: TypeParameter): boolean =>
  a && b ? meanTheSame(a, b) : a === b

/** `Policy<NoInfer<E>, X>` with the model `Policy<E, Y>` becomes `Policy<NoInfer<E>, Y>`. */
const aligned = (old: Type, model: Type): Type => {
  if (meanTheSame(old, model)) return old
  if (isNoInfer(old) && namesIn(model).length > 0) {
    return mapChildren(old, (child, index) => index === 1 ? aligned(child, withoutNoInfer(model)) : child)
  }
  if (old.kind === "union") {
    const isIn = (members: ReadonlyArray<Type>) => (each: Type) => members.some((other) => meanTheSame(each, other))
    const [ours, theirs] = [Arr.dedupeWith(membersOf(old), meanTheSame), membersOf(model)]
    const fresh = theirs.filter((each) => !isIn(ours)(each))
    // `((a: A) => B) | undefined`, whose callback has changed.
    const changed = fresh.length === 1 && fresh[0]!.kind === "function"
      ? ours.find(({ kind }) => kind === "function")
      : undefined
    if (changed && !isIn(theirs)(changed)) {
      return unionOf(
        ours.flatMap((each) => each === changed ? aligned(each, fresh[0]!) : isIn(theirs)(each) ? each : [])
      )
    }
    return unionOf([...ours.filter(isIn(theirs)), ...fresh])
  }
  const [ours, theirs] = [childrenOf(old), childrenOf(model)]
  // The name of a callback's parameter means nothing to the compiler.
  const alignedChild = (child: Type, index: number) =>
    old.kind === "parameter" && index === 0 ? child : aligned(child, theirs[index]!)
  if (ours.length > 0 && haveOneShape(old, model)) return mapChildren(old, alignedChild)
  if (old.kind !== model.kind || old.kind !== "function" && old.kind !== "reference") return model
  // A callback has gained or lost a parameter, or a type its last type argument. A callback's result comes last.
  const shared = Math.min(ours.length, theirs.length) - Number(old.kind === "function")
  return mapChildren(model, (child, index) => {
    const own = index < shared
      ? ours[index]
      : old.kind === "function" && index === theirs.length - 1
      ? ours.at(-1)
      : undefined
    return own && (own.kind === child.kind || isNoInfer(own)) ? aligned(own, child) : child
  })
}

/** For each parameter of the model, the old one that it has been: by its name, or else by its place or its type. */
export const counterpartsIn = (old: Signature, model: Signature): Array<Parameter | undefined> => {
  // A type such as `typeof self` needs the model's names.
  const mayRename = !typesOf(model).some((type) => someNode(type, ({ kind }) => kind === "value"))
  const unclaimed = new Set(old.parameters.filter(({ name }) => !model.parameters.some((each) => each.name === name)))
  const hasAsMany = old.parameters.length === model.parameters.length
  return model.parameters.map((theirs, index) => {
    const byName = old.parameters.find(({ name }) => name === theirs.name)
    if (byName || !mayRename) return byName
    const ours = hasAsMany || index === 0
      ? old.parameters[index]
      : [...unclaimed].find(({ type }) => meanTheSame(type, theirs.type))
    return ours && unclaimed.delete(ours) ? ours : undefined
  })
}

/** The model's signature, in the words of the old one wherever the two agree. Its parameters keep their names. */
export const alignedSignature = (old: Signature, model: Signature): Signature => {
  const parameters = counterpartsIn(old, model).map((ours, index) => {
    const theirs = model.parameters[index]!
    return ours ? { ...theirs, name: ours.name, type: aligned(ours.type, theirs.type) } : theirs
  })
  const typeParameters = model.typeParameters.map((theirs) =>
    old.typeParameters.find((ours) => ours.name === theirs.name && haveOneConstraint(ours, theirs)) ?? theirs
  )
  return { ...model, typeParameters, parameters, result: aligned(old.result, model.result), standIn: undefined }
}

/**
 * The data-last overload with the parameters and the result of `flat`, which has the data first. Its type parameters
 * stay on their call, unless that gains or loses all use for them. Those that it no longer uses go, and those that it lacks come from `flat`.
 */
export const withTypesOf = (last: DataLast, flat: Signature): DataLast => {
  const [self, ...parameters] = flat.parameters
  const old = [...last.typeParameters, ...last.curried.typeParameters].map((ours) =>
    flat.typeParameters.find((theirs) => theirs.name === ours.name && !haveOneConstraint(ours, theirs)) ?? ours
  )
  const isAmong = (list: ReadonlyArray<TypeParameter>) => (one: TypeParameter) =>
    list.some(({ name }) => name === one.name)
  const all = [...old, ...flat.typeParameters.filter((each) => !isAmong(old)(each))]
  const used = typeParametersIn(typesOf(flat), all)
  const inArguments = typeParametersIn(parameters.map(({ type }) => type), all)
  const inOldArguments = typeParametersIn(last.parameters.map(({ type }) => type), last.typeParameters)
  const outer = all.filter((each, index) =>
    used.has(each.name) && all.findIndex(({ name }) => name === each.name) === index &&
    (isAmong(last.typeParameters)(each) && !inOldArguments.has(each.name) || inArguments.has(each.name))
  )
  const inner = Arr.dedupeWith(all, (a, b) => a.name === b.name)
    .filter((each) => used.has(each.name) && !isAmong(outer)(each))
  return withCurried(
    { ...last, typeParameters: defaultsLast(outer), parameters },
    {
      ...last.curried,
      typeParameters: defaultsLast(inner),
      parameters: [{ ...self!, optional: last.curried.parameters[0]?.optional ?? false }],
      result: flat.result,
      curried: flat.curried
    }
  )
}

/** `(self: S) => With<S, B>`, where an alias hides the conditional type. */
const followsData = ({ curried }: Signature): boolean => {
  const data = curried?.parameters[0]?.type
  return data?.kind === "name" && curried!.result.kind === "reference" && namesIn(curried!.result).includes(data.text)
}

/** What steers inference, and shows in no comparison of types: `NoInfer`, `const`, constraints and conditional types. */
const guidesIn = (signature: Signature): Array<string> => {
  const nodes = nodesOf(functionType(signature))
  const marks = nodes.filter(({ kind }) => kind === "type-parameter")
    .flatMap((node) => ["const", "extends"].filter((word) => hasToken(node, word)))
  return [
    ...marks,
    ...nodes.filter(isNoInfer).map(() => "NoInfer"),
    ...nodes.filter(({ kind }) => kind === "conditional").map(({ kind }) => kind),
    ...marks.includes("extends") && followsData(signature) ? ["computed result"] : []
  ]
}

/** Whether `after` has fewer of any of those than `before`. What stands in a parameter that is gone may go with it. */
export const losesInference = (before: Signature, after: Signature): boolean => {
  const kept = before.parameters.filter((each) => counterpartsIn(before, after).includes(each))
  const old = guidesIn(
    after.parameters.length < before.parameters.length ? withoutUnused({ ...before, parameters: kept }) : before
  )
  const fresh = guidesIn(after)
  const count = (list: ReadonlyArray<string>, guide: string) => list.filter((each) => each === guide).length
  return old.some((guide) => count(fresh, guide) < count(old, guide))
}
