// How many rewritten sites would a formatter still change? Formats a corpus, migrates it, and formats it again.
// Usage: node bench/layout.js [--show] [--signatures]
import { execFileSync } from "node:child_process"
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { ts } from "ts-morph"
import { bin, corpus, corpusNames, repository, writeJson } from "./corpora.js"

const tool = (name) => join(repository, "node_modules/.bin", name)
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 30, stdio: "pipe" })

const formatters = {
  "dprint, as Effect sets it": {
    configure: (folder) => {
      const { lineWidth, typescript } = JSON.parse(readFileSync(join(repository, "dprint.json"), "utf8"))
      const plugins = [join(repository, "node_modules/@dprint/typescript/plugin.wasm")]
      writeJson(join(folder, "dprint.json"), { lineWidth, typescript, plugins })
    },
    format: (folder, files) => run(folder, tool("dprint"), "fmt", "--incremental=false", ...files)
  },
  "Prettier, by default": {
    configure: (folder) => writeJson(join(folder, ".prettierrc"), {}),
    format: (folder, files) => run(folder, tool("prettier"), "--write", ...files)
  }
}

/** The text of each `dual` call in a file. */
const callsIn = (file) => {
  const calls = []
  const visit = (node) => {
    if (ts.isCallExpression(node) && /(^|\.)dual$/.test(node.expression.getText())) calls.push(node.getText())
    ts.forEachChild(node, visit)
  }
  visit(ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true))
  return calls
}

const style = process.argv.includes("--signatures") ? "signatures" : "default"

for (const name of corpusNames) {
  for (const [label, { configure, format }] of Object.entries(formatters)) {
    const folder = corpus(name, "layout")
    const files = readdirSync(join(folder, "src"), { recursive: true }).map((file) => join("src", file))
      .filter((file) => file.endsWith(".ts") && readFileSync(join(folder, file), "utf8").includes("dual("))
    const allCalls = () => files.flatMap((file) => callsIn(join(folder, file)))
    configure(folder)
    format(folder, files)
    const { summary } = JSON.parse(run(folder, process.execPath, bin, "--style", style, "--format", "json", "src"))
    const written = allCalls()
    format(folder, files)
    const changed = allCalls().flatMap((call, index) =>
      call === written[index] ? [] : `${written[index]}\n---\n${call}\n=======`
    )
    if (process.argv.includes("--show")) console.error(changed.join("\n"))
    console.log(`${name}, ${label}: ${changed.length} of ${summary.rewritten} rewritten sites would change`)
  }
}
