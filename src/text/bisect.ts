/** How many items pass the test, where all that do come before all that do not. */
export const bisect = <A>(items: ReadonlyArray<A>, test: (item: A) => boolean): number => {
  let [low, high] = [0, items.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (test(items[middle]!)) low = middle + 1
    else high = middle
  }
  return low
}
