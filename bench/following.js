// Puts the data-last overload, the dispatch and any copy of many sites one edit behind, has them fixed, and asks `tsc`
// whether they have their authors' types again.
// Usage: npm run bench:following -- [--seed 1] [--each 40] [--show] [effect-4]
import * as Arr from "effect/Array"
import { spawnSync } from "node:child_process"
import { createHash } from "node:crypto"
import { appendFileSync, readFileSync, writeFileSync } from "node:fs"
import { join, posix } from "node:path"
import { parseArgs } from "node:util"
import { Node, Project } from "ts-morph"
import { edits } from "./behind.js"
import { bin, corpus } from "./corpora.js"

const { positionals: [name = "effect-4"], values } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    each: { type: "string", default: "40" },
    show: { type: "boolean" }
  }
})

const cwd = corpus(name, `${name}-following`)
const node = (...args) => spawnSync(process.execPath, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 30 }).stdout
const sitesOf = (...flags) => JSON.parse(node(bin, "--no-rewrite", "--format", "json", ...flags, "src")).sites

const overloadOf = (signature, isDataLast) => {
  const last = isDataLast && Node.isSignaturedDeclaration(signature) ? signature.getReturnTypeNode() : signature
  return Node.isSignaturedDeclaration(last) && last.getParameters()[0] && {
    signature,
    data: last.getParameters()[0],
    parameters: signature.getParameters().slice(isDataLast ? 0 : 1),
    typeParameters: [...new Set([signature, last])].flatMap((each) => each.getTypeParameters()),
    result: last.getReturnTypeNode()
  }
}

/** The consts that have one overload for each style, written out. */
const constsIn = (file, tree) =>
  tree.getVariableDeclarations().flatMap((declaration) => {
    const [type, value] = [declaration.getTypeNode(), declaration.getInitializer()]
    const written = Node.isTypeLiteral(type)
      ? type.getMembers()
      : Node.isCallExpression(value) && !type
      ? value.getTypeArguments()
      : []
    const [last, first] = written.length === 2 ? [overloadOf(written[0], true), overloadOf(written[1], false)] : []
    return last && first ? { file, name: declaration.getName(), value, last, first } : []
  })

const read = () => {
  const trees = new Project().addSourceFilesAtPaths(join(cwd, "src/**/*.ts"))
  return trees.flatMap((tree) => constsIn(posix.relative(cwd, tree.getFilePath()), tree))
}

const idOf = ({ file, name }) => `${file} ${name}`

/** The site that `internal.f` names. */
const originalOf = ({ file, value }) => {
  const from = Node.isPropertyAccessExpression(value) &&
    value.getSourceFile().getImportDeclaration((each) =>
      each.getNamespaceImport()?.getText() === value.getExpression().getText()
    )?.getModuleSpecifierValue()
  return from && idOf({ file: posix.join(file, "..", from).replace(/\.js$/, ".ts"), name: value.getName() })
}

const consts = read()
const clean = new Set(sitesOf("--add-ignores", "--dry-run").filter(({ findings }) => findings.length === 0).map(idOf))
const order = (site) => createHash("sha256").update(`${values.seed} ${idOf(site)}`).digest("hex")
const free = new Set(
  consts.filter((each) => clean.has(idOf(each)) && Node.isCallExpression(each.value) && each.value.getArguments()[1])
    .sort((a, b) => order(a).localeCompare(order(b)))
)
const copiesOf = Arr.groupBy(consts, (each) => originalOf(each) || "")

/** The replacements that put a site one such edit behind, each with its file. */
const behind = ({ arity, undo }, site) => {
  const [dispatch] = site.value.getArguments()
  const copies = copiesOf[idOf(site)] ?? []
  const lists = [[site, site.last], ...copies.flatMap((copy) => [[copy, copy.last], [copy, copy.first]])]
    .map(([{ file }, overload]) => (undo(overload) || [undefined]).map((edit) => edit && { ...edit, file }))
  if (!lists.flat().every(Boolean)) return undefined
  const text = `${site.first.parameters.length + 1 + arity}`
  const inDispatch = arity === undefined
    ? []
    : [{ file: site.file, start: dispatch.getStart(), end: dispatch.getEnd(), text }]
  return { site, copies, edits: [...lists.flat(), ...inDispatch] }
}

