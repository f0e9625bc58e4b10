import MarkdownIt from "markdown-it"
import { expect, test } from "vitest"
import { page } from "../support/docs.js"
import { bin, project } from "../support/project.js"

// Follows docs/tutorial.md, and writes it anew with what has happened. `vitest --update` keeps the result.

test("the tutorial shows what the tool does", async () => {
  const text = page("docs/tutorial.md")
  const lines = text.split("\n")
  const [library, ...blocks] = new MarkdownIt().parse(text, {}).filter(({ type }) => type === "fence")
  const app = project({ "src/Words.ts": library.content })
  expect(app.tsc()).toEqual([])

  const statuses = []
  const run = (command) => {
    const { status, stdout } = app.exec("sh", ["-c", `${command.replace("$ npx dual-codemod", `node "${bin}"`)} 2>&1`])
    statuses.push(status)
    return `${command}\n${stdout}`
  }
  const actions = {
    console: (content) => content.split("\n").filter((line) => line.startsWith("$ ")).map(run).join(""),
    ts: () => app.read("src/Words.ts"),
    diff: (content) => {
      for (const [, old, fresh] of content.matchAll(/^-(.*)\n\+(.*)/gm)) {
        app.write("src/Words.ts", app.read("src/Words.ts").replace(old, fresh))
      }
      return content
    },
    // What the prose of the last step has the reader do.
    json: (content) => {
      app.write("dual-codemod.json", content)
      for (const args of [["init", "--initial-branch=main"], ["add", "."], ["commit", "-m", "Migrate"]]) {
        app.git(...args)
      }
      app.write(
        "src/Words.ts",
        app.read("src/Words.ts").replace(
          "(n: number, from: number): (self: Array<string>) => Array<string>",
          "(n: number, from: number): (self: Array<string>) => string"
        )
      )
      return content
    }
  }
  const results = blocks.map(({ content, info, map }) => ({ map, content: actions[info](content) }))
  for (const { content, map: [start, end] } of results.toReversed()) {
    lines.splice(start + 1, end - start - 2, content.trimEnd())
  }

  await expect(lines.join("\n")).toMatchFileSnapshot("../../docs/tutorial.md")
  expect(statuses).toEqual([1, 0, 0, 0, 0, 0, 0, 0, 0, 1])
  expect(app.tsc()).toEqual([])
})
