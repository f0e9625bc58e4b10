import * as Arr from "effect/Array"
import { all, type Anchor, filter, type Inquiry, known, probeFor } from "../probe/inquiry.ts"
import { printedSignatures } from "../probe/printed.ts"
import { isAssignable, typeOf } from "../probe/probes.ts"
import { annotatedSignature, writtenTypes } from "../sites/annotations.ts"
import type { Call, Site } from "../sites/site.ts"
import { type Difference, mapMeeting } from "../types/difference.ts"
import { fingerprint, isSameType, typeFingerprint } from "../types/fingerprint.ts"
import { namesIn, probeOnlyPrefix, substitute } from "../types/names.ts"
import { functionType, mapTypes, printSignature, type Signature, typesOf } from "../types/signature.ts"
import {
  childrenOf,
  countAny,
  type Kind,
  mapChildren,
  membersOf,
  named,
  nodesOf,
  someNode,
  type Type,
  unionOf
} from "../types/type.ts"

// The checker prints `type Lamp = typeof Lamp.Type` as all the fields of a lamp. What is written has the names instead.

const printed = function*(at: Anchor, type: string, scope = ""): Inquiry<Array<Signature>> {
  return printedSignatures(yield* probeFor("type", at, scope, `null! as ${type}`))
}

const structures: ReadonlySet<Kind> = new Set(["object", "mapped", "intersection", "tuple", "import"])

/** Whether the checker has spelled out something that may have a name. */
const isStructure = (type: Type): boolean => {
  if (someNode(type, ({ span }) => !!span)) return false
  return structures.has(type.kind) || membersOf(type).filter(({ kind }) => kind !== "keyword").length > 1
}

const references: ReadonlySet<Kind> = new Set(["name", "qualified", "reference", "query", "indexed"])

/** The types that the author has written at a site, apart from overloads that are spelled out. */
export const writtenAt = ({ body: { code }, declaration: { type } }: Call): Array<Type> => [
  ...type && !type.signatures ? [type.type] : [],
  ...code ? writtenTypes(code.literal) : []
]

interface Abbreviation {
  readonly name: Type
  readonly meaning: Type
}

/** Those of the names that the checker spells out. Where two stand for one structure, there is no telling which is meant. */
function* abbreviationsAmong(at: Anchor, names: ReadonlyArray<Type>): Inquiry<Array<Abbreviation>> {
  const distinct = Arr.dedupeWith(names, (a, b) => a.text === b.text)
  // The checker would print an annotation as it is written, but not one that it has inferred.
  const listed = (item: (name: Type, index: number) => string) => distinct.map(item).join(", ")
  const inferring = `[${listed(({ text }) => text)}] extends [${listed((_, index) => `infer $${index}`)}]`
  const taking = `(${listed((_, index) => `_${index}: $${index}`)}) => void`
  const [signature] = distinct.length > 0 ? yield* printed(at, `(${inferring} ? ${taking} : never)`) : []
  const found = Arr.zipWith(distinct, signature?.parameters ?? [], (name, { type }) => ({ name, meaning: type }))
    .filter(({ meaning, name }) => someNode(meaning, isStructure) && !isSameType(meaning, name))
  return Object.values(Arr.groupBy(found, ({ meaning }) => typeFingerprint(meaning)))
    .flatMap(([only, other]) => other ? [] : only)
}

const abbreviated = (type: Type, abbreviations: ReadonlyArray<Abbreviation>): Type => {
  if (type.span) return type
  const whole = abbreviations.find(({ meaning }) => isSameType(meaning, type))
  if (whole) return whole.name
  // `"on" | "off" | undefined` is `State | undefined`.
  const members = type.kind === "union" ? membersOf(type) : []
  const isIn = (union: Type) => (member: Type) => membersOf(union).some((each) => isSameType(each, member))
  const part = members.length > 2 &&
    abbreviations.find(({ meaning }) => meaning.kind === "union" && membersOf(meaning).every(isIn(type)))
  if (!part) return mapChildren(type, (child) => abbreviated(child, abbreviations))
  const rest = members.filter((each) => !isIn(part.meaning)(each))
  return unionOf([part.name, ...rest.map((each) => abbreviated(each, abbreviations))])
}

