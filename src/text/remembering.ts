/** Does the work once for each key. */
export const remembering = <Key, A>(work: (key: Key) => A): (key: Key) => A => {
  const known = new Map<Key, A>()
  return (key) => {
    if (!known.has(key)) known.set(key, work(key))
    return known.get(key) as A
  }
}
