import { beforeAll, describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { families, fixture, native, project } from "../support/project.js"
import { withAliases, withComments, withLineBreaks } from "../support/relayout.js"
import { respelled } from "../support/respell.js"

// The two laws: no verdict depends on a name or on the layout, and none on code that the site does not use.

const inFolder = (name) =>
  Object.entries(fixture(name)).filter(([file]) => file.startsWith("src/"))
    .map(([file, text]) => [file.replace("src/", `src/${name}/`), text])

const files = Object.fromEntries(
  ["differences", "findings", "fix-choices", "fixes", "body-faults", "named-types", "signatures", "sites"].flatMap(
    inFolder
  )
)

const verdictsIn = async (texts, toolchain) => {
  const { errors, sites } = await migrate({ cwd: project(texts, toolchain).cwd, dryRun: true })
  expect(errors).toEqual([])
  return sites.map(({ file, findings, proof, reason, status }, index) =>
    [
      `${file}:${index - sites.findIndex((each) => each.file === file)}`,
      status,
      proof ?? reason,
      ...findings.map(({ fix, rule, severity }) => `${rule}:${severity}:${fix?.safety}`)
    ].join(" ")
  )
}

const plainVerdicts = new Map()

const asWritten = (toolchain) =>
  plainVerdicts.get(toolchain) ?? plainVerdicts.set(toolchain, verdictsIn(files, toolchain)).get(toolchain)

test.each([["comments", withComments], ["line breaks", withLineBreaks], ["aliases", withAliases]])(
  "%s change no status, finding or fix",
  async (_, respell) => {
    const other = respell(files)
    expect(Object.keys(files).filter((file) => other[file] !== files[file]).length).toBeGreaterThan(20)
    expect(await verdictsIn(other, native)).toEqual(await asWritten(native))
  }
)

describe.each(families.map((family, shift) => [...family, shift]))("%s", (_, toolchain, shift) => {
  test("hostile names change no status, finding or fix", async () => {
    const hostile = respelled(files, shift)
    expect(["<Type, E", "const is", ".__", ".get"].filter((each) => !Object.values(hostile).join().includes(each)))
      .toEqual([])
    const [before, after] = [await asWritten(toolchain), await verdictsIn(hostile, toolchain)]
    expect(before.length).toBeGreaterThan(200)
    expect(after).toEqual(before)
  }, 240_000)
})

describe("a file has the same verdicts alone as among all the others", () => {
  const [, toolchain] = families.at(-1)
  const folderOf = (file) => file.slice(0, file.lastIndexOf("/"))
  const imports = (file, other) =>
    folderOf(file) === folderOf(other) && files[file].includes(`".${other.slice(folderOf(other).length, -3)}.js"`)

  /** With the files that it imports, and those that use it. */
  const groupOf = (file, group = new Set([file])) => {
    for (const each of group) {
      for (const other of Object.keys(files)) if (imports(each, other) || imports(other, each)) group.add(other)
    }
    return [...group].sort()
  }

  let together
  beforeAll(async () => {
    together = await asWritten(toolchain)
  }, 120_000)

  test.each([...new Set(Object.keys(files).map((file) => groupOf(file).join(" ")))])("%s", async (list) => {
    const group = list.split(" ")
    const alone = await verdictsIn(Object.fromEntries(group.map((file) => [file, files[file]])), toolchain)
    expect(alone).toEqual(together.filter((each) => group.includes(each.split(":")[0])))
  })
})
