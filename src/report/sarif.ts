import * as Arr from "effect/Array"
import { createHash } from "node:crypto"
import manifest from "../../package.json" with { type: "json" }
import {
  callerRule,
  type Format,
  listedFindings,
  pendingFinding,
  pendingRule,
  pendingSites,
  shownFindings
} from "./format.ts"
import { printJson } from "./json.ts"
import type { FindingReport, FixReport, Location, SiteReport } from "./report.ts"
import { repositoryPath } from "./repository.ts"
import { ruleIds, ruleTable } from "./rule-ids.ts"
import { partialNotice } from "./summary.ts"

const rules = [...ruleIds.map((id) => ({ id, description: ruleTable[id].description })), pendingRule, callerRule]

/** In a SARIF message, braces are placeholders and `[text](target)` is a link, whose text may have brackets too. */
const plainText = (text: string): string => {
  const characters = text.replace(/[{}]/g, "$&$&").split("")
  const open: Array<number> = []
  for (const [index, character] of characters.entries()) {
    if (character === "[") open.push(index)
    const start = character === "]" ? open.pop() ?? index : undefined
    if (start === undefined || characters[index + 1] !== "(") continue
    for (let at = start; at <= index; at++) characters[at] = characters[at]!.replace(/^[[\]]$/, "\\$&")
  }
  return characters.join("")
}

export const partialUpload =
  "This run has examined only some of the dual calls. Do not upload its SARIF: code scanning takes a missing alert for a fixed one."

export const sarif: Format = ({ cwd, report, selection }, presentation) => {
  const pathOf = repositoryPath(cwd)
  const artifact = (file: string) => ({
    uri: pathOf(file).split("/").map(encodeURIComponent).join("/"),
    uriBaseId: "%SRCROOT%"
  })
  const locationOf = ({ column, endColumn, endLine, file, line }: Location) => ({
    physicalLocation: {
      artifactLocation: artifact(file),
      region: { startLine: line, startColumn: column, endLine, endColumn }
    }
  })
  const seen = new Map<string, number>()

  const resultOf = (site: Pick<SiteReport, "name">, finding: FindingReport) => {
    const { failsAt, file, fix, message, rule, severity } = finding
    // Leaves the line out, so that an alert stays the same one when code above it moves.
    const identity = createHash("sha256").update(`${rule} ${site.name} ${pathOf(file)}`).digest("hex").slice(0, 16)
    seen.set(identity, (seen.get(identity) ?? 0) + 1)
    const fingerprint = `${identity}:${seen.get(identity)}`
    return {
      ruleId: rule,
      ruleIndex: rules.findIndex(({ id }) => id === rule),
      level: severity,
      // Code scanning shows a related location only where the message links to it.
      message: { text: plainText(message) + (failsAt ? " [The body fails here.](1)" : "") },
      locations: [locationOf(finding)],
      ...failsAt &&
        { relatedLocations: [{ id: 1, ...locationOf(failsAt), message: { text: "The body fails here." } }] },
      // GitHub's upload action adds the `primaryLocationLineHash` that code scanning reads, and warns of any other.
      partialFingerprints: { "dualCodemodSite/v1": fingerprint },
      ...fix &&
        { fixes: [fixOf(`${fix.description}${fix.safety === "unsafe" ? " This fix is unsafe." : ""}`, fix.edits)] }
    }
  }

  const fixOf = (description: string, edits: FixReport["edits"]) => ({
    description: { text: plainText(description) },
    artifactChanges: Object.entries(Arr.groupBy(edits, ({ file }) => file)).map(([file, own]) => ({
      artifactLocation: artifact(file),
      replacements: own.map(({ column, endColumn, endLine, line, text }) => ({
        deletedRegion: { startLine: line, startColumn: column, endLine, endColumn },
        insertedContent: { text }
      }))
    }))
  })

  const warnings = [...partialNotice(report), ...selection.isPartial ? [partialUpload] : []]
  const run = {
    tool: {
      driver: {
        name: manifest.name,
        semanticVersion: manifest.version,
        rules: rules.map(({ description, id }) => ({
          id,
          shortDescription: { text: description },
          fullDescription: { text: description },
          help: { text: `${description} See docs/rules.md in the dual-codemod package.` }
        }))
      }
    },
    columnKind: "utf16CodeUnits",
    invocations: [{
      // Code scanning would close the alerts that a partial run has missed.
      executionSuccessful: report.errors.length + warnings.length === 0,
      toolExecutionNotifications: [
        ...report.errors.map(({ file, message }) => ({
          level: "error",
          message: { text: plainText(message) },
          locations: [{ physicalLocation: { artifactLocation: artifact(file) } }]
        })),
        ...warnings.map((text) => ({
          level: "warning",
          message: { text }
        }))
      ]
    }],
    results: [
      ...shownFindings(report, presentation).map((finding) => resultOf({ name: "" }, finding)),
      ...report.sites.flatMap((site) => listedFindings(site, presentation).map((finding) => resultOf(site, finding))),
      ...pendingSites(report, presentation).map((site) => ({
        ...resultOf(site, pendingFinding(site, presentation)),
        fixes: [fixOf("Add the type arguments.", site.edits.map((edit) => ({ ...edit, file: site.file })))]
      }))
    ]
  }
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }
  return printJson(log)
}
