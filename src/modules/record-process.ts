// Reads a list of files from stdin, and prints a line for each: its summary, or `null`.
import { json } from "node:stream/consumers"
import * as disk from "../workspace/disk.ts"
import { summaryFromRecord } from "./record-summary.ts"

for (const file of await json(process.stdin) as ReadonlyArray<string>) {
  process.stdout.write(`${JSON.stringify(summaryFromRecord(file, disk.readText(file) ?? "") ?? null)}\n`)
}
