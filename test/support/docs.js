import MarkdownIt from "markdown-it"
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { repository } from "./project.js"

export const page = (file) => readFileSync(join(repository, file), "utf8")

/** The code blocks of some Markdown that are in the given language. */
export const codeBlocks = (markdown, language) =>
  new MarkdownIt().parse(markdown, {}).filter(({ info, type }) => type === "fence" && info === language).map((
    { content }
  ) => content)

/** The text under a second-level heading. */
export const section = (markdown, heading) =>
  markdown.split(/^## /m).find((part) => part.startsWith(`${heading}\n`)) ?? ""
