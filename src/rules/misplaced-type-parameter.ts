import { typeParametersIn } from "../sites/signature.ts"
import type { DataLast, Site } from "../sites/site.ts"
import { known } from "../verify/inquiry.ts"
import { dataLastCall } from "./calls.ts"
import type { Problem, Rule } from "./rule.ts"

const check = (site: Site, overload: DataLast): Array<Problem> => {
  const { curried, parameters, typeParameters } = overload
  const inferable = typeParametersIn(parameters.map(({ type }) => type), typeParameters)
  const visible = typeParameters.filter(({ name }) => !curried.typeParameters.some((inner) => inner.name === name))
  const misplaced = [...typeParametersIn(curried.parameters.map(({ type }) => type), visible)].filter((name) =>
    !inferable.has(name)
  )
  if (misplaced.length === 0) return []
  const names = misplaced.map((name) => `\`${name}\``).join(", ")
  // Only a warning: inside `pipe`, the compiler infers it from the expected result.
  return [{
    severity: "warning",
    message:
      `In ${
        dataLastCall(site, overload)
      }, the first call has nothing to infer ${names} from, so the data's type is lost outside \`pipe\`. ` +
      `Move ${names} to the returned function.`
  }]
}

export const misplacedTypeParameter: Rule = {
  id: "misplaced-type-parameter",
  audit: (site) => known(site.overloads.dataLast.flatMap((overload) => check(site, overload)).slice(0, 1))
}
