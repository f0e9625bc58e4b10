// Usage: npm run bench:round-trip -- [effect-4] [effect-3]
// Strips the simple sites of a corpus down to their bodies, makes them dual again, and has `tsc` check the whole corpus.
import { spawnSync } from "node:child_process"
import { writeFileSync } from "node:fs"
import { join, relative } from "node:path"
import { Node, Project } from "ts-morph"
import { bin, corpus } from "./corpora.js"

const run = (cwd, ...args) => spawnSync(process.execPath, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 }).stdout

const errorsIn = (cwd) => run(cwd, "node_modules/typescript/bin/tsc").match(/^\S.*error TS.*/gm) ?? []

const overloadsOf = (declaration) => {
  const type = declaration.getTypeNode()
  return Node.isTypeLiteral(type) ? type.getCallSignatures() : []
}

/** Without layout, and with the type parameters numbered as they are first used. */
const spelling = (signatures) =>
  signatures.map((signature) => {
    const declared = [signature, signature.getReturnTypeNode()].flatMap((each) => each.getTypeParameters?.() ?? [])
    const names = declared.map((each) => each.getName())
    const seen = []
    const numbered = (text) =>
      text.replace(
        /\w+/g,
        (word) => names.includes(word) ? `T${seen.includes(word) ? seen.indexOf(word) : seen.push(word) - 1}` : word
      )
    const calls = [
      signature,
      ...Node.isFunctionTypeNode(signature.getReturnTypeNode()) ? [signature.getReturnTypeNode()] : []
    ]
    const types = [
      ...calls.flatMap((each) => each.getParameters().map((one) => one.getTypeNode())),
      calls.at(-1).getReturnTypeNode()
    ]
    const text = numbered(types.map((type) => type?.getText()).join())
    const lists = calls.map((each) => each.getTypeParameters().map((one) => numbered(one.getText())).sort())
    return `${lists.join(";")} ${text}`.replace(/[\s,;]/g, "")
  }).sort().join()

/** An exported const with an arity, one overload in each style, and an annotated body that has the data-first signature. */
const isSimple = (declaration) => {
  const call = declaration.getInitializer()
  if (!Node.isCallExpression(call) || call.getExpression().getText() !== "dual" || !declaration.isExported()) {
    return false
  }
  const [[arity, body], overloads] = [call.getArguments(), overloadsOf(declaration)]
  return Node.isNumericLiteral(arity) && Node.isArrowFunction(body) && !!body.getReturnTypeNode() &&
    overloads.length === 2 &&
    body.getParameters().length === Number(arity.getText()) && spelling([body]) === spelling([overloads[1]])
}

const declarationsIn = (cwd) =>
  new Project().addSourceFilesAtPaths(join(cwd, "src/**/*.ts")).flatMap((file) => file.getVariableDeclarations())

const keyOf = (cwd, declaration) =>
  `${relative(cwd, declaration.getSourceFile().getFilePath())} ${declaration.getName()}`

/** Gives how the authors spelled the overloads of each stripped site. */
const strip = (cwd) => {
  const sites = declarationsIn(cwd).filter(isSimple)
  const texts = new Map()
  for (const site of sites.toReversed()) {
    const file = site.getSourceFile()
    const text = texts.get(file) ?? file.getFullText()
    const body = site.getInitializer().getArguments()[1].getText()
    texts.set(file, `${text.slice(0, site.getNameNode().getEnd())} = ${body}${text.slice(site.getEnd())}`)
  }
  for (const [file, text] of texts) writeFileSync(file.getFilePath(), text)
  return new Map(sites.map((site) => [keyOf(cwd, site), spelling(overloadsOf(site))]))
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : ["effect-4"]) {
  const cwd = corpus(name, `${name}-round-trip`)
  const errorsBefore = errorsIn(cwd).length
  const stripped = strip(cwd)
  const start = performance.now()
  const { conversions, errors } = JSON.parse(run(cwd, bin, "--make-dual", "--format", "json", "src"))
  const seconds = (performance.now() - start) / 1000
  const ours = conversions.filter((each) => stripped.has(`${each.file} ${each.name}`))
  const back = ours.filter(({ status }) => status === "converted")
  const alike = declarationsIn(cwd).filter((each) => stripped.get(keyOf(cwd, each)) === spelling(overloadsOf(each)))
  const errorsAfter = errorsIn(cwd)
  for (const { file, name, reason } of ours) if (reason) console.log(`${file} ${name}: ${reason}`)
  console.log([...errors.map(({ file, message }) => `${file}: ${message}`), ...errorsAfter].join("\n"))
  console.log(`
${name}: ${back.length} of ${stripped.size} come back, ${alike.length} with the overloads that their authors wrote.
Of its other ${conversions.length - ours.length} functions, ${
  conversions.filter(({ reason }) => !reason).length - back.length
} are converted.
\`tsc\` has ${errorsBefore} errors before, and ${errorsAfter.length} after. The conversion took ${
  seconds.toFixed(0)
} seconds.`)
}
