import type { Rule } from "eslint"
import { type IsolatedFix, isSourceFile, mayHaveSites, type TextResult } from "../engine/index.ts"
import { pendingMessage, pendingRule } from "../report/index.ts"
import type { FindingReport, Location, SiteReport, StyleOption, TextEdit } from "../report/report.ts"
import { analyse } from "./analyse.ts"
import { cannotProcess, makeDual, ruleNameOf } from "./rules.ts"

interface Message {
  readonly rule: string
  readonly descriptor: Rule.ReportDescriptor
}

const locOf = ({ column, endColumn, endLine, line }: Omit<Location, "file">) => ({
  start: { line, column: column - 1 },
  end: { line: endLine, column: endColumn - 1 }
})

const fixWith = (edits: ReadonlyArray<TextEdit>): Rule.ReportFixer => (fixer) =>
  edits.map(({ end, start, text }) => fixer.replaceTextRange([start, end], text))

/** As a word for a shell. */
const quoted = (file: string): string => /^[\w./@-]+$/.test(file) ? file : `"${file.replace(/["$`]/g, "\\$&")}"`

/** What to run for a fix that the linter cannot make, since it treats each file on its own. */
const adviceFor = (file: string, { edits, safety, sharedWith }: IsolatedFix): string => {
  const command = `dual-codemod --fix${safety === "unsafe" ? " --unsafe-fixes" : ""}`
  if (sharedWith) {
    const files = [file, ...sharedWith].map(quoted).join(" ")
    return ` Other files have to change with the fix: run \`${command} ${files}\`.`
  }
  return edits.every((edit) => edit.file === file)
    ? ""
    : ` The fix changes other files: run \`${command} --no-rewrite ${quoted(file)}\`.`
}

const offer = (desc: string, edits: ReadonlyArray<TextEdit>, isAutomatic: boolean) =>
  isAutomatic ? { fix: fixWith(edits) } : { suggest: [{ desc, fix: fixWith(edits) }] }

/** A finding in another file is shown at its site. */
const findingMessage = (
  file: string,
  site: SiteReport | undefined,
  finding: FindingReport,
  isDue: boolean
): Message => {
  const { fix, line, message } = finding
  const isHere = finding.file === file
  const advice = fix ? adviceFor(file, fix) : ""
  return {
    rule: ruleNameOf(finding),
    descriptor: {
      loc: locOf(isHere ? finding : site!),
      message: `${isHere ? "" : `${finding.file}:${line}: `}${message}${advice}`,
      ...fix && !advice && offer(fix.description, fix.edits, isDue)
    }
  }
}

/**
 * A linter makes all the fixes that it is given at once, and each was confirmed without some of the others. So they
 * take turns as with the command: one safe fix for each site, and the rewrites only when none of those is left.
 */
const messagesOf = ({ edits, file, findings, sites }: TextResult, active: ReadonlySet<string>): Array<Message> => {
  const due = new Set(
    sites.flatMap((site) =>
      site.findings.toSorted((a, b) => a.severity.localeCompare(b.severity)).find((each) =>
        each.fix?.safety === "safe" && !adviceFor(file, each.fix) && active.has(ruleNameOf(each))
      ) ?? []
    )
  )
  const pending = sites.filter(({ status }) => status === "rewritten")
  // After a formatter, the file's edits cannot be split by site, so each site offers all of them.
  const isFormatted =
    JSON.stringify(edits) !== JSON.stringify(pending.flatMap((site) => site.edits).sort((a, b) => a.start - b.start))
  return [
    ...findings.map((finding) => findingMessage(file, undefined, finding, true)),
    ...sites.flatMap((site) => site.findings.map((finding) => findingMessage(file, site, finding, due.has(finding)))),
    ...pending.map((site): Message => ({
      rule: pendingRule.id,
      descriptor: {
        loc: locOf(site),
        message: pendingMessage(site),
        ...offer("Add the type arguments.", isFormatted ? edits : site.edits, due.size === 0)
      }
    }))
  ]
}

const conversionMessages = ({ conversions }: TextResult): Array<Message> =>
  conversions.filter(({ edits }) => edits.length > 0).map((each) => ({
    rule: makeDual,
    descriptor: {
      loc: locOf(each),
      message: `\`${each.name}\` has no data-last overload, so it cannot be used in a \`pipe\`.`,
      ...offer("Make it dual.", each.edits, false)
    }
  }))

/** All that the `active` rules have to report for a file. It never throws. */
export const messagesFor = (
  { cwd, filename, physicalFilename, sourceCode: { text } }: Rule.RuleContext,
  active: ReadonlySet<string>,
  style: StyleOption | undefined
): Array<Message> => {
  // A code block that a processor has cut out of Markdown, say, has a name of its own, and is in no project.
  if (filename !== physicalFilename) return []
  const failure = (cause: string): Array<Message> => [{
    rule: active.has(cannotProcess) ? cannotProcess : [...active][0]!,
    descriptor: { loc: { line: 1, column: 0 }, message: `dual-codemod could not check this file: ${cause}` }
  }]
  const ask = (read: typeof messagesOf, options = {}) => {
    try {
      const result = analyse({ cwd, path: filename, text, style, ...options })
      if (result.isDamaged) return failure("it is not UTF-8. Run the dual-codemod command on it.")
      return result.error === undefined ? read(result, active) : failure(result.error)
    } catch (error) {
      return failure(error instanceof Error ? error.message.split("\n")[0]! : String(error))
    }
  }
  const audits = [...active].some((name) => name !== makeDual) && mayHaveSites(filename, text)
  const converts = active.has(makeDual) && isSourceFile(filename) && text.includes("export")
  return [...audits ? ask(messagesOf) : [], ...converts ? ask(conversionMessages, { makeDual: true }) : []]
}
