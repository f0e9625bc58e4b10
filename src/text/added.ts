/** The items in `after` that have no counterpart in `before`. Each of those counts for only one. */
export const added = <A>(before: ReadonlyArray<A>, after: ReadonlyArray<A>, key: (item: A) => string): Array<A> => {
  const unmatched = before.map(key)
  return after.filter((item) => {
    const index = unmatched.indexOf(key(item))
    if (index >= 0) unmatched.splice(index, 1)
    return index < 0
  })
}
