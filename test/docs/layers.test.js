import { readFileSync } from "node:fs"
import { dirname, join, relative } from "node:path"
import { ts } from "ts-morph"
import { expect, test } from "vitest"
import { page, section } from "../support/docs.js"
import { filesIn, installed, project, repository } from "../support/project.js"

// The table of folders in docs/contributing.md is the one list of the layers.

const rows = Array.from(section(page("docs/contributing.md"), "The folders").matchAll(/^\| (`.+?`) \|/gm))
  .map(([, cell]) => cell.match(/[\w./]+/g).map((name) => join("src", name)))

/** A folder inside another may have a row of its own, further down. */
const layerOf = (file) =>
  rows.findLastIndex((paths) => paths.some((each) => file === each || file.startsWith(`${each}/`)))

const forFrontEnds = ["engine/index", "report/index", "report/options", "report/report"].map((each) => `src/${each}.ts`)

const mayImport = (importer, file) => {
  if (layerOf(importer) === layerOf(file)) return true
  if (layerOf(importer) === 0) return forFrontEnds.includes(file)
  if (file.startsWith("src/shortcuts/")) return importer.startsWith("src/engine/")
  return layerOf(importer) < layerOf(file)
}

test("each source file is in a layer, and imports only what its layer may", () => {
  const sources = ["src", "transforms"].flatMap((folder) => filesIn(join(repository, folder))).filter((file) =>
    /\.c?ts$/.test(file)
  )
  const imports = sources.flatMap((file) =>
    ts.preProcessFile(readFileSync(file, "utf8")).importedFiles.filter(({ fileName }) => /^\..*\.ts$/.test(fileName))
      .map(({ fileName }) => [file, join(dirname(file), fileName)].map((each) => relative(repository, each)))
  )
  expect(imports.length).toBeGreaterThan(sources.length)
  expect(sources.filter((file) => layerOf(relative(repository, file)) < 0)).toEqual([])
  expect(imports.filter(([importer, file]) => !mayImport(importer, file))).toEqual([])
})

test.each([
  ["src/sites/a.ts", "src/text/edit.ts", true],
  ["src/sites/a.ts", "src/prove/decide.ts", false],
  ["src/rules/a.ts", "src/shortcuts/index.ts", false],
  ["src/cli/a.ts", "src/engine/index.ts", true],
  ["src/cli/a.ts", "src/engine/run.ts", false],
  ["transforms/a.ts", "src/workspace/paths.ts", false]
])("that %s may import %s is %s", (importer, file, wanted) => expect(mayImport(importer, file)).toBe(wanted))

test("the linter keeps the file system to disk.ts", () => {
  const app = project(
    { ".oxlintrc.json": page(".oxlintrc.json"), "src/engine/a.ts": `export * as a from "node:fs"\n` },
    {}
  )
  expect(app.exec(process.execPath, [installed("oxlint/bin/oxlint")]).status).toBe(1)
})
