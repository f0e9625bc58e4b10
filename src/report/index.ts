import type { Format } from "./format.ts"
import { github } from "./github.ts"
import { json } from "./json.ts"
import { markdown } from "./markdown.ts"
import { sarif } from "./sarif.ts"
import { text } from "./text.ts"

export { printable } from "../text/printable.ts"
export { proofs, styles } from "./choices.ts"
export { patch } from "./diff.ts"
export { pendingMessage, pendingRule, type Presentation } from "./format.ts"
export { type RuleId, ruleIds, ruleTable } from "./rule-ids.ts"
export { partialUpload } from "./sarif.ts"
export { selectionLines } from "./summary.ts"
export { errorLines, interruptionLines } from "./text.ts"

export const formats = { text, json, github, sarif, markdown } satisfies Record<string, Format>

export type FormatName = keyof typeof formats
