import * as Effect from "effect/Effect"

/** A compiler's process. */
export interface Pooled {
  /** Whether it is alive, has no request left to answer, and can take another project. */
  readonly isReusable: () => boolean
  readonly stop: Effect.Effect<void>
}

/** How long a process waits for another project. */
const spareMillis = 2_000

/**
 * Gives a way to borrow a process for the compiler in a folder, until a scope closes. The last one to come back is kept
 * for the next project, which then finds the compiler loaded, and the dependencies that the two share already parsed.
 */
export const makePool = Effect.fnUntraced(function*<A extends Pooled>() {
  let spare: { readonly compiler: string | undefined; readonly process: A } | undefined
  let expiry: NodeJS.Timeout | undefined
  const keep = (next: typeof spare): Effect.Effect<void> =>
    Effect.suspend(() => {
      const previous = spare
      spare = next
      clearTimeout(expiry)
      if (next) expiry = setTimeout(() => Effect.runFork(keep(undefined)), spareMillis).unref()
      return previous?.process.stop ?? Effect.void
    })
  yield* Effect.addFinalizer(() => keep(undefined))
  return <E>(compiler: string | undefined, start: Effect.Effect<A, E>) =>
    Effect.acquireRelease(
      Effect.suspend(() => {
        if (!spare || spare.compiler !== compiler || !spare.process.isReusable()) return start
        const { process } = spare
        spare = undefined
        return Effect.succeed(process)
      }),
      (process) => process.isReusable() ? keep({ compiler, process }) : process.stop
    )
})
