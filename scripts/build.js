// Effect is bundled, so that the package works beside any version of it, and starts fast.
import { build } from "esbuild"
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { ts } from "ts-morph"

/**
 * Leaves ts-morph outside the bundle, and loads only its `ts`: the rest takes half as long again. `import` would scan
 * that for its exports first, so it is required. Each of its members is a getter, which a copy does without.
 */
const required = {
  name: "required",
  setup(build) {
    build.onResolve({ filter: /^ts-morph$/ }, ({ path }) => ({ path, namespace: "required" }))
    build.onLoad({ filter: /./, namespace: "required" }, () => ({
      contents: `import { createRequire } from "node:module"
        const requireInTsMorph = createRequire(createRequire(import.meta.url).resolve("ts-morph"))
        export const ts = { ...requireInTsMorph("@ts-morph/common/dist/typescript.js") }`
    }))
  }
}

rmSync("dist", { recursive: true, force: true })

const { metafile } = await build({
  metafile: true,
  entryPoints: {
    "bin": "src/cli/bin.ts",
    "index": "src/index.ts",
    "javascript-server": "src/verify/javascript/server.ts",
    "jscodeshift-thread": "transforms/thread.ts"
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  plugins: [required],
  // For the CommonJS libraries in the bundle.
  banner: {
    js:
      `import { createRequire as $createRequire } from "node:module"; const require = $createRequire(import.meta.url);`
  },
  logLevel: "warning"
})

await build({
  entryPoints: ["transforms/dual.cts"],
  outfile: "transforms/dual.cjs",
  format: "cjs",
  platform: "node",
  target: "node20"
})

// The public types are in these two files, which declare all that they export.
mkdirSync("dist/report")
for (const name of ["index", "report/report"]) {
  const { outputText } = ts.transpileDeclaration(readFileSync(`src/${name}.ts`, "utf8"), { fileName: `${name}.ts` })
  writeFileSync(`dist/${name}.d.ts`, outputText.replaceAll(".ts\"", ".js\""))
}

// The licences of the bundled packages ask for their notices to travel with the code.
const bundled = new Set(
  Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [])
)
const notices = [...bundled].sort().map((folder) => {
  const licence = readdirSync(folder).find((name) => /^licen[sc]e/i.test(name))
  return `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`
})
writeFileSync("dist/licenses.txt", notices.join("\n\n"))
