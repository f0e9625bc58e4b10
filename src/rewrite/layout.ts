/** How a file is laid out, so that new text can match it. */
export interface Layout {
  readonly width: number
  readonly indent: string
  readonly semicolons: boolean
  readonly trailingCommas: boolean
  readonly formatter: "prettier" | "dprint"
}

/** The narrowest usual width that holds the code. Comments and strings run over in formatted files too. */
const widthOf = (text: string, fallback: number): number => {
  const hasLineOver = (width: number) => new RegExp(`^(?![ \\t]*[/*])[^\\r\\n"'\`/]{${width + 1},120}$`, "m").test(text)
  return fallback === 120 || hasLineOver(100) ? 120 : hasLineOver(80) ? 100 : fallback
}

export const layoutOf = (text: string, conventions: Conventions): Layout => {
  const semicolons = /^(?:import|export|const|\}).*;[ \t]*$/m.test(text)
  // Parentheses around a condition never have one, so only a list of parameters can speak against them.
  const trailingCommas = /,[ \t]*\r?\n[ \t]*\)/.test(text) ||
    !/[\w>\]][ \t]*\r?\n[ \t]*\)(?::| =>)/.test(text) &&
      (conventions.formatter ? conventions.formatter === "prettier" : semicolons)
  return {
    width: conventions.width ?? widthOf(text, semicolons ? 80 : 120),
    indent: /^[^\s/*].*[{(]\r?\n([ \t]+)\S/m.exec(text)?.[1] ?? (/^\t/m.test(text) ? "\t" : "  "),
    semicolons,
    trailingCommas,
    formatter: conventions.formatter ?? (trailingCommas ? "prettier" : "dprint")
  }
}

/** Whether the first line of `text` fits. A tab counts as two columns, as both formatters count it by default. */
export const fits = (layout: Layout, text: string): boolean =>
  text.split("\n", 1)[0]!.replaceAll("\t", "  ").length <= layout.width

/** What a project's formatter configuration says about new text. */
export interface Conventions {
  readonly width?: number | undefined
  readonly formatter?: "prettier" | "dprint"
}
