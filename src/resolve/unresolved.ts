import type * as Arr from "effect/Array"
import { all, type Inquiry, probe, query } from "../probe/inquiry.ts"
import type { Call, Reference } from "../sites/site.ts"
import { characterAt, type Span } from "../text/edit.ts"
import { namesIn, probeOnlyPrefix } from "../types/names.ts"
import type { Type } from "../types/type.ts"

// Finds the names that the compiler takes for `any`, because they, or names inside their types, do not resolve.

const deep = `${probeOnlyPrefix}Deep`
const parts = `${probeOnlyPrefix}Parts`

/**
 * An unresolved name has a type of its own that acts as `any`. A union keeps it, and a conditional type on it gives it
 * back, where a real `any` takes both branches. So `Deep` is `any` if it comes upon one, and otherwise `never`.
 * It looks at each of a type's own properties, and goes on through the `Keys` that a body uses: all would be too slow.
 */
const declarations = `
type ${deep}<T, Keys, Depth = [[[[[[0]]]]]], Own = keyof any> =
  (T | 0) extends infer U ? 0 extends 1 & U ? never : ${parts}<U, Keys, Depth, Own> : never
type ${parts}<T, Keys, Depth, Own> = Depth extends [infer Less]
  ? T extends string | number | boolean | bigint | symbol | null | undefined ? never
  : T extends readonly (infer Item)[] ? ${deep}<Item, Keys, Less, Own>
  : T extends Promise<infer Value> ? ${deep}<Value, Keys, Less, Own>
  : T extends (...args: any) => infer Result ? ${deep}<Result, Keys, Less, Own>
  : ${deep}<T[keyof T & Keys], Keys, Less, never> | ${deep}<T[keyof T & Own], never, 0>
  : never
type ${deep}OrAny<T, Keys> = 0 extends 1 & T ? any : ${deep}<T, Keys>
`

/** A file that has to be among the roots. All modules share it, and so what the compiler has worked out with it. */
export const sharedDeclarations = (folder: string) => (
  { file: `${folder}/dual-codemod.probes.d.ts`, text: declarations }
)

const typeFor = ({ arity, isType, name }: Reference, filler: string): string => {
  if (!isType) return `typeof ${name}`
  return arity > 0 ? `${name}<${Array(arity).fill(filler).join(", ")}>` : name
}

/** The properties that the bodies use, as a union. `pipe` is left out, since all types can be reached through it. */
const keysOf = (calls: ReadonlyArray<Call>): string => {
  const keys = [...new Set(calls.flatMap(({ body }) => [...body.properties]))].filter((key) => key !== "pipe")
  return keys.map((key) => `"${key}"`).join(" | ") || "never"
}

const [notNever, unmetConstraint] = [2345, 2344]

function* ifUnresolved(call: Call, reference: Reference): Inquiry<Reference | undefined> {
  const type = `${deep}<${typeFor(reference, "any")}, ${keysOf([call])}>`
  const { isResolved, result } = yield* all({
    // A name that the top level cannot see may still be in scope at the call, as from another part of a namespace.
    isResolved: query("isResolved", call.file, characterAt(reference.position)),
    result: probe({ ...call, isTopLevel: true }, [`(value: ${type}) => ((_: never) => {})(`, { test: "value" }, ")"])
  })
  if (!isResolved) return reference
  return result?.[0]?.[0]?.code === notNever ? { ...reference, isDeep: true } : undefined
}

/** Whether only the first type argument has the name, as it has the old name of a site that was renamed by hand. */
const isLeftOver = ({ declaration, typeArguments }: Call, { from, name }: Reference): boolean => {
  const hasIt = (type: Type | undefined) => !!type && namesIn(type).includes(name.split(".")[0]!)
  return !from && !!declaration.name && hasIt(typeArguments?.dataLast.type) &&
    ![declaration.name, declaration.type?.type, typeArguments?.dataFirst.type].some(hasIt)
}

/** For each of the calls of one module, the first name that it rests on and that does not resolve. */
export function* findUnresolved(calls: Arr.NonEmptyReadonlyArray<Call>): Inquiry<Array<[Span, Reference | undefined]>> {
  const references = [...new Set(calls.flatMap((call) => call.references))]
  const tests = references.map((each) => ({
    test: `$never(null! as ${deep}OrAny<${typeFor(each, "unknown")}, $Keys>);\n`
  }))
  const result = yield* probe({ ...calls[0], isTopLevel: true }, [
    `($never: (_: never) => void) => { type $Keys = ${keysOf(calls)};\n`,
    ...tests,
    "}"
  ])
  const suspects = new Set(
    references.filter((_, index) => result?.[index]?.some(({ code }) => code !== unmetConstraint) ?? true)
  )
  return yield* all(calls.map(function*(call): Inquiry<[Span, Reference | undefined]> {
    const own = call.references.filter((each) => suspects.has(each) && !isLeftOver(call, each))
    const found = (yield* all(own.map((each) => ifUnresolved(call, each)))).filter((each) => each !== undefined)
    return [call.span, found.find(({ isDeep }) => !isDeep) ?? found[0]]
  }))
}
