import type { Rule } from "eslint"
import { mayHaveSites, type TextResult } from "../engine/index.ts"
import { pendingMessage, pendingRule } from "../report/index.ts"
import type { FindingReport, Location, SiteReport, TextEdit } from "../report/report.ts"
import { analyse } from "./analyse.ts"
import { cannotProcess, ruleNameOf } from "./rules.ts"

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

/** A finding in another file is shown at its site. */
const findingMessage = (file: string, site: SiteReport | undefined, finding: FindingReport): Message => {
  const { fix, line, message } = finding
  const isHere = finding.file === file
  const staysHere = fix?.edits.every((edit) => edit.file === file)
  const command = `npx dual-codemod --fix${fix?.safety === "unsafe" ? " --unsafe-fixes" : ""} --no-rewrite ${file}`
  return {
    rule: ruleNameOf(finding),
    descriptor: {
      loc: locOf(isHere ? finding : site!),
      message: `${isHere ? "" : `${finding.file}:${line}: `}${message}${
        fix && !staysHere ? ` The fix changes other files: run \`${command}\`.` : ""
      }`,
      ...fix && staysHere &&
        (fix.safety === "safe"
          ? { fix: fixWith(fix.edits) }
          : { suggest: [{ desc: fix.description, fix: fixWith(fix.edits) }] })
    }
  }
}

const messagesOf = ({ edits, file, findings, sites }: TextResult, active: ReadonlySet<string>): Array<Message> => {
  const pending = sites.filter(({ status }) => status === "rewritten")
  // What a formatter has changed belongs to no one site.
  const isFormatted =
    JSON.stringify(edits) !== JSON.stringify(pending.flatMap((site) => site.edits).sort((a, b) => a.start - b.start))
  const found = [
    ...findings.map((finding) => findingMessage(file, undefined, finding)),
    ...sites.flatMap((site) => site.findings.map((finding) => findingMessage(file, site, finding)))
  ]
  // As with the command, a site's fix comes before its rewrite.
  const awaitsFix = (site: SiteReport) =>
    site.findings.some((each) =>
      each.rule === "missing-overload" && active.has(each.rule) && findingMessage(file, site, each).descriptor.fix
    )
  return [
    ...found,
    ...pending.map((site): Message => ({
      rule: pendingRule.id,
      descriptor: {
        loc: locOf(site),
        message: pendingMessage(site),
        fix: awaitsFix(site) ? null : fixWith(isFormatted ? edits : site.edits)
      }
    }))
  ]
}

/** All that the `active` rules have to report for a file. It never throws. */
export const messagesFor = (
  { cwd, filename, sourceCode: { text } }: Rule.RuleContext,
  active: ReadonlySet<string>
): Array<Message> => {
  if (!mayHaveSites(filename, text)) return []
  const failure = (cause: string): Array<Message> => [{
    rule: active.has(cannotProcess) ? cannotProcess : [...active][0]!,
    descriptor: { loc: { line: 1, column: 0 }, message: `dual-codemod could not check this file: ${cause}` }
  }]
  try {
    const result = analyse({ cwd, path: filename, text })
    if (result.isDamaged) return failure("it is not UTF-8. Run the dual-codemod command on it.")
    return result.error === undefined ? messagesOf(result, active) : failure(result.error)
  } catch (error) {
    return failure(error instanceof Error ? error.message.split("\n")[0]! : String(error))
  }
}
