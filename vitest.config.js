import { defineConfig } from "vitest/config"

const install = "test/install/*.test.js"

// The limits only catch a hang: every test runs real compilers.
const limits = { testTimeout: 180_000, hookTimeout: 300_000, maxWorkers: 2 }

// A worker keeps the source loaded, and the compilers running, from one file to the next.
const offline = { isolate: false, setupFiles: "test/support/clean-up.js" }

export default defineConfig({
  test: {
    projects: [
      { test: { ...limits, ...offline, name: "offline", include: ["test/**/*.test.js"], exclude: [install] } },
      {
        test: {
          ...limits,
          name: "install",
          include: [install],
          setupFiles: offline.setupFiles,
          globalSetup: "test/support/pack-once.js"
        }
      }
    ]
  }
})
