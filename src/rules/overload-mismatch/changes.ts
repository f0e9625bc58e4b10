import * as Arr from "effect/Array"
import { alignedSignature, counterpartsIn } from "../../types/alignment.ts"
import { namesIn } from "../../types/names.ts"
import type { Signature } from "../../types/signature.ts"
import { childrenOf, mapChildren, named } from "../../types/type.ts"
import { withResult } from "../shared-fixes/result.ts"

// The ways to take an overload towards a model. Each leaves the rest of it as its author wrote it.

/** Both signatures have the data as their first parameter, and the same names for their type parameters. */
export type Change = (own: Signature, model: Signature) => Signature

/** Takes the model's list of parameters, and of its types only those that `isTaken` picks, or that are new. */
const takingOver = (isTaken: (slot: number | "result") => boolean): Change => (own, model) => {
  const whole = alignedSignature(own, model)
  return {
    ...own,
    typeParameters: Arr.unionWith(own.typeParameters, model.typeParameters, (a, b) => a.name === b.name),
    parameters: counterpartsIn(own, model).map((old, index) => {
      const fresh = whole.parameters[index]!
      return old && old.rest === fresh.rest && !isTaken(index) ? { ...fresh, type: old.type } : fresh
    }),
    result: isTaken("result") ? whole.result : own.result
  }
}

/** The same change, but a parameter that is required stays so. */
const keepingRequired = (change: Change): Change => (own, model) => {
  const changed = change(own, model)
  const old = counterpartsIn(own, changed)
  const isRequired = (index: number) => old.slice(index).some((each) => each && !each.optional && !each.rest)
  const parameters = changed.parameters.map((each, index) => isRequired(index) ? { ...each, optional: false } : each)
  return { ...changed, parameters }
}

/** The smallest first. `inResult` are further ones, for a result that has another form than the model's. */
export const changesTowards = ({ parameters }: Signature, inResult: ReadonlyArray<Change>): Array<Change> =>
  [
    takingOver(() => false),
    takingOver((slot) => slot === "result"),
    ...inResult,
    ...parameters.map((_, index) => takingOver((slot) => slot === index)),
    ...parameters.map((_, index) => takingOver((slot) => slot === index || slot === "result")),
    alignedSignature
  ].flatMap((change) => inResult.includes(change) ? change : [keepingRequired(change), change])

/** `With<S, Infer<S>>` becomes `With<S, B>`, for a `B` that the twin's result has and this one leaves out. */
export const withOneTypeArgument = (flat: Signature, first: Signature): Array<Change> => {
  const left = flat.typeParameters.map(({ name }) => name)
    .filter((name) => namesIn(first.result).includes(name) && !namesIn(flat.result).includes(name))
  const places = flat.result.kind === "reference" ? [...childrenOf(flat.result).keys()].slice(1) : []
  return left.flatMap((name) =>
    places.map((place): Change => (each) =>
      withResult(each, mapChildren(each.result, (child, index) => index === place ? named(name) : child))
    )
  )
}
