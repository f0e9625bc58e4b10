import { expect } from "vitest"
import { families, importDual, project } from "./project.js"
import { openWorkspace } from "./workspace.js"

/**
 * Gives a function from a snippet to the findings of one rule, a line for each. Both compiler families stay warm for
 * it, and have to agree on all but the words. A snippet without such a finding must have none of any rule, unless its
 * fault is `leftTo` those.
 */
export const ruleTester = (rule, files = {}) => {
  const workspaces = families.map(([, toolchain]) =>
    openWorkspace(project({ ...files, "src/snippet.ts": "" }, toolchain))
  )
  return async (code, { leftTo = [] } = {}) => {
    const [javascript, native] = await Promise.all(workspaces.map(async (ask) => {
      const { report } = await ask({ texts: { "src/snippet.ts": importDual + code } })
      expect(report.errors).toEqual([])
      expect(report.sites).not.toEqual([])
      const all = [report, ...report.sites].flatMap(({ findings }) => findings)
      const own = all.filter((finding) => finding.rule === rule)
      if (own.length === 0) expect(all.map((each) => each.rule)).toEqual(leftTo)
      return own
    }))
    expect([...javascript, ...native].filter(({ message }) => message.length > 300)).toEqual([])
    const withoutWords = (findings) => findings.map(({ column, line, severity }) => ({ severity, line, column }))
    expect(withoutWords(javascript)).toEqual(withoutWords(native))
    return native.map(({ message, severity }) => `${severity}: ${message.replaceAll("`", "'")}`).join("\n")
  }
}
