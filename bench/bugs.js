// Plants one bug in each of many sites that have no finding, and counts those that a run reports as errors.
// Usage: npm run bench:bugs -- [--seed 1] [--each 30] [--show] [effect-3] [effect-4]
import { spawnSync } from "node:child_process"
import { createHash } from "node:crypto"
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { parseArgs } from "node:util"
import { Project } from "ts-morph"
import { bin, corpus, corpusNames } from "./corpora.js"
import { plants, sitesIn } from "./plants.js"

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    each: { type: "string", default: "30" },
    show: { type: "boolean" }
  }
})

const sitesOf = (cwd) =>
  JSON.parse(
    spawnSync(process.execPath, [bin, "--dry-run", "--format", "json", "src"], { cwd, maxBuffer: 2 ** 30 }).stdout
  ).sites

const severitiesAt = (sites, { file, name }) =>
  sites.filter((site) => site.file === file && site.name === name).flatMap(({ findings }) =>
    findings.map(({ severity }) => severity)
  )

/** The rarest kind chooses first, and leaves half of its sites to the others. */
const choose = (sites) => {
  const free = new Set(sites)
  const fitting = (plant) =>
    [...free].map((site) => ({ ...site, site, edits: plant(site) })).filter(({ edits }) =>
      edits && edits.every(Boolean)
    )
  return Object.entries(plants).sort(([, a], [, b]) => fitting(a).length - fitting(b).length).flatMap(([kind, plant]) =>
    fitting(plant).slice(0, Math.min(Number(values.each), Math.ceil(fitting(plant).length / 2))).map((bug) =>
      free.delete(bug.site) && { ...bug, kind }
    )
  )
}

for (const name of positionals.length > 0 ? positionals : corpusNames) {
  const cwd = corpus(name, `${name}-bugs`)
  const before = sitesOf(cwd)
  const project = new Project()
  const trees = new Map(before.map(({ file }) => [file, project.addSourceFileAtPath(join(cwd, file))]))
  const order = ({ file, name }) => createHash("sha256").update(`${values.seed} ${file} ${name}`).digest("hex")
  const bugs = choose(
    [...trees].flatMap(([file, tree]) => sitesIn(tree).map((site) => ({ ...site, file })))
      .filter((site) => severitiesAt(before, site).length === 0).sort((a, b) => order(a).localeCompare(order(b)))
  )
  for (const [file, tree] of trees) {
    const edits = bugs.filter((bug) => bug.file === file).flatMap((bug) => bug.edits).sort((a, b) => b.start - a.start)
    writeFileSync(
      join(cwd, file),
      edits.reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), tree.getFullText())
    )
  }

  const after = sitesOf(cwd)
  const isCaught = (bug) => severitiesAt(after, bug).includes("error")
  const row = (label, some) => console.log(`| ${label} | ${some.length} | ${some.filter(isCaught).length} |`)
  console.log(`\n| ${name} | Planted | Errors |\n| --- | --: | --: |`)
  for (const kind of Object.keys(plants)) row(kind, bugs.filter((bug) => bug.kind === kind))
  row("all", bugs)
  for (const bug of values.show ? bugs.filter((each) => !isCaught(each)) : []) {
    console.error(`${bug.kind}: ${bug.file} ${bug.name} ${severitiesAt(after, bug)}`)
  }
}
