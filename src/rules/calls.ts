import { showSignature, type Signature } from "../sites/signature.ts"
import type { DataLast, Site } from "../sites/site.ts"

// How messages show calls and signatures.

const argumentNames = ({ parameters }: Signature, count = parameters.length): string =>
  Array.from({ length: count }, (_, index) => {
    const { name, rest } = parameters[index] ?? parameters.at(-1)!
    return rest ? `${name}[${index - parameters.length + 1}]` : /^[\w$]+$/.test(name) ? name : "{…}"
  }).join(", ")

/** `f(self, n)`, with the first `count` arguments. */
export const dataFirstCall = ({ name }: Pick<Site, "name">, overload: Signature, count?: number): string =>
  `\`${name}(${argumentNames(overload, count)})\``

/** `f(n)(self)`, with the first `count` arguments. */
export const dataLastCall = ({ name }: Pick<Site, "name">, overload: DataLast, count?: number): string =>
  `\`${name}(${argumentNames(overload, count)})(${argumentNames(overload.curried, 1)})\``

export const quoted = (signature: Signature): string => `\`${showSignature(signature)}\``
