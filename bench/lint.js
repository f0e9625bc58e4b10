// Lints one file again and again, each time after an edit, as an editor does. Prints the times, and the memory of this
// process and its compiler. Usage: node bench/lint.js <file> <edits>, in the project's folder.
import { Linter } from "eslint"
import { readFileSync } from "node:fs"
import plugin from "../dist/eslint.js"
import { treeMiB } from "./measure.js"

const [file, edits] = process.argv.slice(2)
const text = readFileSync(file, "utf8")

// The plugin reads only the text, so the time of a real parser, which it shares with all other rules, is left out.
const parser = {
  parse: (code) => ({
    type: "Program",
    body: [],
    tokens: [],
    comments: [],
    range: [0, code.length],
    loc: { start: { line: 1, column: 0 }, end: { line: 1, column: 0 } }
  })
}
const config = [{ files: ["**/*.ts"], languageOptions: { parser } }, plugin.configs.recommended]
const linter = new Linter()

const samples = Array.from({ length: Number(edits) + 1 }, (_, edit) => {
  const start = performance.now()
  const messages = linter.verify(`${text}\nexport const edit${edit} = ${edit}\n`, config, file)
  const seconds = (performance.now() - start) / 1000
  const failure = messages.find(({ fatal, ruleId }) => fatal || ruleId === "dual-codemod/cannot-process")
  if (failure || messages.length === 0) throw new Error(failure?.message ?? "nothing was reported")
  return { seconds, memory: treeMiB(process.pid) }
})
console.log(JSON.stringify(samples))
