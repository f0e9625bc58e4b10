import type { Edit } from "../text/edit.ts"
import { locator } from "../text/lines.ts"
import type { Source } from "../workspace/source.ts"
import type { TextEdit } from "./report.ts"

/** Offsets in the report count the byte-order mark, because a string that Node.js reads from the file has it. */
export const editReporter = ({ encoding, text }: Source, locate = locator(text)) => (edit: Edit): TextEdit => {
  const mark = encoding.bom ? 1 : 0
  const { column: endColumn, line: endLine } = locate(edit.end)
  return { start: edit.start + mark, end: edit.end + mark, ...locate(edit.start), endLine, endColumn, text: edit.text }
}
