// Dotted names, such as `Effect.map`. An empty one stands for a whole module.

export const rootOf = (name: string): string => name.split(".", 1)[0]!

export const withoutOwners = (name: string): string => name.slice(name.lastIndexOf(".") + 1)

/** Whether it is the `owner`, or a member of that. */
export const isWithin = (name: string, owner: string): boolean => owner === "" || `${name}.`.startsWith(`${owner}.`)

/** `a.b.c`, with `x` in the place of its `owner` `a`, is `x.b.c`. */
export const withOwner = (name: string, owner: string, other: string): string =>
  [other, owner ? name.slice(owner.length + 1) : name].filter(Boolean).join(".")
