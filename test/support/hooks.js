import { chmodSync } from "node:fs"
import { codeBlocks, page } from "./docs.js"
import { importDual, migrated, wrongSite } from "./project.js"

/** The pre-commit hook of the manual. */
export const manualHook = codeBlocks(page("docs/pull-requests.md"), "sh").find((each) => each.startsWith("#!"))

/** Makes the project a git repository that has this hook. */
export const installHook = (app, script) => {
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Start"]]) app.git(...args)
  app.write(".git/hooks/pre-commit", script)
  chmodSync(app.path(".git/hooks/pre-commit"), 0o755)
}

/** How the commit of a harmless change to `src/a.ts` ends, and then that of a bug. */
export const twoCommits = (app) =>
  [`${migrated}// A comment.\n`, importDual + wrongSite()].map((text) => {
    app.write("src/a.ts", text)
    const { status, stderr } = app.git("commit", "-am", "A change")
    return { status, rule: /: error ([\w-]+)/.exec(stderr)?.[1] }
  })
