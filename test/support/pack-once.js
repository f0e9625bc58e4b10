import { execFileSync } from "node:child_process"
import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"

/** Packs a copy of the repository for all the install tests. Packing builds, and other tests may be using this build. */
export default ({ config: { root }, provide }) => {
  const checkout = realpathSync(mkdtempSync(join(tmpdir(), "dual-codemod-test-")))
  const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" })
  const listed = run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")
  for (const file of listed.filter((each) => each && existsSync(join(root, each)))) {
    cpSync(join(root, file), join(checkout, file))
  }
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Copy"]]) {
    run(checkout, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", ...args)
  }
  symlinkSync(join(root, "node_modules"), join(checkout, "node_modules"))
  const [{ filename, files }] = JSON.parse(run(checkout, "npm", "pack", "--json", "--foreground-scripts=false"))
  provide("packed", { checkout, files: files.map(({ path }) => path), tarball: join(checkout, filename) })
  return () => rmSync(checkout, { recursive: true, force: true })
}
