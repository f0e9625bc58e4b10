import { bisect } from "./bisect.ts"

export const lineStart = (text: string, position: number): number => {
  let at = position
  while (at > 0 && text[at - 1] !== "\n" && text[at - 1] !== "\r") at--
  return at
}

export const lineEnd = (text: string, position: number): number => {
  let at = position
  while (at < text.length && text[at] !== "\n" && text[at] !== "\r") at++
  return at
}

/** The white space that begins the line of `position`. */
export const indentationAt = (text: string, position: number): string =>
  /^[ \t]*/.exec(text.slice(lineStart(text, position), lineEnd(text, position)))![0]

export const beginsLine = (text: string, position: number): boolean =>
  text.slice(lineStart(text, position), position).trim() === ""

export const isMultiline = (text: string): boolean => /[\r\n]/.test(text)

/** The line break of the line at `position`, since a file may mix them. */
export const lineBreakAt = (text: string, position: number): string =>
  /^\r\n|^[\r\n]/.exec(text.slice(lineEnd(text, position), lineEnd(text, position) + 2))?.[0] ??
    (text.endsWith("\r\n", lineStart(text, position)) ? "\r\n" : "\n")

/** Indents each line but the first. */
export const indented = (text: string, indent: string): string => text.replace(/\n(?!\n)/g, `\n${indent}`)

/** Both 1-based. */
export interface LineAndColumn {
  readonly line: number
  readonly column: number
}

/** Indexes the lines of `text` once, for any number of look-ups. */
export const locator = (text: string): (position: number) => LineAndColumn => {
  const starts = [0]
  for (const lineBreak = /\r\n?|\n/g; lineBreak.test(text);) starts.push(lineBreak.lastIndex)
  return (position) => {
    const line = bisect(starts, (start) => start <= position)
    return { line, column: position - starts[line - 1]! + 1 }
  }
}
