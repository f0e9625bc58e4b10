// Usage: npm run bench -- [--runs 3] [library] [effect-3] [effect-4] [start] [scale] [packages] [fixes] [growth] [changes] [edits]
import { execFileSync } from "node:child_process"
import { cpSync, readFileSync, writeFileSync } from "node:fs"
import { availableParallelism, cpus, totalmem } from "node:os"
import { join } from "node:path"
import { parseArgs } from "node:util"
import { bin, corpus, corpusNames, emptyProject, repository } from "./corpora.js"
import { faultyChain, faultyOverloads, plainChain, soundPackages, wrongCopies } from "./generated.js"
import { median, sideBySide } from "./measure.js"

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "3" } }
})
const runs = Number(values.runs)

const tool = (cwd, ...args) => ({ cwd, args: [bin, ...args], statuses: args.includes("--check") ? [0, 1] : [0] })

const parsing = (cwd, folder) => ({ cwd, args: [join(repository, "bench/parse.js"), folder] })

/** Each row is also given as a multiple of the first. */
const table = async (title, commands, times = runs) => {
  const rows = await sideBySide(commands, times)
  const [base] = rows
  console.log(`\n| ${title} | Seconds | Ratio | CPU seconds | Peak MiB | Ratio |\n| --- |${" --: |".repeat(5)}`)
  for (const { cpu, name, peak, seconds } of rows) {
    const memory = base.peak > 0 ? `${peak.toFixed(0)} | ${(peak / base.peak).toFixed(2)}` : " | "
    console.log(
      `| ${name} | ${seconds.toFixed(2)} | ${(seconds / base.seconds).toFixed(2)} | ${cpu.toFixed(1)} | ${memory} |`
    )
  }
  return base
}

/** The first lint starts the compiler. Each later one follows an edit. */
const lints = (cwd, edits, file = "src/Option.ts") =>
  JSON.parse(execFileSync(process.execPath, [join(repository, "bench/lint.js"), file, `${edits}`], { cwd }))

const onCorpus = (name, file = "src/Option.ts") => async () => {
  const cwd = corpus(name)
  const migrated = corpus(name, `${name}-migrated`)
  execFileSync(process.execPath, [bin, "src"], { cwd: migrated, stdio: "ignore" })
  const tsc = await table(name, {
    // effect-4 has one error of its own under these options.
    "`tsc`": { cwd, args: ["node_modules/typescript/bin/tsc"], statuses: [0, 1, 2] },
    "`--dry-run src`": tool(cwd, "--dry-run", "src"),
    "`--dry-run --fix src`": tool(cwd, "--dry-run", "--fix", "src"),
    [`\`--dry-run ${file}\``]: tool(cwd, "--dry-run", file),
    "`--check src`, once migrated": tool(migrated, "--check", "src"),
    "the same with `--format json`": tool(migrated, "--check", "--format", "json", "src")
  })
  const seconds = median(lints(cwd, 20, file).slice(1).map((each) => each.seconds))
  console.log(
    `| lint \`${file}\` after an edit, warm | ${seconds.toFixed(2)} | ${(seconds / tsc.seconds).toFixed(3)} | | | |`
  )
}

const edits = () => {
  console.log(
    "\n| MiB while linting `src/Option.ts`, median of edits | 1 to 100 | 201 to 300 | 401 to 500 |\n| --- | --: | --: | --: |"
  )
  for (const name of corpusNames) {
    const memory = lints(corpus(name), 500).map((each) => each.memory)
    console.log(
      `| ${name} | ${[1, 201, 401].map((from) => median(memory.slice(from, from + 100)).toFixed(0)).join(" | ")} |`
    )
  }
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

const generated = (name, packages, count) => tool(soundPackages(name, packages, count), "--dry-run", "packages")

const packages = async () => {
  for (const name of corpusNames) {
    const run = generated(name, 30, 50)
    await table(`30 packages of 50 sites, as ${name} is set up`, {
      "`tsc -b --force`": { cwd: run.cwd, args: ["node_modules/typescript/bin/tsc", "-b", "--force"] },
      "`--dry-run`": run,
      "only parsing with ts-morph": parsing(run.cwd, "packages")
    })
  }
}

const fixes = async () => {
  for (const name of corpusNames) {
    await table(
      `\`--fix\` on packages that import each other, as ${name} is set up`,
      Object.fromEntries(
        [10, 20, 30].map((
          count
        ) => [`${count} packages`, tool(faultyChain(name, count), "--dry-run", "--fix", "packages")])
      )
    )
  }
}

const scale = async () => {
  for (const name of corpusNames) {
    await table(`Sites in one file, as ${name} is set up`, {
      "500": generated(name, 1, 500),
      "5,000": generated(name, 1, 5000)
    })
  }
}

/** Each with some work, and with four times as much. */
const growth = async () => {
  const kinds = [
    ["`--fix` on wrong copies of one site", wrongCopies, 5, "--fix"],
    ["`--make-dual` on a chain of packages", plainChain, 12, "--make-dual"],
    ["`--fix` on faulty overloads at one site", faultyOverloads, 20, "--fix"]
  ]
  for (const name of corpusNames) {
    for (const [title, make, count, flag] of kinds) {
      const rows = [count, 4 * count].map((each) => [`${each}`, tool(make(name, each), "--dry-run", flag)])
      await table(`${title}, as ${name} is set up`, Object.fromEntries(rows))
    }
  }
}

/** A migrated corpus in a git repository, with one file changed since the commit. */
const changed = (migrated, name, label, file, change) => {
  const cwd = corpus(name, `${name}-${label}`)
  cpSync(join(migrated, "src"), join(cwd, "src"), { recursive: true })
  writeFileSync(join(cwd, ".gitignore"), "node_modules\n")
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=bench", "-c", "user.email=bench@example.com", ...args], { cwd })
  for (const args of [["init", "-q"], ["add", "."], ["commit", "-qm", "Migrate"]]) git(...args)
  const text = readFileSync(join(cwd, file), "utf8")
  if (change(text) === text) throw new Error(`The edit does not change ${file}.`)
  writeFileSync(join(cwd, file), change(text))
  return tool(cwd, "--check", "--affected-since", "HEAD", "src")
}

const changes = async () => {
  for (const name of corpusNames) {
    const cwd = corpus(name, `${name}-migrated`)
    execFileSync(process.execPath, [bin, "src"], { cwd, stdio: "ignore" })
    await table(`\`--check --affected-since\` on ${name}`, {
      "`tsc`": { cwd, args: ["node_modules/typescript/bin/tsc"], statuses: [0, 1, 2] },
      "one body edited in `src/Number.ts`": changed(
        cwd,
        name,
        "body",
        "src/Number.ts",
        (text) => text.replace("=> self + that", "=> that + self")
      ),
      "a comment added, which reaches no site": changed(
        cwd,
        name,
        "comment",
        "src/Number.ts",
        (text) => `${text}// The end.\n`
      )
    })
  }
}

const suites = {
  library: onCorpus("library", "src/Headers.ts"),
  ...Object.fromEntries(corpusNames.map((name) => [name, onCorpus(name)])),
  start,
  scale,
  packages,
  fixes,
  growth,
  changes,
  edits
}
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, ${
    Math.round(totalmem() / 2 ** 30)
  } GiB, Node.js ${process.version}. Medians of ${runs}.`
)
for (const name of positionals.length > 0 ? positionals : Object.keys(suites)) await suites[name]()
