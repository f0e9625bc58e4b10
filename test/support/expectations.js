/** Pairs each `// => …` line of a fixture with the site, if any, that follows it before the next such line. */
export const expectations = (files, report) =>
  Object.entries(files).flatMap(([file, text]) => {
    const marks = text.split("\n").flatMap((line, index) => {
      const wanted = /^\s*\/\/ =>(.*)/.exec(line)?.[1]
      return wanted === undefined ? [] : { line: index + 1, wanted: wanted.trim() }
    })
    return marks.map(({ line, wanted }, index) => ({
      place: `${file}:${line}`,
      wanted,
      site: report.sites.find((site) =>
        site.file === file && site.line > line && site.line < (marks[index + 1]?.line ?? Infinity)
      )
    }))
  })

export const findingsOf = ({ findings }) => findings.map(({ rule, severity }) => `${rule}:${severity}`)

export const outcomeOf = (site) => [site.status, site.proof, site.reason, ...findingsOf(site)]

/** As two objects by place, so that a failure shows all that differs. */
export const compared = (files, report, describe) => {
  const all = expectations(files, report)
  return [
    Object.fromEntries(all.map(({ place, site }) => [place, site ? describe(site).filter(Boolean).join(" ") : "none"])),
    Object.fromEntries(all.map(({ place, wanted }) => [place, wanted]))
  ]
}
