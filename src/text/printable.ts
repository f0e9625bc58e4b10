const escaped = (character: string): string => {
  const short = JSON.stringify(character).slice(1, -1)
  return short === character ? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}` : short
}

/** Control characters, and those that end a line or turn its direction. */
const steering = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu

/** With each character spelled out that could steer a terminal, apart from those that are `allowed`. */
export const withoutControls = (text: string, allowed = ""): string =>
  text.replace(steering, (character) => allowed.includes(character) ? character : escaped(character))

/** A path or a type from the user's code must not start a new line, steer the terminal, or be a command for GitHub's log. */
export const harmless = (text: string, allowed = ""): string =>
  withoutControls(text, allowed).replaceAll("##[", "##\\[")

/** The same at the start of a line, where `::` begins a command too. */
export const printable = (line: string): string => harmless(line).replace(/^\s*(?=::)/, "./$&")
