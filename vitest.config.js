import { defineConfig } from "vitest/config"

const install = "test/install/*.test.js"

// The limits only catch a hang: every test runs real compilers.
const limits = { testTimeout: 180_000, hookTimeout: 300_000, maxWorkers: 2 }

export default defineConfig({
  test: {
    projects: [
      { test: { ...limits, name: "offline", include: ["test/**/*.test.js"], exclude: [install] } },
      { test: { ...limits, name: "install", include: [install] } }
    ]
  }
})
