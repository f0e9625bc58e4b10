import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as Scope from "effect/Scope"

interface Entry<A> {
  readonly key: string
  readonly item: A
  readonly close: Effect.Effect<void>
}

/**
 * Gives a way to borrow something that is costly to open, until a scope closes. It then waits for `idleFor`, in case the
 * same key is asked for again. Before another is opened, those that have waited longest are closed, to leave `most`.
 */
export const makePool = Effect.fnUntraced(function*<A>(most: number, idleFor: Duration.Input) {
  const poolScope = yield* Effect.scope
  /** Each with the timer that will close it. */
  const idle = new Map<Entry<A>, Fiber.Fiber<void>>()

  const stopWaiting = (entry: Entry<A>) => {
    const timer = idle.get(entry)
    idle.delete(entry)
    return timer ? Fiber.interrupt(timer) : Effect.void
  }

  const giveBack = Effect.fnUntraced(function*(entry: Entry<A>) {
    if (Duration.toMillis(idleFor) === 0) return yield* entry.close
    const expire = Effect.suspend(() => idle.delete(entry) ? entry.close : Effect.void)
    idle.set(entry, yield* Effect.forkIn(Effect.delay(Effect.uninterruptible(expire), idleFor), poolScope))
  })

  return <E>(key: string, open: Effect.Effect<A, E, Scope.Scope>, isUsable: (item: A) => Effect.Effect<boolean>) => {
    const take = Effect.gen(function*() {
      const waiting = [...idle.keys()].find((each) => each.key === key)
      if (waiting) {
        yield* stopWaiting(waiting)
        if (yield* isUsable(waiting.item)) return waiting
        yield* waiting.close
      }
      for (const old of [...idle.keys()].reverse().slice(most - 1)) yield* Effect.andThen(stopWaiting(old), old.close)
      const scope = yield* Scope.fork(poolScope)
      const close = Scope.close(scope, Exit.void)
      return { key, close, item: yield* Effect.onError(Scope.provide(open, scope), () => close) }
    })
    return Effect.map(Effect.acquireRelease(take, giveBack), ({ item }) => item)
  }
})
