import { isDeepStrictEqual } from "node:util"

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

/** Keeps the last result for each file, and does the work again when that file comes with another input. */
export const untilChanged = <Input, A>(work: (file: string, input: Input) => A): typeof work => {
  const known = new Map<string, { readonly input: Input; readonly result: A }>()
  return (file, input) => {
    if (!isDeepStrictEqual(known.get(file)?.input, input)) known.set(file, { input, result: work(file, input) })
    return known.get(file)!.result
  }
}