const fitting = (edit) => [...free].map((site) => behind(edit, site)).filter(Boolean)
// The rarest kind chooses first.
const chosen = Object.entries(edits).sort(([, a], [, b]) => fitting(a).length - fitting(b).length).flatMap((
  [kind, edit]
) => fitting(edit).slice(0, Number(values.each)).map((each) => free.delete(each.site) && { ...each, kind }))
for (const { end, file, start, text } of chosen.flatMap((each) => each.edits).sort((a, b) => b.start - a.start)) {
  const old = readFileSync(join(cwd, file), "utf8")
  writeFileSync(join(cwd, file), old.slice(0, start) + text + old.slice(end))
}

const planted = new Map(read().map((each) => [idOf(each), each]))
const left = new Map(sitesOf("--fix", "--unsafe-fixes").map((site) => [idOf(site), site.findings]))
const fixed = new Map(read().map((each) => [idOf(each), each]))

const typeOf = ({ signature }) =>
  Node.isFunctionTypeNode(signature) ? signature.getText() : `{ ${signature.getText()} }`
const shapeOf = ({ parameters }) => parameters.map((each) => `${each.isOptional()} ${each.isRestParameter()}`).join()
const pairsOf = ({ copies, site }) =>
  [site, ...copies].flatMap((own) =>
    ["last", "first"].map((style) => [own, own[style], fixed.get(idOf(own))[style], planted.get(idOf(own))[style]])
  )

// Each of these blocks fails to compile unless the two types are assignable to each other.
for (const [index, each] of chosen.entries()) {
  for (const [{ file }, before, after] of pairsOf(each)) {
    appendFileSync(
      join(cwd, file),
      `\n// Site ${index}\n{ let a!: ${typeOf(before)}; let b!: ${typeOf(after)}; a = b; b = a }`
    )
  }
}
const errors = node("node_modules/typescript/bin/tsc", "--pretty", "false").matchAll(/^(.*)\((\d+),\d+\): error/gm)
const differing = new Set(
  Array.from(
    errors,
    ([, file, line]) =>
      readFileSync(join(cwd, file), "utf8").split("\n").slice(0, line).findLast((each) => each.startsWith("// Site "))
  )
)

const outcomeOf = (each) => {
  const pairs = pairsOf(each)
  const isSame = !differing.has(`// Site ${chosen.indexOf(each)}`) &&
    pairs.every(([, a, b]) => shapeOf(a) === shapeOf(b))
  if (isSame && left.get(idOf(each.site)).length === 0) return "restored"
  const isAsWas = ([, before, after, old]) => [before, old].some((other) => typeOf(other) === typeOf(after))
  return isSame || pairs.every(isAsWas) ? "left" : "wrong"
}
const row = (label, some) =>
  console.log(
    `| ${label} | ${some.length} | ${
      ["restored", "left", "wrong"].map((it) => some.filter((each) => outcomeOf(each) === it).length).join(" | ")
    } |`
  )
console.log(
  `| ${name} | Sites | With their authors' types | Left behind | With another type |\n| --- | --: | --: | --: | --: |`
)
for (const kind of Object.keys(edits)) row(kind, chosen.filter((each) => each.kind === kind))
row(`All, with ${chosen.flatMap(({ copies }) => copies).length} copies`, chosen)
for (const each of values.show ? chosen.filter((it) => outcomeOf(it) !== "restored") : []) {
  const findings = left.get(idOf(each.site)).map(({ left, message }) => `${message} [${left}]`)
  const types = pairsOf(each).filter(([, a, b]) => typeOf(a) !== typeOf(b)).flatMap(([, a, b]) => [a, b].map(typeOf))
  console.error(
    [`${outcomeOf(each)}: ${each.kind}: ${idOf(each.site)}`, ...findings, ...types].map((line) =>
      line.replace(/\s+/g, " ")
    ).join("\n  ")
  )
}
