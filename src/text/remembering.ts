/** Does the work once for each key. */
export const remembering = <Key, A>(work: (key: Key) => A): (key: Key) => A => {
  const known = new Map<Key, A>()
  return (key) => {
    if (!known.has(key)) known.set(key, work(key))
    return known.get(key) as A
  }
}

/** The same for objects, which it does not keep alive. */
export const oncePer = <Key extends object, A>(make: (key: Key) => A): (key: Key) => A => {
  const made = new WeakMap<Key, A>()
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!
}
