// The source of Effect 3, Effect 4 and a library of ordinary size, installed from npm into a temporary folder as projects of their own.
import { execFileSync } from "node:child_process"
import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"

export const repository = fileURLToPath(new URL("..", import.meta.url))
export const bin = join(repository, "dist/bin.js")
export const scratch = join(tmpdir(), "dual-codemod-bench")

const corpora = {
  "library": {
    source: "@effect/platform@0.97.2",
    dependencies: { typescript: "5.9.3", "@types/node": "20.11.30", "effect": "3.22.6" },
    options: { lib: ["ES2022", "DOM", "DOM.Iterable"] }
  },
  "effect-3": {
    source: "effect@3.22.6",
    dependencies: {
      typescript: "5.9.3",
      "@types/node": "20.11.30",
      "@standard-schema/spec": "1.0.0",
      "fast-check": "3.23.2"
    },
    options: { lib: ["ES2022", "DOM", "DOM.Iterable"] }
  },
  "effect-4": {
    source: "effect@4.2.1",
    dependencies: { typescript: "7.1.2", "@types/node": "22.18.0" },
    options: {
      lib: ["ESNext", "DOM"],
      allowImportingTsExtensions: true,
      paths: {
        "effect": ["./src/index.ts"],
        "effect/*": ["./src/*.ts", "./src/*/index.ts"],
        "#ui/dev": ["./src/ui/internal/devOn.ts"],
        "#ui/hot": ["./src/ui/html/internal/hotOn.ts"]
      }
    }
  }
}

/** Those that are Effect itself. */
export const corpusNames = ["effect-3", "effect-4"]

export const writeJson = (file, value) => writeFileSync(file, JSON.stringify(value, null, 2))

/** The package goes in under another name, so that its source cannot import its own build by accident. */
const install = (name) => {
  const folder = join(scratch, "packages", name)
  const { dependencies, source } = corpora[name]
  if (!existsSync(join(folder, "node_modules/.package-lock.json"))) {
    mkdirSync(folder, { recursive: true })
    writeJson(join(folder, "package.json"), { dependencies: { ...dependencies, corpus: `npm:${source}` } })
    execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund"], { cwd: folder, stdio: "ignore" })
  }
  return join(folder, "node_modules")
}

/** An empty project that has the corpus's compiler and options. */
export const emptyProject = (name, label) => {
  const folder = join(scratch, label)
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(join(folder, "src"), { recursive: true })
  symlinkSync(install(name), join(folder, "node_modules"))
  writeJson(join(folder, "package.json"), { type: "module" })
  writeJson(join(folder, "tsconfig.json"), {
    include: ["src"],
    compilerOptions: {
      target: "ES2022",
      module: "NodeNext",
      types: ["node"],
      strict: true,
      exactOptionalPropertyTypes: true,
      noUnusedLocals: true,
      skipLibCheck: true,
      noEmit: true,
      ...corpora[name].options
    }
  })
  return folder
}

/** A fresh copy of the corpus. */
export const corpus = (name, label = name) => {
  const folder = emptyProject(name, label)
  cpSync(join(folder, "node_modules/corpus/src"), join(folder, "src"), { recursive: true })
  return folder
}
