import { describe, expect, test } from "vitest"
import * as policy from "../../src/verdict/policy.ts"

const plain = { variable: undefined }
const inChannel = (channel, more) => [{ kind: "type-argument", index: 1, channel, yieldsTheSame: false, ...more }]
const inCallback = [{ kind: "element", index: 1 }, { kind: "parameter", index: 0, name: "item" }]

const difference = (meaning, more) => (
  { meaning, path: [], relation: "unrelated", othersFit: false, ofMember: plain, ofExpected: plain, ...more }
)

describe("what a difference means", () => {
  const variables = { member: [], expected: [] }
  const fromVariable = { ofMember: { variable: "T" }, variables: { member: ["T"], expected: ["T"] } }
  test.each([
    ["wrong", {}],
    ["nullish", { ofMember: { isNullish: true } }],
    ["refined", { relation: "wider" }],
    ["refined", { ofExpected: { hasVoid: true } }],
    ["refined", { path: [{ kind: "property", isOptional: true }], ofMember: { isNullish: true, isUndefined: true } }],
    ["implementation", { relation: "implementation" }],
    ["computed", { relation: "computed" }],
    ["computed", { hasComputedDefault: true }],
    ["unexplored", { relation: "unexplored", hasComputedDefault: true }],
    ["wrong", { relation: "computed", kinship: "wrapped" }],
    ["computed", { ...fromVariable, relation: "computed", kinship: "filtered", path: inChannel("error") }],
    ["requirement", { ...fromVariable, relation: "computed", kinship: "filtered", path: inChannel("requirement") }],
    ["wrong", { ...fromVariable, relation: "computed", variables: { member: ["T"], expected: ["U"] } }],
    ["computed", { relation: "computed", kinship: "in-branch", ofMember: { isNullish: true }, othersFit: true }],
    ["nullish", { relation: "computed", kinship: "in-no-branch", ofMember: { isNullish: true } }],
    ["wrong", fromVariable],
    ["computed", { ...fromVariable, kinship: "bounded" }],
    ["computed", { ...fromVariable, ofMember: { variable: "T", isWholeType: true } }],
    ["error", { path: inChannel("error") }],
    ["error", { path: inChannel("error"), relation: "wider" }],
    ["requirement", { path: inChannel("requirement") }],
    ["refined", { path: inChannel("error", { yieldsTheSame: true }) }],
    ["refined", { path: inChannel("error"), relation: "wider", ofMember: { variable: "X" } }],
    ["wrong", { path: inChannel(undefined, { parameters: ["A", "E"] }) }]
  ])("%s: %j", (meaning, facts) => {
    expect(policy.meaningOf(difference(undefined, { variables, ...facts }))).toBe(meaning)
  })
})

describe("code that fails on its arguments", () => {
  test.each([
    ["error", {}],
    ["error", { differences: [difference("refined")] }],
    ["lookup", { objections: [{ isLookup: true }] }],
    ["error", { objections: [{ isLookup: true }, {}] }],
    ["unclear", { objections: [{ isPointless: true }] }],
    ["nothing", { objections: [{ isPointless: true }], hasSiblings: true }],
    ["nothing", { differences: [difference("refined", { path: inCallback })], hasSiblings: true }],
    ["implementation", { differences: [difference("implementation")] }],
    ["computed", { objections: [{ isAboutComputedType: true }], hasComputedTypes: true }],
    ["error", {
      objections: [{ isAboutComputedType: true }],
      hasComputedTypes: true,
      differences: [difference("nullish")]
    }],
    ["unexplored", { differences: [difference("unexplored")] }],
    ["error", { differences: [difference("unexplored"), difference("wrong")] }]
  ])("%s: %j", (outcome, facts) => {
    expect(policy.outcomeOfArguments({ objections: [{}], differences: [], ...facts })).toBe(outcome)
  })
})

describe("code that fails on its result", () => {
  test.each([
    ["error", ["refined", "error"], true],
    ["refined", ["refined"], false],
    ["nothing", ["refined"], true],
    ["nothing", ["computed"], false],
    ["unexplored", ["unexplored"], true],
    ["unclear", [], false]
  ])("%s: %j, with siblings: %s", (outcome, meanings, hasSiblings) => {
    const differences = meanings.map((each) => difference(each))
    expect(policy.outcomeOfResult({ differences, hasSiblings, hasAnyDifference: meanings.length > 0 })).toBe(outcome)
  })
})

describe("an annotation that is the only evidence", () => {
  test.each([
    ["narrower", difference("wrong", { othersFit: true }), {}],
    ["error", difference("wrong"), {}],
    ["narrower", difference("wrong"), { isImpl: true }],
    ["error", difference("wrong", { othersFit: true }), { isHiddenByCast: true }],
    ["nothing", difference("requirement"), {}],
    ["nothing", difference("computed"), {}]
  ])("%s: %j, %j", (outcome, found, context) => {
    expect(policy.outcomeOfUnchecked(found, context)).toBe(outcome)
  })
})

test("in an example call, a member beside those that fit counts only as an error or a requirement", () => {
  const counts = (channel, wasExcluded) =>
    policy.countsInExample(difference(channel ?? "wrong", { othersFit: true, path: inChannel(channel) }), {
      wasExcluded
    })
  expect([counts(undefined, false), counts("error", false), counts("error", true), counts("requirement", true)])
    .toEqual([false, true, false, true])
})

test.each([
  [false, difference("wrong", { ofMember: { isAny: true } }), {}],
  [false, difference("wrong", { ofExpected: { isNever: true }, path: [{ kind: "element" }] }), {}],
  [true, difference("error", { ofExpected: { isNever: true }, path: inChannel("error") }), {}],
  [true, difference("nullish", { othersFit: true }), {}],
  [false, difference("nullish", { othersFit: true }), { hasBranches: true }]
])("whether it counts in an example call is %s: %j, %j", (counts, found, facts) => {
  expect(policy.countsInExample(found, facts)).toBe(counts)
})

test("two overloads that disagree are an error only with a third fact", () => {
  const cases = [{}, { standsAlone: true }, { bodyFails: true }, { movesArguments: true }, { twinContradicts: true }]
  expect(cases.map(policy.outcomeOfDisagreement)).toEqual(["warning", "nothing", "error", "error", "error"])
})
