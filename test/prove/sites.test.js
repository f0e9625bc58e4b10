import { beforeAll, describe, expect, test } from "vitest"
import { commentsIn, emitted } from "../support/emit.js"
import { compared, outcomeOf } from "../support/expectations.js"
import { migrate } from "../support/migrate.js"
import { everyToolchain, fixture, project } from "../support/project.js"

const files = fixture("sites")

describe.each(everyToolchain)("%s", (_, toolchain) => {
  let app, report, errorsBefore
  beforeAll(async () => {
    app = project(files, toolchain)
    errorsBefore = app.tsc()
    report = await migrate({ cwd: app.cwd })
  })

  test("each site gets the outcome that the fixture states", () => {
    const [actual, wanted] = compared(files, report, outcomeOf)
    expect(actual).toEqual(wanted)
    expect(report.errors).toEqual([])
  })

  test("the report names the compiler", () => {
    expect(report.projects).toMatchObject([{
      tsconfig: "tsconfig.json",
      compiler: toolchain.typescript ? "project" : "ts-morph"
    }])
  })

  test("the new text is as in fixtures/sites-migrated", async () => {
    for (const { file } of report.files) {
      await expect(app.read(file)).toMatchFileSnapshot(`../../fixtures/${file.replace("src", "sites-migrated")}`)
    }
  })

  test("the JavaScript and the comments are the same", () => {
    for (const [file, text] of Object.entries(files)) {
      expect(emitted(file, app.read(file))).toBe(emitted(file, text))
      expect(commentsIn(app.read(file))).toEqual(commentsIn(text))
    }
  })

  test("tsc finds the errors that it found before, and no others", () => {
    expect(errorsBefore).toEqual(["src/annotations.ts TS2322"])
    expect(app.tsc()).toEqual(errorsBefore)
  })

  test("a second run changes nothing", async () => {
    expect((await migrate({ cwd: app.cwd })).files).toEqual([])
  })
})
