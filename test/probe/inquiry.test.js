import { expect, test } from "vitest"
import { all, query, shared } from "../../src/probe/inquiry.ts"

const about = (file) => query("type", file, { start: 0, end: 1 })

test("a shared inquiry runs once, for those that wait for it and for one that comes later", () => {
  const steps = []
  const both = shared(function*() {
    for (const file of ["a", "b"]) steps.push(yield* about(file))
    return steps
  }())
  const late = function*() {
    yield* about("c")
    return yield* both()
  }
  const inquiry = all([both(), both(), late()])
  let step = inquiry.next()
  while (!step.done) step = inquiry.next(new Map(step.value.map((each) => [each, each.file.toUpperCase()])))
  expect(step.value).toEqual([["A", "B"], ["A", "B"], ["A", "B"]])
  expect(both().next()).toEqual({ done: true, value: ["A", "B"] })
})
