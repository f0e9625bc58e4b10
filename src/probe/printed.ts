import type { PrintedType } from "../compiler/queries.ts"
import { parseSignature } from "../types/read.ts"
import type { Signature } from "../types/signature.ts"

export const printedSignatures = ({ signatures }: PrintedType): Array<Signature> =>
  signatures.flatMap(({ curried, text }) => {
    const signature = parseSignature(text)
    return signature
      ? { ...signature, curried: signature.curried ?? (curried ? parseSignature(curried) : undefined) }
      : []
  })
