import { expect, test } from "vitest"
import { fingerprint } from "../../src/types/fingerprint.ts"
import { namesIn, substitute } from "../../src/types/names.ts"
import { parseSignature, parseType } from "../../src/types/read.ts"

test.each([
  ["<A, B>(self: A, f: (a: A) => B): A | B", "<Y, X>(data: X, g: (value: X) => Y): (Y | X)", true],
  ["(a: string, b: unknown): b is string", "(b: string, a: unknown): a is string", true],
  ["(a: unknown, b: unknown): a is string", "(b: unknown, a: unknown): a is string", false],
  ["<P>(self: P): `P-${P}`", "<K>(self: K): `K-${K}`", false],
  ["<A>(self: { A: A }): void", "<B>(self: { B: B }): void", false],
  ["<A>(self: A): <A>(that: A) => A", "<A>(self: A): <B>(that: B) => A", false],
  ["(self: 'a b'): void", "(self: 'ab'): void", false]
])("%s and %s have one fingerprint: %s", (a, b, isSame) => {
  expect(fingerprint(parseSignature(a)) === fingerprint(parseSignature(b))).toBe(isSame)
})

test.each([
  ["A[] | Array<A>", "(X | Y)[] | Array<X | Y>"],
  ["{ A: A; b: N.A; c: 'A'; d: `A${A}` }", "{ A: X | Y; b: N.A; c: 'A'; d: `A${X | Y}` }"],
  ["[<A>(a: A) => A, A]", "[<A>(a: A) => A, X | Y]"],
  ["A extends Array<infer A> ? A : A", "X | Y extends Array<infer A> ? A : X | Y"]
])("substituting for A in %s", (before, after) => {
  expect(substitute(parseType(before), (name) => name === "A" ? parseType("X | Y") : undefined).text).toBe(after)
})

test.each([
  ["(): Zebra | 'b' | void | Ant | 'a' | null | undefined", "void | 'a' | 'b' | Ant | Zebra | null | undefined"],
  ["<E10, E2>(): Crash | E10 | E2", "E2 | E10 | Crash"],
  ["(): string | number | 10 | 9", "string | number | 9 | 10"],
  ["(): (a: Y | X) => Box<C> | Box<D | B>", "(a: X | Y) => Box<B | D> | Box<C>"]
])("the unions of a printed signature are sorted: %s", (printed, result) => {
  expect(parseSignature(printed).result.text).toBe(result)
})

test("the names in a type are those that it does not declare", () => {
  expect(namesIn(parseType("<A extends B>(a: A, c: N.C<typeof d.e>) => { [K in keyof F]: K }"))).toEqual([
    "B",
    "N",
    "d",
    "F"
  ])
})
