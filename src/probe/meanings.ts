import type { Facts } from "../types/difference.ts"
import { parseType } from "../types/read.ts"
import type { Signature } from "../types/signature.ts"
import { keyword, type Type, unionOf } from "../types/type.ts"
import { type Anchor, type Inquiry, probeFor } from "./inquiry.ts"
import { inScopeOf } from "./probes.ts"

/** What a written type is to the checker. For `Exclude<R, Scope>`, the `type` is `R extends Scope ? never : R`. */
export interface BehindAlias extends Facts {
  readonly type: Type
}

/** Looks behind the aliases among `types`, which may use the type parameters of the `scope`. */
export function* meaningsOf(
  at: Anchor,
  scope: Signature,
  types: ReadonlyArray<Type>
): Inquiry<(type: Type) => BehindAlias | undefined> {
  const texts = [...new Set(types.map(({ text }) => text))]
  const answers = texts.length > 0
    ? yield* probeFor("meanings", at, inScopeOf(scope), `null! as [${texts.join(", ")}]`)
    : []
  const meanings = new Map(answers.map((answer, index) => {
    const members = answer.members.flatMap((each) => parseType(each) ?? [])
    const type = members.length > 0 ? unionOf(members) : keyword("never")
    return [texts[index], members.length === answer.members.length ? { ...answer, type } : undefined]
  }))
  return ({ text }) => meanings.get(text)
}
