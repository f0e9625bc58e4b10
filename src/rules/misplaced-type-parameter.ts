import { all, type Inquiry } from "../probe/inquiry.ts"
import { tryCall } from "../probe/probes.ts"
import type { Site } from "../sites/site.ts"
import { namesIn } from "../types/names.ts"
import { printSignature, typeParametersIn } from "../types/signature.ts"
import { type DataLast, uncurry } from "../types/styles.ts"
import { childAfter } from "../types/type.ts"
import type { Finding, Rule } from "./rule.ts"
import { dataLastCall, listed, quoted } from "./wording.ts"

function* check(site: Site, overload: DataLast): Inquiry<Array<Finding>> {
  const { curried, parameters, typeParameters } = overload
  const types = parameters.map(({ type }) => type)
  const inData = new Set(curried.parameters.flatMap(({ type }) => namesIn(type)))
  const uninferred = typeParameters.map(({ name }) => name).filter((name) =>
    inData.has(name) && !types.flatMap(namesIn).includes(name) &&
    !curried.typeParameters.some((inner) => inner.name === name)
  )
  const movable = uninferred.filter((name) => !typeParametersIn(types, typeParameters).has(name))
  // One that a constraint needs cannot just be moved. That is worth a word only where `keyof` makes every call fail.
  const keyed = uninferred.filter((name) =>
    typeParameters.some(({ constraint }) => constraint && childAfter(constraint, "keyof")?.text === name)
  )
  const misplaced = movable.length > 0 ? movable : keyed
  if (misplaced.length === 0) return []

  // Where `unknown` serves as well as the real type, nothing is lost.
  const callee = `(null! as ${printSignature(overload)})`
  if (!(yield* tryCall(site, uncurry(overload), ([self, ...others]) => `${callee}(${others.join(", ")})(${self})`))) {
    return []
  }
  const names = listed(misplaced.map((name) => quoted(name)))
  const fault = `the first call has nothing to infer ${names} from, so the data's type is lost outside \`pipe\``
  const remedy = `Move ${names} to the returned function${movable.length > 0 ? "" : ", and constrain it by the key"}`
  // Only a warning: inside `pipe`, the compiler infers it from the expected result.
  return [{ severity: "warning", message: `In ${dataLastCall(site, overload)}, ${fault}. ${remedy}.` }]
}

export const misplacedTypeParameter: Rule = {
  id: "misplaced-type-parameter",
  *audit(site) {
    return (yield* all(site.overloads.dataLast.map((overload) => check(site, overload)))).flat().slice(0, 1)
  }
}
