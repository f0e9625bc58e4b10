import { remembering } from "../text/remembering.ts"
import { wordPattern } from "../text/words.ts"

// A text filter that runs before any parser is loaded. It errs towards yes: the compiler says what a name means.

const name = /[A-Za-z_$][\w$]*/.source

const renamed = new RegExp(`^\\s+as\\s+(${name})\\s*[,}]`)
const destructured = new RegExp(`^\\s*:\\s*(${name})[^{}();]*\\}\\s*=[^=>]`)
const assigned = new RegExp(`const (${name})\\s*(?::\\s*typeof [\\w$.]+\\s*)?=\\s*(?:${name}\\.)*$`)
const stored = new RegExp(`(${name})\\s*[:=]\\s*(?:${name}\\.)*$`)

/** The other names that `text` gives to any of `names`: `dual as x`, `const x = F.dual`, `{ dual: x }`, `{ x: dual }`. */
export const aliasesIn = (text: string, names: Iterable<string>): Array<string> =>
  Array.from(text.matchAll(new RegExp(wordPattern(names), "g"))).flatMap(({ 0: word, index }) => {
    const after = text.slice(index + word.length, index + word.length + 200)
    const before = /^[ \t]*(?:[;,}\r\n]|\/\/|$)/.test(after) ? text.slice(Math.max(0, index - 200), index) : ""
    // Following the properties of an alias, which may be as common a word as `files`, would lead everywhere.
    const match = renamed.exec(after) ?? assigned.exec(before) ??
      (word === "dual" ? destructured.exec(after) ?? stored.exec(before) : null)
    return match && match[1] !== "default" ? match[1]! : []
  })

/** The lines of `text` that match, and are neither comments nor free of type annotations. */
const annotatedMatches = (text: string, pattern: RegExp): Array<RegExpExecArray> =>
  Array.from(text.matchAll(pattern)).filter(({ index }) =>
    /^\s*(?:[})>\]]|[^\s/*].*:)/.test(text.slice(text.lastIndexOf("\n", index) + 1, index))
  )

/** Matches the import of a name, and captures its module. */
const importPattern = (local: string): RegExp =>
  new RegExp(`(?:^|\\n)import\\b[^;"']*${wordPattern([local]).source}[^;"']*(?:"([^"\\n]+)|'([^'\\n]+))`)

// `} = f(2,` or `: T = f((args) =>`: how a site looks under a name that a module out of sight gave to `dual`.
const siteShape =
  / = (?:\/\*[#@]__PURE__\*\/ )?(?:([\w$]+)\.)?([\w$]+)(?:\(\s*(?:[2-9],|\(args\) =>)|<\s*typeof [\w$.]+,\s*[<(])/g

/** The imported functions that `text` calls in the way that `dual` is called. */
export const suspectsIn = (text: string): Array<string> =>
  annotatedMatches(text, siteShape)
    .filter(([, owner, callee]) => callee !== "dual" && importPattern(owner ?? callee!).test(text))
    .map((match) => match[2]!)

/** The `f` of a `: T = internal.f`, and its module. */
export interface Redeclared {
  readonly name: string
  readonly from: string | undefined
}

/** What `text` seems to redeclare. */
export const redeclaredIn = (text: string): Array<Redeclared> => {
  const moduleOf = remembering((local: string) => importPattern(local).exec(text)?.slice(1).find(Boolean))
  return annotatedMatches(text, /=\s+(?:([\w$]+)\.)*([\w$]+);?[ \t]*(?:$|\/\/)/gm)
    .map(([, owner, name]) => ({ name: name!, from: moduleOf(owner ?? name!) }))
}

const renamings = /(?:import|export)\s+(?:default\s+(?:[\w$]+\.)*([\w$]+)|([\w$]+)\s*(?:,|from\b)|\{)/g

/** Each name that an import or an export gives to another, as `{ f as g }` and `export default f` do. */
export const renamesIn = (text: string): Array<readonly [from: string, to: string]> =>
  Array.from(text.matchAll(renamings)).flatMap(({ 0: head, 1: exported, 2: imported, index }) => {
    if (exported) return [[exported, "default"] as const]
    const list = head.endsWith("from") ? "" : text.slice(index, text.indexOf("}", index) + 1)
    return [
      ...imported ? [["default", imported] as const] : [],
      ...Array.from(list.matchAll(/([\w$]+)\s+as\s+([\w$]+)/g), ([, from, to]) => [from!, to!] as const)
    ]
  })
