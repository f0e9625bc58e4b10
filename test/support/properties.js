import * as fc from "fast-check"

/** For `fc.assert`. `SEED` tries other cases, and `RUNS` another number of them. */
export const seeded = (numRuns) => ({
  seed: Number(process.env.SEED ?? 2967),
  numRuns: Number(process.env.RUNS ?? numRuns)
})

/** A list of a fixed length, which shrinks by halves to one item, and then shrinks that. */
class Batch extends fc.Arbitrary {
  constructor(item, count) {
    super()
    Object.assign(this, { item, count })
  }
  generate(random) {
    return valueOf(Array.from({ length: this.count }, () => this.item.generate(random, undefined)))
  }
  canShrinkWithoutContext() {
    return false
  }
  shrink(_, items) {
    const [[only], half] = [items, items.length >> 1]
    return items.length > 1
      ? fc.Stream.of(valueOf(items.slice(0, half)), valueOf(items.slice(half)))
      : this.item.shrink(only.value, only.context).map((each) => valueOf([each]))
  }
}

const valueOf = (items) => new fc.Value(items.map(({ value }) => value), items)

/**
 * One run of the product on many generated items is far quicker than one for each. Gives a function that asserts a
 * property of what `setUp` has made of them, and shrinks the items if it fails. All properties share that run.
 */
export const inBatch = (item, count, setUp) => {
  const made = new Map()
  const madeOf = (items) => {
    const key = fc.stringify(items)
    return made.get(key) ?? made.set(key, setUp(items)).get(key)
  }
  return (property) =>
    fc.assert(
      fc.asyncProperty(new Batch(item, count), async (items) => void await property(await madeOf(items))),
      seeded(1)
    )
}
