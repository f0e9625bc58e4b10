// Effect is bundled, so that the package works beside any version of it, and starts fast.
import { build } from "esbuild"
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { dirname } from "node:path"
import { ts } from "ts-morph"

const { dependencies, optionalDependencies } = JSON.parse(readFileSync("package.json", "utf8"))

rmSync("dist", { recursive: true, force: true })

/** Before it runs a CommonJS module that is imported, Node.js scans it for its exports. That is slow for one this large. */
const requiringTsMorph = {
  name: "requiring-ts-morph",
  setup: (bundle) => {
    bundle.onResolve(
      { filter: /^ts-morph$/ },
      ({ kind, path }) => kind === "import-statement" ? { path, namespace: "required" } : undefined
    )
    bundle.onLoad({ filter: /^/, namespace: "required" }, () => (
      { contents: `export const { Node, Project, SyntaxKind, ts } = require("ts-morph")` }
    ))
  }
}

const { metafile } = await build({
  metafile: true,
  entryPoints: {
    "bin": "src/cli/bin.ts",
    "index": "src/index.ts",
    "eslint": "src/eslint/index.ts",
    "eslint-worker": "src/eslint/worker.ts",
    "javascript-server": "src/compiler/javascript/server.ts",
    "module-records": "src/modules/record-process.ts",
    "jscodeshift-thread": "transforms/thread.ts"
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: Object.keys({ ...dependencies, ...optionalDependencies }),
  // The other build of jsonc-parser hides its imports from a bundler.
  mainFields: ["module", "main"],
  // For the CommonJS libraries in the bundle.
  banner: {
    js:
      `import { createRequire as $createRequire } from "node:module"; const require = $createRequire(import.meta.url);`
  },
  plugins: [requiringTsMorph],
  logLevel: "warning"
})

await build({
  entryPoints: ["transforms/dual.cts"],
  outfile: "transforms/dual.cjs",
  format: "cjs",
  platform: "node",
  target: "node20"
})

// The public types are in these files, which declare all that they export.
const declare = (source, target) => {
  mkdirSync(dirname(target), { recursive: true })
  const { outputText } = ts.transpileDeclaration(readFileSync(source, "utf8"), { fileName: source })
  writeFileSync(target, outputText.replaceAll(".ts\"", ".js\""))
}
for (const name of ["index", "report/options", "report/report", "eslint/index"]) {
  declare(`src/${name}.ts`, `dist/${name}.d.ts`)
}
declare("transforms/dual.cts", "dist/transform.d.cts")

const { outputFiles: [definition] } = await build({
  stdin: {
    contents:
      `export { ConfigFile } from "./src/settings/config-file.ts"; export { toJsonSchemaDocument } from "effect/Schema"`,
    resolveDir: "."
  },
  bundle: true,
  format: "esm",
  platform: "node",
  mainFields: ["module", "main"],
  write: false
})
const { ConfigFile, toJsonSchemaDocument } = await import(`data:text/javascript,${encodeURIComponent(definition.text)}`)
const { schema } = toJsonSchemaDocument(ConfigFile, { onExcessProperty: "error" })
const header = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "dual-codemod.json",
  allowComments: true,
  allowTrailingCommas: true
}
writeFileSync("schema.json", `${JSON.stringify({ ...header, ...schema }, null, 2)}\n`)

// The licences of the bundled packages ask for their notices to travel with the code.
const bundled = new Set(
  Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [])
)
const notices = [...bundled].sort().map((folder) => {
  const licence = readdirSync(folder).find((name) => /^licen[sc]e/i.test(name))
  return `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`
})
writeFileSync("dist/licenses.txt", notices.join("\n\n"))
