// Usage: npm run bench:cost
// What a migration costs afterwards: the type instantiations of `tsc`, and the declaration files that it emits.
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

console.log(
  "| | Instantiations before | After | Change | Declaration files that differ |\n| --- | --: | --: | --: | --: |"
)
for (const name of corpusNames) {
  const migrated = corpus(name, `${name}-migrated`)
  execFileSync(process.execPath, [bin, "src"], { cwd: migrated, stdio: "ignore" })
  const [before, after] = [corpus(name, `${name}-original`), migrated].map(compile)
  const differing = [...before.declarations].filter(([file, text]) => after.declarations.get(file) !== text)
  const change = (100 * (after.instantiations / before.instantiations - 1)).toFixed(2)
  const counts = [before, after].map(({ instantiations }) => instantiations.toLocaleString("en-US")).join(" | ")
  console.log(`| ${name} | ${counts} | ${change}% | ${differing.length} of ${before.declarations.size} |`)
}
