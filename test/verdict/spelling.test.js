import { beforeAll, describe, expect, test } from "vitest"
import { migrate } from "../support/migrate.js"
import { families, fixture, project } from "../support/project.js"
import { respelled } from "../support/respell.js"

// The two laws: no verdict depends on a name, and none on code that the site does not use.

const inFolder = (name) =>
  Object.entries(fixture(name)).filter(([file]) => file.startsWith("src/"))
    .map(([file, text]) => [file.replace("src/", `src/${name}/`), text])

const files = Object.fromEntries(
  ["differences", "findings", "fix-choices", "fixes", "body-faults", "sites"].flatMap(inFolder)
)

const verdictsIn = async (texts, toolchain) => {
  const { errors, sites } = await migrate({ cwd: project(texts, toolchain).cwd, dryRun: true })
  expect(errors).toEqual([])
  return sites.map(({ file, findings, line, proof, reason, status }) =>
    [
      `${file}:${line}`,
      status,
      proof ?? reason,
      ...findings.map(({ fix, rule, severity }) => `${rule}:${severity}:${fix?.safety}`)
    ].join(" ")
  )
}

describe.each(families.map((family, shift) => [...family, shift]))("%s", (_, toolchain, shift) => {
  test("hostile names change no status, finding or fix", async () => {
    const hostile = respelled(files, shift)
    expect(["<Type, E", "const is", ".__", ".get"].filter((each) => !Object.values(hostile).join().includes(each)))
      .toEqual([])
    const [before, after] = await Promise.all([files, hostile].map((each) => verdictsIn(each, toolchain)))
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
    together = await verdictsIn(files, toolchain)
  }, 120_000)

  test.each([...new Set(Object.keys(files).map((file) => groupOf(file).join(" ")))])("%s", async (list) => {
    const group = list.split(" ")
    const alone = await verdictsIn(Object.fromEntries(group.map((file) => [file, files[file]])), toolchain)
    expect(alone).toEqual(together.filter((each) => group.includes(each.split(":")[0])))
  })
})
