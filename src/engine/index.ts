// All that a front end may use of the folders below it, apart from the formats. None of it loads a compiler.

export { mayHaveSites } from "../discovery/search.ts"
export { Progress } from "../project/progress.ts"
export type { IsolatedFix, Options } from "../settings/options.ts"
export { FileError, UsageError } from "../workspace/errors.ts"
export { isSourceFile } from "../workspace/files.ts"
export { bytesOf } from "../workspace/source.ts"
export { collectGarbage, favourShortRun, keepHeapSmall } from "../workspace/v8.ts"
export { readOutputs, writeOutputs } from "./outputs.ts"
export { migrateTexts, type TextResult } from "./texts.ts"
export { Workspace } from "./workspace.ts"
