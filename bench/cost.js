// Usage: npm run bench:cost
// What a migration costs in each style: its lines, the type instantiations of `tsc`, and the declaration files that it emits.
import { execFileSync, spawnSync } from "node:child_process"
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { bin, corpus, corpusNames } from "./corpora.js"

const tsc = (cwd, ...args) =>
  spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", ...args], { cwd, encoding: "utf8" }).stdout

const compile = (cwd) => {
  const flags = "--noEmit false --declaration --emitDeclarationOnly --rootDir src --outDir types --extendedDiagnostics"
  // With several checkers, the count depends on how TypeScript 7 shares the files out.
  const isNative = Number(/\d+/.exec(tsc(cwd, "--version"))) >= 7
  const stdout = tsc(cwd, ...flags.split(" "), ...isNative ? ["--singleThreaded"] : [])
  const files = readdirSync(join(cwd, "types"), { recursive: true }).filter((file) => file.endsWith(".d.ts"))
  return {
    instantiations: Number(/Instantiations:\s+(\d+)/.exec(stdout)[1]),
    declarations: new Map(files.map((file) => [file, readFileSync(join(cwd, "types", file), "utf8")]))
  }
}

/** The lines that `git diff` adds and removes between two copies of a corpus. */
const linesBetween = (before, after) => {
  const args = ["diff", "--no-index", "--shortstat", join(before, "src"), join(after, "src")]
  const { stdout } = spawnSync("git", args, { encoding: "utf8" })
  return [/(\d+) insertion/, /(\d+) deletion/].map((pattern) => Number(pattern.exec(stdout)[1]))
}

const columns = [
  "Moved",
  "Lines added",
  "Removed",
  "Instantiations before",
  "After",
  "Change",
  "Declaration files that differ"
]
console.log(`| | ${columns.join(" | ")} |\n| --- |${" --: |".repeat(columns.length)}`)
for (const name of corpusNames) {
  const original = corpus(name, `${name}-original`)
  const before = compile(original)
  for (const style of ["default", "signatures"]) {
    const cwd = corpus(name, `${name}-migrated`)
    const args = [bin, "--style", style, "--format", "json", "src"]
    const { sites } = JSON.parse(execFileSync(process.execPath, args, { cwd, maxBuffer: 2 ** 30 }))
    const moved = sites.filter((site) => site.status === "rewritten" && site.style === "signatures").length
    const after = compile(cwd)
    const differing = [...before.declarations].filter(([file, text]) => after.declarations.get(file) !== text)
    const change = (100 * (after.instantiations / before.instantiations - 1)).toFixed(2)
    const counts = [moved, ...linesBetween(original, cwd), before.instantiations, after.instantiations]
      .map((count) => count.toLocaleString("en-US")).join(" | ")
    console.log(`| ${name}, ${style} | ${counts} | ${change}% | ${differing.length} of ${before.declarations.size} |`)
  }
}
