import { every, type Inquiry } from "../probe/inquiry.ts"
import { isAssignable } from "../probe/probes.ts"
import type { Site } from "../sites/site.ts"
import { typeParameterNamed, withUnknownResult } from "../types/instances.ts"
import { printSignature, type Signature } from "../types/signature.ts"
import { leaf, type Type } from "../types/type.ts"

/** `(a: A) => boolean` for `(a: A) => a is B`, also behind an alias. Any other type stays what it is. */
const withoutGuard = ({ text }: Type): Type =>
  leaf("literal", `((${text}) extends (...args: infer $P) => boolean ? (...args: $P) => boolean : (${text}))`)

const argumentsOf = (overload: Signature): string => {
  const parameters = overload.parameters.map((each) =>
    each.rest || typeParameterNamed(overload, each.type) ? each : { ...each, type: withoutGuard(each.type) }
  )
  return printSignature(withUnknownResult({ ...overload, parameters }))
}

/** Whether two overloads take the same values, as one for a type guard and one for any other test do. */
export const takeTheSameValues = (site: Site, a: Signature, b: Signature): Inquiry<boolean> =>
  every([[a, b], [b, a]] as const, ([one, other]) => isAssignable(site, argumentsOf(one), argumentsOf(other)))
