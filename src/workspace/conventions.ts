import * as fs from "node:fs"
import { ifPossible } from "./errors.ts"
import { absolute, ancestors } from "./paths.ts"

/** What a project's formatter configuration says about new text. */
export interface Conventions {
  readonly width?: number | undefined
  readonly formatter?: "prettier" | "dprint"
}

// Many of these are programs, and none should be run for the sake of one number: the width is read as text.
const configs = [
  { name: /^\.?dprint\.jsonc?$/, formatter: "dprint", key: /"lineWidth"\s*:\s*(\d+)/, width: 120 },
  { name: /^(\.prettierrc|prettier\.config\.)/, formatter: "prettier", key: /printWidth\W+(\d+)/, width: 80 },
  { name: /^biome\.jsonc?$/, formatter: "prettier", key: /"lineWidth"\s*:\s*(\d+)/, width: 80 },
  { name: /^\.oxfmtrc/, formatter: "prettier", key: /printWidth\W+(\d+)/, width: 100 },
  { name: /^package\.json$/, formatter: "prettier", key: /"printWidth"\s*:\s*(\d+)/, width: undefined }
] as const

const numberIn = (file: string, key: RegExp): number | undefined =>
  Number(key.exec(ifPossible(() => fs.readFileSync(file, "utf8")) ?? "")?.[1]) || undefined

/** From the nearest formatter configuration in `start` or above it. */
export const conventionsIn = (start: string): Conventions => {
  let editorWidth: number | undefined
  for (const folder of ancestors(start)) {
    const names = ifPossible(() => fs.readdirSync(folder)) ?? []
    if (names.includes(".editorconfig")) {
      editorWidth ??= numberIn(absolute(folder, ".editorconfig"), /^max_line_length\s*=\s*(\d+)/m)
    }
    for (const config of configs) {
      const name = names.find((each) => config.name.test(each))
      const width = name &&
        (numberIn(absolute(folder, name), config.key) ?? (config.width && (editorWidth ?? config.width)))
      if (width) return { width, formatter: config.formatter }
    }
  }
  return { width: editorWidth }
}
