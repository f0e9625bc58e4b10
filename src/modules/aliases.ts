import { withoutOwners } from "./names.ts"
import type { Outline } from "./outline.ts"

/**
 * The other names that a file gives to `dual`, which may have these `names` already. To follow the properties of an alias,
 * which may be as common a word as `files`, would lead everywhere.
 */
export const otherNamesIn = ({ aliases, links }: Outline, names: ReadonlySet<string>): Array<string> =>
  [...links, ...aliases.filter(({ isProperty, source }) => !isProperty || source === "dual")]
    .filter(({ source }) => names.has(withoutOwners(source))).map(({ target }) => target)
