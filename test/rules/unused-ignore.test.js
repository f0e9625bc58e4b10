import { describe, expect, test } from "vitest"
import { site, wrongSite } from "../support/project.js"
import { ruleTester } from "../support/rule.js"

const findings = ruleTester("unused-ignore")

test.each([
  ["a rule that has a finding", `// dual-codemod-ignore impl-mismatch -- known\n${wrongSite()}`],
  ["a bare comment", `/** dual-codemod-ignore */\n${site()}`],
  [
    "a comment that one of several sites needs",
    `// dual-codemod-ignore impl-mismatch\nexport namespace N {\n${site()}${wrongSite()}}`
  ],
  ["the same words in a string", `export const text = "// dual-codemod-ignore nothing"\n${site()}`]
])("valid: %s", async (_, code) => expect(await findings(code)).toBe(""))

describe("invalid", () => {
  test("a misspelt rule", async () => {
    expect(await findings(`// dual-codemod-ignore impl-mismach\n${wrongSite()}`)).toMatchInlineSnapshot(
      `"warning: This comment names 'impl-mismach', which is no rule. Did you mean "impl-mismatch"?"`
    )
  })

  test("a rule without a finding", async () => {
    expect(await findings(`// dual-codemod-ignore impl-mismatch, untyped\n${wrongSite()}`)).toMatchInlineSnapshot(
      `"warning: This comment silences no finding of 'untyped'. Remove that from it."`
    )
  })

  test("no site under it", async () => {
    expect(await findings(`// dual-codemod-ignore\nexport const n = 1\n${site()}`)).toMatchInlineSnapshot(
      `"warning: This comment silences nothing, as no call of 'dual' follows it. Remove it, or move it above the declaration."`
    )
  })
})
