import { all, type Inquiry, probe, probeFor } from "../probe/inquiry.ts"
import { printedSignatures } from "../probe/printed.ts"
import { calleeOf } from "../probe/probes.ts"
import type { Site } from "../sites/site.ts"
import { fillerFor } from "../types/instances.ts"
import { fewestArguments, type Signature } from "../types/signature.ts"
import { childAfter, childrenOf, hasToken, keyword, membersOf, type Type } from "../types/type.ts"

// One signature can serve both styles, through a result that depends on its arguments. Example calls tell which is which.

export interface ExampleCall {
  readonly count: number
  /** Whether its type is a function, as that of a data-last call is. */
  readonly isDataLast: boolean
  /** Whether the signature lists just these arguments, in a tuple of their own. */
  readonly isListed: boolean
  readonly types: ReadonlyArray<Type>
}

/** The calls with each number of arguments from `fewest` on. */
const prefixes = (types: ReadonlyArray<Type>, fewest: number) =>
  [...types.keys(), types.length].slice(fewest).map((count) => types.slice(0, count))

const argumentLists = (signature: Signature): Array<{ types: ReadonlyArray<Type>; isListed: boolean }> => {
  const fill = fillerFor(signature, keyword("never"))
  const [first, ...others] = signature.parameters.map(({ type }) => fill(type))
  if (!first || signature.parameters.slice(1).some(({ rest }) => rest)) return []
  if (!signature.parameters[0]!.rest) {
    return membersOf(first).flatMap((member) => prefixes([member, ...others], Math.max(1, fewestArguments(signature))))
      .map((types) => ({ types, isListed: false }))
  }
  return membersOf(first).filter(({ kind }) => kind === "tuple").map(childrenOf)
    .filter((elements) => !elements.some((each) => hasToken(each, "...")))
    .flatMap((elements) => {
      const typeOf = (each: Type) => each.kind === "other" ? childAfter(each, ":") ?? childrenOf(each)[0] ?? each : each
      const isOptional = (each: Type) => each.kind === "other" && hasToken(each, "?")
      return prefixes(elements.map(typeOf), elements.filter((each) => !isOptional(each)).length)
    })
    .map((types) => ({ types, isListed: true }))
}

/** Those whose type says which style they have. */
export function* exampleCalls(site: Site, signature: Signature): Inquiry<Array<ExampleCall>> {
  const found = yield* all(
    argumentLists(signature).map(function*({ isListed, types }) {
      const call = `${calleeOf(signature)}(${types.map(({ text }) => `null! as ${text}`).join(", ")})`
      const { errors, result } = yield* all({
        result: probeFor("type", site, "", call),
        errors: probe(site, [{ test: call }])
      })
      const isDataLast = printedSignatures(result).length > 0
      const saysNothing = ["any", "unknown", "never"].includes(result.text ?? "") || !!result.text?.includes("=>")
      return errors?.[0]?.length === 0 && !saysNothing ? { count: types.length, isDataLast, isListed, types } : []
    })
  )
  return found.flat()
}
