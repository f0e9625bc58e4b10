import { uncurry } from "../sites/overloads.ts"
import { printSignature, typeParametersIn } from "../sites/signature.ts"
import type { DataLast, Site } from "../sites/site.ts"
import { all, type Inquiry } from "../verify/inquiry.ts"
import { tryCall } from "../verify/probes.ts"
import { dataLastCall } from "./calls.ts"
import type { Problem, Rule } from "./rule.ts"

const misplacedIn = ({ curried, parameters, typeParameters }: DataLast): Array<string> => {
  const inferable = typeParametersIn(parameters.map(({ type }) => type), typeParameters)
  const visible = typeParameters.filter(({ name }) => !curried.typeParameters.some((inner) => inner.name === name))
  return [...typeParametersIn(curried.parameters.map(({ type }) => type), visible)].filter((name) =>
    !inferable.has(name)
  )
}

function* check(site: Site, overload: DataLast): Inquiry<Array<Problem>> {
  const misplaced = misplacedIn(overload)
  if (misplaced.length === 0) return []
  // Where `unknown` serves as well as the real type, nothing is lost.
  const callee = `(null! as ${printSignature(overload)})`
  const failure = yield* tryCall(
    site,
    uncurry(overload),
    ([self, ...others]) => `${callee}(${others.join(", ")})(${self})`
  )
  if (!failure) return []
  const names = misplaced.map((name) => `\`${name}\``).join(", ")
  // Only a warning: inside `pipe`, the compiler infers it from the expected result.
  const fault = `the first call has nothing to infer ${names} from, so the data's type is lost outside \`pipe\``
  return [{
    severity: "warning",
    message: `In ${dataLastCall(site, overload)}, ${fault}. Move ${names} to the returned function.`
  }]
}

export const misplacedTypeParameter: Rule = {
  id: "misplaced-type-parameter",
  *audit(site) {
    return (yield* all(site.overloads.dataLast.map((overload) => check(site, overload)))).flat().slice(0, 1)
  }
}
