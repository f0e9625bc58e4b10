// Usage: npm run bench -- [--runs 3] [effect-3] [effect-4] [start] [scale]
import { execFileSync } from "node:child_process"
import { cpSync, mkdirSync, writeFileSync } from "node:fs"
import { availableParallelism, cpus, totalmem } from "node:os"
import { join } from "node:path"
import { parseArgs } from "node:util"
import { bin, corpus, corpusNames, emptyProject, repository } from "./corpora.js"
import { sideBySide } from "./measure.js"

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "3" } }
})
const runs = Number(values.runs)

const tool = (cwd, ...args) => ({ cwd, args: [bin, ...args], statuses: args.includes("--check") ? [0, 1] : [0] })

/** Each row is also given as a multiple of the first. */
const table = async (title, commands, times = runs) => {
  const rows = await sideBySide(commands, times)
  const [base] = rows
  console.log(`\n| ${title} | Seconds | Ratio | Peak MiB | Ratio |\n| --- | --: | --: | --: | --: |`)
  for (const { name, peak, seconds } of rows) {
    const memory = base.peak > 0 ? `${peak.toFixed(0)} | ${(peak / base.peak).toFixed(2)}` : " | "
    console.log(`| ${name} | ${seconds.toFixed(2)} | ${(seconds / base.seconds).toFixed(2)} | ${memory} |`)
  }
}

const onCorpus = (name) => async () => {
  const cwd = corpus(name)
  const migrated = corpus(name, `${name}-migrated`)
  execFileSync(process.execPath, [bin, "src"], { cwd: migrated, stdio: "ignore" })
  const jscodeshift = join(repository, "node_modules/jscodeshift/bin/jscodeshift.js")
  await table(name, {
    // effect-4 has one error of its own under these options.
    "`tsc`": { cwd, args: ["node_modules/typescript/bin/tsc"], statuses: [0, 1, 2] },
    "`--dry-run src`": tool(cwd, "--dry-run", "src"),
    "`--dry-run src/Option.ts`": tool(cwd, "--dry-run", "src/Option.ts"),
    "`--check src`, once migrated": tool(migrated, "--check", "src"),
    "jscodeshift, only finding the calls": {
      cwd,
      args: [jscodeshift, "--dry", "--extensions=ts", "-t", join(repository, "bench/find-calls.cjs"), "src"]
    }
  })
}

const start = async () => {
  const cwd = emptyProject("effect-4", "without-dual")
  for (let index = 0; index < 20; index++) writeFileSync(join(cwd, `src/${index}.ts`), `export const n = ${index}\n`)
  await table("Start-up", {
    "`node -e 0`": { cwd, args: ["-e", "0"] },
    "`--version`": tool(cwd, "--version"),
    "20 files without `dual`": tool(cwd, "src")
  }, runs * 7)
}

const sites = (count) =>
  `import { dual } from "corpus/Function"\n` + Array.from({ length: count }, (_, index) => `
export const take${index}: {
  (n: number): <A>(self: ReadonlyArray<A>) => Array<A>
  <A>(self: ReadonlyArray<A>, n: number): Array<A>
} = dual(2, <A>(self: ReadonlyArray<A>, n: number) => self.slice(${index}, n))
`).join("")

const generated = (name, packages, count) => {
  const cwd = emptyProject(name, `generated-${packages}-${count}`)
  for (let index = 0; index < packages; index++) {
    const folder = join(cwd, `packages/${index}`)
    mkdirSync(join(folder, "src"), { recursive: true })
    cpSync(join(cwd, "tsconfig.json"), join(folder, "tsconfig.json"))
    writeFileSync(join(folder, "src/index.ts"), sites(count))
  }
  return tool(cwd, "--dry-run", "packages")
}

const scale = async () => {
  for (const name of corpusNames) {
    await table(`Sites in one file, as ${name} is set up`, {
      "500": generated(name, 1, 500),
      "5,000": generated(name, 1, 5000)
    })
    await table(`Packages of 50 sites, as ${name} is set up`, {
      "3 packages": generated(name, 3, 50),
      "30 packages": generated(name, 30, 50)
    })
  }
}

const suites = { ...Object.fromEntries(corpusNames.map((name) => [name, onCorpus(name)])), start, scale }
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, ${
    Math.round(totalmem() / 2 ** 30)
  } GiB, Node.js ${process.version}. Medians of ${runs}.`
)
for (const name of positionals.length > 0 ? positionals : Object.keys(suites)) await suites[name]()
