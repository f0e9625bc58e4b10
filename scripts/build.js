// Effect is bundled, so that the package works beside any version of it, and starts fast.
import { build } from "esbuild"
import { rmSync } from "node:fs"

rmSync("dist", { recursive: true, force: true })

await build({
  entryPoints: { bin: "src/cli/bin.ts" },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: ["ts-morph", "@ts-morph/common"],
  // For the CommonJS libraries in the bundle.
  banner: {
    js:
      `import { createRequire as $createRequire } from "node:module"; const require = $createRequire(import.meta.url);`
  },
  logLevel: "warning"
})
