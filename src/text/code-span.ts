/** As in Markdown, code that has backticks of its own stands between longer runs of them. */
export const codeSpan = (code: string): string => {
  const longest = (code.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0)
  const fence = "`".repeat(longest + 1)
  return longest === 0 ? fence + code + fence : `${fence} ${code} ${fence}`
}
