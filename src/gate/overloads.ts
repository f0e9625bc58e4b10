import * as Effect from "effect/Effect"
import type { PrintedType, Query } from "../compiler/queries.ts"
import { printedSignatures } from "../probe/printed.ts"
import type { Session } from "../probe/session.ts"
import { editsOf, type Rewrite } from "../rewrite/rewrite.ts"
import type { Site } from "../sites/site.ts"
import { characterAt, positionsAfter } from "../text/edit.ts"
import { remembering } from "../text/remembering.ts"
import { fingerprint } from "../types/fingerprint.ts"
import { logTime } from "../workspace/log.ts"
import { textsWith } from "./emit.ts"

// A const without an annotation has the type that `dual` returns, and a library's own `dual` may return anything.

/** The overloads of each const, in their order, once the rewrites are made. */
const overloadsWith = Effect.fnUntraced(
  function*(session: Session, rewrites: ReadonlyArray<Rewrite>, consts: ReadonlyArray<Site>) {
    const edits = editsOf(rewrites)
    const positionsIn = remembering((file: string) => positionsAfter(edits.get(file) ?? []))
    const queries = consts.map(({ declaration, file }): Query => (
      { kind: "type", file, span: characterAt(positionsIn(file)(declaration.nameEnd! - 1)) }
    ))
    const texts = textsWith(session, rewrites)
    const { answers } = yield* session.compiler.compile({ roots: session.roots, texts, check: [], queries })
    return (answers as ReadonlyArray<PrintedType>).map((each) => printedSignatures(each).map(fingerprint).join("\n"))
  }
)

/** Those of the `consts` that have other overloads with the second rewrites than with the first. */
export const withOtherOverloads = Effect.fnUntraced(function*(
  session: Session,
  first: ReadonlyArray<Rewrite>,
  second: ReadonlyArray<Rewrite>,
  consts: ReadonlyArray<Site>
) {
  if (consts.length === 0) return []
  const before = yield* overloadsWith(session, first, consts)
  const after = yield* overloadsWith(session, second, consts)
  return consts.filter((_, index) => before[index] !== after[index])
}, (effect) => logTime("comparing overloads", effect))