export type InFile = Anchor & Pick<Call, "origins">

/**
 * Gives a way to put a name for each structure in the `types` that has one: among the `written` types, or else in the
 * file. The type parameters of `scope` hide names.
 */
function* namer(
  at: InFile,
  scope: Signature,
  types: ReadonlyArray<Type>,
  written: ReadonlyArray<Type>
): Inquiry<((type: Type) => Type) | undefined> {
  if (!types.some((type) => someNode(type, isStructure))) return undefined
  const isHidden = (name: Type) => scope.typeParameters.some((each) => namesIn(name).includes(each.name))
  const nearby = written.flatMap((type) => nodesOf(type)).filter(({ kind }) => references.has(kind))
  const inFile = [...at.origins].flatMap(([name, { mayBeAlias }]) => mayBeAlias ? named(name) : [])
  const among = (names: ReadonlyArray<Type>) => abbreviationsAmong(at, names.filter((each) => !isHidden(each)))
  const abbreviations = (yield* all([nearby, inFile].map(among))).flat()
  return (type) => abbreviated(type, abbreviations)
}

export function* withNames(at: InFile, signature: Signature, written: ReadonlyArray<Type>): Inquiry<Signature> {
  const name = yield* namer(at, signature, [functionType(signature)], written)
  return name ? { ...mapTypes(signature, name), standIn: signature.standIn } : signature
}

/** For differences that are going to be reported, or written by a fix. */
export function* differencesWithNames(
  at: InFile,
  overload: Signature,
  differences: ReadonlyArray<Difference>
): Inquiry<ReadonlyArray<Difference>> {
  const types = differences.flatMap((each) => [each, ...each.around]).flatMap((each) => [each.given, each.expected])
  const name = yield* namer(at, overload, types, typesOf(overload))
  if (!name) return differences
  return differences.map((each) => ({
    ...each,
    ...mapMeeting(each, name),
    around: each.around.map((outer) => mapMeeting(outer, name))
  }))
}

/** For `Setter<Lamp, number>`: the overload at `index` of `Setter`, with those type arguments as they are written. */
function* fromAlias(site: Site, index: number): Inquiry<Signature | undefined> {
  const declared = site.declaration.type?.type
  const [alias, ...typeArguments] = declared?.kind === "reference" ? childrenOf(declared) : []
  if (!alias) return undefined
  const blanks = typeArguments.map((_, place) => `${probeOnlyPrefix}${place}`)
  const open = yield* printed(site, `${alias.text}<${blanks.join(", ")}>`, `<${blanks.join(", ")},>() => `)
  return open[index] && mapTypes(open[index], (type) => substitute(type, (name) => typeArguments[blanks.indexOf(name)]))
}

/** A signature that is to be written at the site, as its author would spell it. */
export function* inAuthorsWords(site: Site, signature: Signature): Inquiry<Signature> {
  const { literal } = site.body
  const isSame = (other: Signature) => fingerprint(other) === fingerprint(signature)
  const index = site.overloads.inOrder?.findIndex((each) => !each.node?.span && isSame(each)) ?? -1
  if (index < 0) return yield* withNames(site, signature, writtenAt(site))

  const spellings = yield* all([fromAlias(site, index), known(literal?.result && annotatedSignature(literal))])
  const [written] = yield* filter(spellings.filter((each) => each !== undefined), function*(each) {
    // The checker has its own order for the members of a union, but the names of the declared parameters.
    if (isSame(each)) return each.parameters.every(({ name }, place) => name === signature.parameters[place]!.name)
    if (countAny(functionType(each)) > countAny(functionType(signature))) return false
    const [ours, theirs] = [printSignature(each), typeOf(signature)]
    return (yield* all([isAssignable(site, ours, theirs), isAssignable(site, theirs, ours)])).every(Boolean)
  })
  return yield* withNames(site, { ...written ?? signature, standIn: signature.standIn }, writtenAt(site))
}
