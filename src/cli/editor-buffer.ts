import * as Effect from "effect/Effect"
import { buffer } from "node:stream/consumers"
import { print } from "./terminal.ts"

/** An editor's unsaved text. It is printed exactly once: changed if all went well, and as it came in otherwise. */
export interface EditorBuffer {
  readonly content: Uint8Array
  readonly answer: (content: Uint8Array) => Effect.Effect<void>
}

export const readEditorBuffer = Effect.gen(function*() {
  const content = yield* Effect.promise(() => buffer(process.stdin))
  let isAnswered = false
  const answer = (text: Uint8Array) =>
    Effect.suspend(() => {
      if (isAnswered) return Effect.void
      isAnswered = true
      return print(process.stdout, text)
    })
  yield* Effect.addFinalizer(() => answer(content))
  return { content, answer } satisfies EditorBuffer
})
