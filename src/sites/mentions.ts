// A text filter that runs before any parser is loaded. It errs towards yes: the compiler says what a name means.

const name = /[\p{ID_Start}_$][\p{ID_Continue}$]*/u.source

const anyOf = (names: Iterable<string>): string => [...names].map((each) => each.replaceAll("$", "\\$&")).join("|")

/** Matches any of `names` as a whole word. */
export const wordPattern = (names: Iterable<string>): RegExp => new RegExp(`(?<![\\w$])(?:${anyOf(names)})(?![\\w$])`)

const renamed = new RegExp(`^\\s+as\\s+(${name})\\s*[,}]`, "u")
const destructured = new RegExp(`^\\s*:\\s*(${name})[^{}();]*\\}\\s*=[^=>]`, "u")
const assigned = new RegExp(`const (${name})\\s*(?::\\s*typeof [\\w$.]+\\s*)?=\\s*(?:${name}\\.)*$`, "u")
const stored = new RegExp(`(${name})\\s*[:=]\\s*(?:${name}\\.)*$`, "u")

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

// `} = f(2,` or `: T = f((args) =>`: how a site looks under a name that a module out of sight gave to `dual`.
const siteShape =
  / = (?:\/\*[#@]__PURE__\*\/ )?(?:([\w$]+)\.)?([\w$]+)(?:\(\s*(?:[2-9],|\(args\) =>)|<\s*typeof [\w$.]+,\s*[<(])/g

/** The imported functions that `text` calls in the way that `dual` is called. */
export const suspectsIn = (text: string): Array<string> =>
  annotatedMatches(text, siteShape)
    .filter(([, owner, callee]) =>
      callee !== "dual" && new RegExp(`^import\\b[^;"']*${wordPattern([owner ?? callee!]).source}`, "m").test(text)
    )
    .map((match) => match[2]!)

/** Each `internal.f` where a declaration ends in `: T = internal.f`, with the module that it is imported from. */
export const copiesIn = (text: string): Array<{ readonly name: string; readonly from: () => string | undefined }> =>
  annotatedMatches(text, /=\s+(?:([\w$]+)\.)*([\w$]+);?[ \t]*(?:$|\/\/)/gm).map(([, owner, name]) => ({
    name: name!,
    from: () =>
      new RegExp(`^import\\b[^;"']*${wordPattern([owner ?? name!]).source}[^;"']*["']([^"']+)`, "m").exec(text)?.[1]
  }))
