// Types travel through the tool as the author's own text. These functions read and respell that text; whatever they
// produce is put before the compiler, which has the last word.

const literal = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/.source
const template = /`(?:\\.|[^`\\])*`/.source

const comments = new RegExp(
  `(${literal}|${template})|^[ \\t]*(?:\\/\\/.*|\\/\\*(?:(?!\\*\\/)[^])*\\*\\/[ \\t]*)\\n|[ \\t]*\\/\\/.*|\\/\\*[^]*?\\*\\/ ?`,
  "gm"
)

/** Errs towards yes: a string with `//` in it counts. */
export const hasComment = (text: string): boolean => /\/[/*]/.test(text)

export const withoutComments = (text: string): string =>
  text.includes("/") ? text.replace(comments, (_, kept: string | undefined) => kept ?? "") : text

/** Applies `change` to everything but string literals. */
const outsideLiterals = (text: string, change: (code: string) => string): string =>
  /["'`]/.test(text)
    ? text.split(new RegExp(`(${literal}|${template})`)).map((part, index) => index % 2 ? part : change(part)).join("")
    : change(text)

// A name that is neither a member (`.A`) nor a label (`a:`).
const names = new RegExp(
  `${literal}|((?<![\\p{ID_Continue}$]|[^.]\\.)[\\p{ID_Start}_$][\\p{ID_Continue}$]*(?![\\p{ID_Continue}$]|\\??:))`,
  "gu"
)

export const namesIn = (type: string): Array<string> => Array.from(type.matchAll(names)).flatMap((m) => m[1] ?? [])

export const isKeyword = (name: string): boolean =>
  /^(?:any|unknown|never|void|undefined|null|string|number|boolean|bigint|symbol|object|true|false|const|extends|keyof|readonly|typeof|infer|in|is)$/
    .test(name)

export const rename = (type: string, to: (name: string) => string | undefined): string =>
  type.replace(names, (match, name: string | undefined) => (name && to(name)) ?? match)

export const countAny = (type: string): number =>
  type.includes("any") ? namesIn(type).filter((name) => name === "any").length : 0

/** On one line. The members of an object type need their separators for that, so it gains them. */
export const flatten = (type: string): string =>
  !/\n|^\s|^\|/.test(type) ? type : outsideLiterals(type, (code) =>
    code
      .replace(/,?\s*\n\s*(?=[>)\]])|(?<=[<([])\s*\n\s*/g, "")
      .replace(/[;,]?\s*\n\s*(?=\})/g, " ")
      .replace(
        /(?<![{,;:?|&=]|=>|extends)\n\s*(?=(?:readonly )?(?:[\w$]+\??[:(<]|\[[^\]]*\]\??:|\([\w$]+\??:))/g,
        (gap, at: number) => at === 0 && type.startsWith("\n") ? gap : "; "
      )
      .replace(/\s*\n\s*/g, " ")
      .replace(/([<(,:=]|=>|extends)( ?)[|&] /g, "$1$2")).trim().replace(/^[|&] /, "")

/** Formatters keep an object type open if its author broke the line after the brace. */
export const staysOpen = (type: string): boolean => /\{\s*\n/.test(type)

/** A spelling in which layout and the order of a union's plain members make no difference. */
export const normalize = (type: string): string =>
  outsideLiterals(flatten(type), (code) =>
    code
      .replace(/\s+(?![\w$])|(?<![\w$])\s+/g, "")
      .replace(/[;,](?=[}>)\]])/g, "")
      .replace(/(?<=^|[<,(:]|=>)[\w$]+(?:\|[\w$]+)+(?=$|[>,);}])/g, (union) => union.split("|").sort().join("|")))

/** Begins each name that exists only while probes are compiled. */
export const probeOnlyPrefix = "__probe_"

/** Whether the checker's text for a type is fit for a user's file: whole, without a path, and with real names. */
export const isWritable = (type: string): boolean =>
  !/\bimport\(|\.\.\.\s*(?:\d+ more|[;,}>)\]]|$)/.test(type) && !type.includes(probeOnlyPrefix)
