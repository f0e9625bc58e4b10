import { cpSync, existsSync } from "node:fs"
import { join } from "node:path"
import { installed, project, repository } from "./project.js"

export const npm = (app, ...args) =>
  app.exec("npm", [...args, "--no-audit", "--no-fund"], { env: { ...process.env, npm_config_loglevel: "warn" } })

/** Packs a copy of the repository, since packing builds, and other tests are running the build that is here. */
export const pack = () => {
  const checkout = project({ "package.json": null, "tsconfig.json": null }, {})
  const listed =
    checkout.exec("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: repository }).stdout
  for (const file of listed.split("\0").filter((each) => each && existsSync(join(repository, each)))) {
    cpSync(join(repository, file), checkout.path(file))
  }
  checkout.git("init")
  checkout.git("add", ".")
  checkout.git("commit", "-m", "Copy")
  checkout.link("node_modules", installed(""))
  const [packed] = JSON.parse(npm(checkout, "pack", "--json", "--foreground-scripts=false").stdout)
  return { checkout, packed, tarball: checkout.path(packed.filename) }
}
