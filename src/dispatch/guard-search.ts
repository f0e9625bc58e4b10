import * as Arr from "effect/Array"
import { ts } from "ts-morph"
import { all, type Anchor, filter, type Inquiry, probeFor } from "../probe/inquiry.ts"
import { definitionOf } from "../probe/probes.ts"
import { relate } from "../probe/relate.ts"
import type { Site } from "../sites/site.ts"
import { parsePlain } from "../syntax/parse.ts"
import { lookUp, moduleOf, topLevelBindings } from "../syntax/scope.ts"
import { forEachDescendant } from "../syntax/traverse.ts"
import { untilChanged } from "../text/remembering.ts"
import { namesIn } from "../types/names.ts"
import { parseType } from "../types/read.ts"
import { membersOf, type Type } from "../types/type.ts"
import { libraryOf, packageOf } from "../workspace/packages.ts"
import { demandsOf, isOutOfSight } from "./code/guards.ts"
import { isBranded, type ValueKind } from "./value-kinds.ts"

// Finds, by their types, the guards that are true for every value of an object type.

/** A value that the file does not import as one yet. */
export interface Need {
  readonly name: string
  readonly specifier: string
}

export interface FoundGuard {
  /** The code before and after the argument. */
  readonly code: readonly [string, string]
  readonly need: Need | undefined
  /** A kind of value that may have the type, and that it is false for. */
  readonly refuses: ValueKind | undefined
}

export type InFile = Anchor & Pick<Site, "text" | "graph">

/** Where guards may be: among the members of a value. */
interface Source {
  readonly type: string
  readonly nameOf: (member: string) => string
  readonly needOf: (member: string) => Need | undefined
}

const needFor = (tree: ts.SourceFile, name: string): Need | undefined => {
  const [declaration] = lookUp(name, tree, "value")
  return declaration && ts.isTypeOnlyImportDeclaration(declaration)
    ? { name, specifier: moduleOf(declaration)! }
    : undefined
}

/** The names in a type, and those in the file's own aliases and interfaces that it names. */
const namesBehind = (tree: ts.SourceFile, type: Type): Array<string> => {
  const names = new Set(namesIn(type))
  for (const name of names) {
    for (const declaration of lookUp(name, tree, "type")) {
      const parts = ts.isTypeAliasDeclaration(declaration)
        ? [declaration.type]
        : ts.isInterfaceDeclaration(declaration)
        ? declaration.heritageClauses ?? []
        : []
      for (const part of parts) forEachDescendant(part, (node) => void (ts.isIdentifier(node) && names.add(node.text)))
    }
  }
  return [...names].filter((name) => lookUp(name, tree, "value").length > 0)
}

/** Effect's guard for an `Iterable`, which no type leads to. */
const iterableSource = (tree: ts.SourceFile, values: ReadonlyArray<string>): Array<Source> => {
  const specifier = "effect/Predicate"
  const moduleOfValue = (name: string) => moduleOf(lookUp(name, tree, "value")[0]!)
  const fromEffect = values.filter((name) => packageOf(moduleOfValue(name) ?? "") === "effect")
  const namespace = fromEffect.find((name) =>
    name === "Predicate" || moduleOfValue(name) === specifier && lookUp(name, tree, "value").some(ts.isNamespaceImport)
  )
  const only = (owner: string) => `{ isIterable: typeof ${owner}.isIterable }`
  if (namespace) {
    return [{ type: only(namespace), nameOf: (name) => `${namespace}.${name}`, needOf: () => needFor(tree, namespace) }]
  }
  return fromEffect.length > 0
    ? [{ type: only(`import("${specifier}")`), nameOf: (name) => name, needOf: (name) => ({ name, specifier }) }]
    : []
}

/** The file itself, each namespace or class that the type names or that is of the project, and each module that the type takes a name from. */
const sourcesFor = (tree: ts.SourceFile, type: Type): Array<Source> => {
  const values = [...topLevelBindings(tree).keys()].filter((name) => lookUp(name, tree, "value").length > 0)
  const names = namesBehind(tree, type)
  const isOwnModule = (name: string) =>
    lookUp(name, tree, "value").some((each) => ts.isNamespaceImport(each) && moduleOf(each)!.startsWith("."))
  const specifiers = names.flatMap((name) => lookUp(name, tree, "value").filter(ts.isImportSpecifier))
    .map((each) => moduleOf(each)!)
  return [
    {
      type: `{ ${values.map((name) => `${name}: typeof ${name}`).join(", ")} }`,
      nameOf: (member) => member,
      needOf: (member) => needFor(tree, member)
    },
    ...Arr.union(names, values.filter((name) => isOwnModule(name) && !needFor(tree, name))).map((name): Source => ({
      type: `typeof ${name}`,
      nameOf: (member) => `${name}.${member}`,
      needOf: () => needFor(tree, name)
    })),
    ...Arr.dedupe(specifiers).map((specifier): Source => ({
      type: `typeof import(${JSON.stringify(specifier)})`,
      nameOf: (member) => member,
      needOf: (name) => ({ name, specifier })
    })),
    ...iterableSource(tree, values)
  ]
}

