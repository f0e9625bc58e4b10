import { afterAll } from "vitest"
import { leftOver } from "./project.js"

// Unlike the modules that it imports, this runs again for each test file.
afterAll(async () => {
  for (const cleanUp of leftOver.splice(0).reverse()) await cleanUp()
})
