import { expect, test } from "vitest"
import { conventionsFor } from "../../src/formatters/conventions.ts"
import { project } from "../support/project.js"

test.each([
  [{ ".editorconfig": "root = true\n[*.md]\nmax_line_length = 60\n[*.{js,ts}]\nmax_line_length = 90\n" }, 90],
  [{ ".editorconfig": "root = true\n[*.py]\nmax_line_length = 79\n" }, undefined],
  [{ ".editorconfig": "[*]\nmax_line_length = 70\n", "src/.editorconfig": "root = true\n" }, undefined],
  [{ ".editorconfig": "[*]\nmax_line_length = 70\n", ".prettierrc": {} }, 70],
  [{ "dprint.jsonc": `{\n  // "lineWidth": 60,\n  "json": { "lineWidth": 70 },\n  "lineWidth": 110,\n}` }, 110],
  [{ "biome.json": { formatter: { lineWidth: 90 }, javascript: { formatter: { lineWidth: 100 } } } }, 100],
  [{ "biome.jsonc": { extends: ["@acme/biome"] } }, undefined],
  [{ "biome.jsonc": { extends: ["@acme/biome"], formatter: { lineWidth: 90 } } }, 90],
  [{ ".prettierrc": `"@acme/prettier"\n` }, undefined],
  [{ "prettier.config.js": `// Shared.\nexport { default } from "@acme/prettier"\n` }, undefined],
  [{ "prettier.config.js": "export default { semi: false }\n" }, 80],
  [{ "package.json": { prettier: "@acme/prettier" } }, undefined],
  [{ ".prettierrc.yaml": "printWidth: 95\n" }, 95],
  [{ "package.json": { prettier: { printWidth: 105 } } }, 105],
  // A formatter that ignores the file has no say.
  [{ ".prettierrc": {}, ".prettierignore": "*.ts\n" }, undefined],
  [{ ".prettierrc": {}, ".prettierignore": "*.ts\n!src/*.ts\n" }, 80],
  [
    { ".prettierrc": {}, ".prettierignore": "*.ts\n", "eslint.config.mjs": `"@effect/dprint": { lineWidth: 110 }` },
    110
  ],
  [{ "dprint.json": { includes: ["**/*.{md,json}"] }, ".prettierrc": {} }, 80],
  [{ "dprint.json": { excludes: ["src"] } }, undefined],
  [{ "dprint.json": { plugins: ["./markdown.wasm"] } }, undefined],
  [{ "biome.json": { formatter: { enabled: false } }, ".oxfmtrc.json": {} }, 100],
  [{ "biome.json": { files: { includes: ["**", "!src"] } } }, undefined],
  [{ "biome.json": { files: { includes: ["**", "!dist"] } } }, 80],
  [{ "biome.json": { formatter: { ignore: ["src/**"] } } }, undefined],
  [{ ".oxfmtrc.json": { ignorePatterns: ["a.ts"] } }, undefined]
])("the width under %j is %s", (files, width) => {
  expect(conventionsFor(project(files, {}).path("src/a.ts")).width).toBe(width)
})
