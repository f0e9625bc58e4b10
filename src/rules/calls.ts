import type { Site } from "../sites/site.ts"
import { flatten } from "../types/flatten.ts"
import { isPattern, mapTypes, printSignature, type Signature } from "../types/signature.ts"
import type { DataLast } from "../types/styles.ts"

// How messages show calls and signatures.

const argumentNames = ({ parameters }: Signature, count = parameters.length): string =>
  Array.from({ length: count }, (_, index) => {
    const parameter = parameters[index] ?? parameters.at(-1)!
    return parameter.rest
      ? `${parameter.name}[${index - parameters.length + 1}]`
      : isPattern(parameter)
      ? "{…}"
      : parameter.name
  }).join(", ")

/** `f(self, n)`, with the first `count` arguments. */
export const dataFirstCall = ({ name }: Pick<Site, "name">, overload: Signature, count?: number): string =>
  `\`${name}(${argumentNames(overload, count)})\``

/** `f(n)(self)`, with the first `count` arguments. */
export const dataLastCall = ({ name }: Pick<Site, "name">, overload: DataLast, count?: number): string =>
  `\`${name}(${argumentNames(overload, count)})(${argumentNames(overload.curried, 1)})\``

export const quoted = (signature: Signature): string => `\`${printSignature(mapTypes(signature, flatten))}\``
