import { defineConfig } from "vitest/config"

// The limits only catch a hang: every test runs real compilers.
export default defineConfig({
  test: { include: ["test/*.test.js"], testTimeout: 180_000, hookTimeout: 300_000, maxWorkers: 2 }
})
