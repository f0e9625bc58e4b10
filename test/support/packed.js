import { inject } from "vitest"

export const npm = (app, ...args) =>
  app.exec("npm", [...args, "--no-audit", "--no-fund", "--prefer-offline"], {
    env: { ...process.env, npm_config_loglevel: "warn" }
  })

/** From `pack-once.js`. */
export const { checkout, files: packedFiles, tarball } = inject("packed")
