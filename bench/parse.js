// The least that a tool built on ts-morph has to do: load it, and parse the files in a folder that mention `dual`.
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { Project, ts } from "ts-morph"

const [folder] = process.argv.slice(2)
const target = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone }

for (const name of readdirSync(folder, { recursive: true }).filter((each) => each.endsWith(".ts"))) {
  const text = readFileSync(join(folder, name), "utf8")
  if (!/\bdual\b/.test(text)) continue
  new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true, compilerOptions: { target } })
    .createSourceFile(name, text)
}
