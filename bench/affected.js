// Usage: npm run bench:affected -- [effect-4] [rounds] [seed]
// Makes random edits to a migrated corpus, and looks for a finding that a whole run gains and --affected-since misses.
import * as fc from "fast-check"
import { execFileSync, spawnSync } from "node:child_process"
import { readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { ts } from "ts-morph"
import { bin, corpus } from "./corpora.js"

const [name = "effect-4", rounds = 12, seed = 1] = process.argv.slice(2)
const editsInRound = 3

const cwd = corpus(name, `${name}-affected`)
const git = (...args) =>
  execFileSync("git", ["-c", "user.name=bench", "-c", "user.email=bench@example.com", ...args], { cwd })
execFileSync(process.execPath, [bin, "src"], { cwd, stdio: "ignore" })
writeFileSync(join(cwd, ".gitignore"), "node_modules\n")
for (const args of [["init", "-q"], ["add", "."], ["commit", "-qm", "Migrate"]]) git(...args)

const descendants = (node, found = []) => {
  found.push(node)
  ts.forEachChild(node, (child) => void descendants(child, found))
  return found
}

const allTrees = new Map(
  readdirSync(join(cwd, "src"), { recursive: true }).filter((file) => file.endsWith(".ts")).sort()
    .map((file) => join("src", file))
    .map((
      file
    ) => [file, ts.createSourceFile(file, readFileSync(join(cwd, file), "utf8"), ts.ScriptTarget.Latest, true)])
)

const isAmbient = (node) => ts.isModuleDeclaration(node) && !(node.flags & ts.NodeFlags.Namespace)

/** A type that a global or a module augmentation may rest on makes the run a whole one, which can miss nothing. */
const belowGlobals = new Set([...allTrees.keys()].filter((file) => allTrees.get(file).statements.some(isAmbient)))
for (const file of belowGlobals) {
  for (const { moduleSpecifier } of allTrees.get(file)?.statements ?? []) {
    if (moduleSpecifier) belowGlobals.add(join(file, "..", moduleSpecifier.text.replace(/\.js$/, ".ts")))
  }
}

const trees = [...allTrees.values()].filter(({ fileName, text }) =>
  text.includes("dual") && !belowGlobals.has(fileName)
)

const isSite = (node) => ts.isCallExpression(node) && node.expression.getText() === "dual"

/** An edit to something that no body names would seldom bring a finding. */
const usedInBodies = (tree) =>
  new Set(
    descendants(tree).filter(isSite).flatMap((site) => descendants(site.arguments[1])).filter(ts.isIdentifier).map((
      { text }
    ) => text)
  )

/** For each kind of edit, the types that it may let `undefined` into. */
const kinds = {
  "a function's result": (node, used) =>
    ts.isArrowFunction(node) && ts.isVariableDeclaration(node.parent) && used.has(node.parent.name.getText()),
  "a property": (node, used) =>
    ts.isPropertySignature(node) && ts.isInterfaceDeclaration(node.parent) && used.has(node.name.getText()),
  "an overload of a site or a copy": (node) =>
    ts.isCallSignatureDeclaration(node) && ts.isVariableDeclaration(node.parent.parent)
}

const places = Object.entries(kinds).map(([kind, isWanted]) =>
  trees.flatMap((tree) => {
    const used = usedInBodies(tree)
    return descendants(tree).filter((node) => node.type && !ts.isTypePredicateNode(node.type) && isWanted(node, used))
      .map(({ type }) => ({ kind, file: tree.fileName, start: type.getStart(), end: type.end }))
  })
)

const check = (...flags) => {
  const lines = spawnSync(process.execPath, [bin, "--check", ...flags, "src"], { cwd, encoding: "utf8" }).stdout.split(
    "\n"
  )
  // No edit adds a line, but a column may move.
  const findings = lines.filter((line) => /^src\/.*: (?:error|warning) /.test(line)).map((line) =>
    line.replace(/:\d+: /, ": ")
  )
  return { findings, summary: lines.find((line) => line.startsWith("Examined")) }
}

const before = check().findings
console.log(`The edits are in ${trees.length} files.`)
const round = fc.array(fc.oneof(...places.map((each) => fc.constantFrom(...each))), {
  minLength: editsInRound,
  maxLength: editsInRound
})
const totals = { edits: 0, gained: 0, missed: 0, different: 0 }
for (const edits of fc.sample(fc.noBias(round), { seed: Number(seed), numRuns: Number(rounds) })) {
  git("checkout", "-q", ".")
  for (const { end, file, start } of edits.toSorted((a, b) => b.start - a.start)) {
    const text = readFileSync(join(cwd, file), "utf8")
    writeFileSync(join(cwd, file), `${text.slice(0, start)}(${text.slice(start, end)}) | undefined${text.slice(end)}`)
  }
  const [whole, narrow] = [check(), check("--affected-since", "HEAD")]
  const gained = whole.findings.filter((each) => !before.includes(each))
  const missed = gained.filter((each) => !narrow.findings.includes(each))
  const different = narrow.findings.filter((each) => !whole.findings.includes(each))
  console.log(`${edits.map(({ file }) => file).join(", ")}: ${gained.length} gained. ${narrow.summary}`)
  for (const line of missed) console.log(`  missed: ${line}`)
  for (const line of different) console.log(`  not in the whole run: ${line}`)
  for (const [key, list] of Object.entries({ edits, gained, missed, different })) totals[key] += list.length
}
console.log(totals)
process.exitCode = totals.missed + totals.different > 0 ? 1 : 0
