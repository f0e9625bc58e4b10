import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"

const install = "test/install/*.test.js"

const codeCache = fileURLToPath(new URL("test/support/code-cache.cjs", import.meta.url))

const common = {
  // The limits only catch a hang: every test runs real compilers.
  testTimeout: 180_000,
  hookTimeout: 300_000,
  maxWorkers: 2,
  // A worker keeps the source loaded, and the compilers running, from one file to the next.
  isolate: false,
  setupFiles: "test/support/clean-up.js",
  env: { NODE_OPTIONS: `--require ${JSON.stringify(codeCache)}` }
}

export default defineConfig({
  test: {
    projects: [
      { test: { ...common, name: "offline", include: ["test/**/*.test.js"], exclude: [install] } },
      { test: { ...common, name: "install", include: [install], globalSetup: "test/support/pack-once.js" } }
    ]
  }
})
