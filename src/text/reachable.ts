/** The items of `start`, and all that can be reached from them. */
export const reachable = <A>(start: Iterable<A>, next: (item: A) => Iterable<A>): Set<A> => {
  const reached = new Set(start)
  for (const item of reached) for (const other of next(item)) reached.add(other)
  return reached
}