/** The members of a source that take any value, and narrow it to `given` or a supertype. */
function* guardsAmong(at: Anchor, source: Source, given: string): Inquiry<Array<string>> {
  const { text = "" } = yield* probeFor(
    "type",
    at,
    `() => { type _All = ${source.type}; return `,
    // An import may turn out to be only a type. Outside a tuple, its `typeof` would make the whole an `any`.
    "null! as keyof { [_Key in keyof _All as [_All[_Key]] extends [(u: unknown) => u is infer _Guarded] " +
      `? unknown extends _Guarded ? never : [${given}] extends [_Guarded] ? _Key : never : never]: 0 } & string`,
    " }"
  )
  const names = parseType(text)
  return (names ? membersOf(names) : []).filter(({ kind }) => kind === "literal").map((each) => each.text.slice(1, -1))
}

/** Holds unless the type has a private member. Only then is each of its values an instance of its class. */
const isStructural = (given: string) => [`globalThis.Pick<${given}, keyof (${given})>`, given] as const

/** The guard, if its code is true for each object of the type, as its signature promises. */
function* ifTrue(at: InFile, name: string, need: Need | undefined, given: string): Inquiry<Array<FoundGuard>> {
  const opening = need?.name === name ? `(null! as typeof import(${JSON.stringify(need.specifier)})).` : ""
  const declared = yield* definitionOf(at, name, opening)
  if (!declared) return []
  const code = [`${name}(`, ")"] as const
  // It asks for no more than its type says. In older releases, it is false for a string.
  if (declared.name === "isIterable" && libraryOf(declared.file) === "effect") {
    return [{ code, need, refuses: "string" }]
  }
  const isHere = declared.file.toLowerCase() === at.file.toLowerCase()
  const demands = isOutOfSight(declared.file)
    ? "library"
    : isHere
    ? demandsOf(at.graph, at.file, name)
    : demandsOf(at.graph, declared.file, declared.name)
  if (!demands) return []
  const { passedKeys = [], properties = new Map<string, Array<string>>() } = demands === "library" ? {} : demands
  const shape = Array.from(
    properties,
    ([key, literals]) => `${JSON.stringify(key)}: ${literals.join(" | ") || "unknown"}`
  )
  const keys = passedKeys.map((key) => JSON.stringify(key)).join(" | ") || "never"
  const is = yield* relate(at, `type _Given = ${given}; {`, {
    structural: isStructural("_Given"),
    branded: isBranded("_Given"),
    shaped: ["_Given", `{ ${shape.join(", ")} }`],
    withPassedKeys: ["_Given", `{ [_ in (${keys}) & keyof _Given]: unknown }`]
  })
  if (!is) return []
  const isNominal = is.branded || !is.structural
  // A spread copy has the type of a class without private members, and is no instance of it.
  const asksOnlyForType = demands !== "library" && !(demands.instance && is.structural) &&
    (isNominal || !demands.asksLibrary)
  const holds = demands === "library" ? isNominal : is.shaped && is.withPassedKeys && asksOnlyForType
  const refuses = demands !== "library" && demands.refusesFunctions ? "function" : undefined
  return holds ? [{ code, need, refuses }] : []
}

const lastTree = untilChanged((_: string, [file, text]: [string, string]) => parsePlain(file, text, true))

/** The guards for `type`, which is `given` once its type parameters are filled in. Those that need no import come first. */
export function* guardsFor(at: InFile, type: Type, given: string): Inquiry<Array<FoundGuard>> {
  // One key for all files, so that only the last tree is kept.
  const tree = lastTree("", [at.file, at.text])
  const found = yield* all(
    sourcesFor(tree, type).map(function*(source) {
      const guards = (yield* guardsAmong(at, source, given))
        .map((member) => ({ name: source.nameOf(member), need: source.needOf(member) }))
        // A new import cannot have a name that is taken.
        .filter(({ name, need }) => need?.name !== name || needFor(tree, name) || !topLevelBindings(tree).has(name))
      return (yield* all(guards.map(({ name, need }) => ifTrue(at, name, need, given)))).flat()
    })
  )
  const classes = yield* filter(namesIn(type).slice(0, 1), function*(name) {
    const is = yield* relate(at, `type _Given = ${given}; {`, {
      structural: isStructural("_Given"),
      ofClass: ["_Given", `typeof ${name} extends { prototype: infer _Instance } ? _Instance : never`]
    })
    return is?.ofClass && !is.structural
  })
  return [
    ...found.flat(),
    ...classes.map((name): FoundGuard => ({
      code: ["", ` instanceof ${name}`],
      need: needFor(tree, name),
      refuses: undefined
    }))
  ].sort((a, b) => Number(!!a.need) - Number(!!b.need))
}
