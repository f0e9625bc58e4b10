import { dataLastFor, type Sharing, sharingsOf } from "../derive/data-last.ts"
import { dispatchFor } from "../derive/dispatch.ts"
import type { Need } from "../dispatch/guard-search.ts"
import { all, type Anchor, filter, type Inquiry, known, probe, probeFor, some } from "../probe/inquiry.ts"
import { printedSignatures } from "../probe/printed.ts"
import { calleeOf, callerOf, definitionOf, inScopeOf, isAssignable } from "../probe/probes.ts"
import { withNames } from "../resolve/authors-words.ts"
import { annotatedSignature, writtenTypes } from "../sites/annotations.ts"
import type { Call, Site } from "../sites/site.ts"
import { letsWrongKeysPass } from "../types/keys-first.ts"
import { isWritable } from "../types/names.ts"
import { fewestArguments, functionType, mostArguments, printSignature, type Signature } from "../types/signature.ts"
import { curry, type DataLast } from "../types/styles.ts"
import {
  applied,
  childrenOf,
  countAny,
  hasToken,
  headOf,
  isKeyword,
  mapTree,
  type Type,
  unparenthesized
} from "../types/type.ts"
import type { PlainFunction } from "./functions.ts"
import { makesFunction } from "./known-callees.ts"

// Works out the overloads and the dispatch of a plain function.

export interface Plan {
  readonly dataFirst: ReadonlyArray<Signature>
  readonly dataLast: ReadonlyArray<DataLast>
  /** The first argument of `dual`. */
  readonly dispatch: string
  /** What that has to import. */
  readonly needs: ReadonlyArray<Need>
  /** For each overload, what has become of its type parameters. */
  readonly sharings: ReadonlyArray<ReadonlyArray<Sharing>>
}

/** As Effect's authors write it: `Array<A>` unless the file prefers `A[]`, and `Effect<A>` for `Effect<A, never, never>`. */
const tidied = (type: Type, text: string): Type => {
  const prefersBrackets = text.split(/[\w>)]\[\]/).length > text.split("Array<").length
  return mapTree(type, (node) => {
    const [head, ...rest] = childrenOf(node)
    if (node.kind === "array" && !prefersBrackets) return applied("Array", [unparenthesized(head!)])
    if (node.kind === "operator" && hasToken(node, "readonly") && head!.text.startsWith("Array<")) {
      return applied("ReadonlyArray", childrenOf(head!).slice(1))
    }
    const needed = Math.max(1, rest.findLastIndex((each) => !isKeyword(each, "never")) + 1)
    return node.kind === "reference" && needed < rest.length ? applied(head!.text, rest.slice(0, needed)) : node
  })
}

/** The signature of a function without overloads, or why it cannot be written down. */
function* signatureOf(
  at: Anchor & Pick<Call, "origins">,
  { literal, name, text, wrapper }: PlainFunction
): Inquiry<Signature | string> {
  const isWrapped = !!wrapper
  const isAnnotated = literal.result && !isWrapped && literal.parameters.every(({ annotation }) => annotation)
  if (isAnnotated) return annotatedSignature(literal)
  const [inferred] = printedSignatures(yield* probeFor("type", at, "", name))
  if (!inferred) return "its type is not known"
  const raw = annotatedSignature(isWrapped ? { ...literal, result: undefined } : literal, inferred)
  if (countAny(functionType(raw)) > writtenTypes(literal).reduce((sum, each) => sum + countAny(each), 0)) {
    return "its inferred type has an `any`. Annotate it"
  }
  const worded = yield* withNames(at, raw, writtenTypes(literal))
  const candidates = raw.result === literal.result?.type
    ? [worded, raw]
    : [{ ...worded, result: tidied(worded.result, text) }, worded, raw]
  const [same] = yield* filter(candidates, function*(each) {
    const own = `typeof ${name}`
    const written = printSignature(each)
    return (yield* all([isAssignable(at, own, written), isAssignable(at, written, own)])).every(Boolean)
  })
  return same && isWritable(functionType(same), printSignature(same))
    ? same
    : "its inferred type cannot be written here. Annotate it"
}

/** A call with as many arguments as both styles take. */
const ambiguity = (name: string, dataFirst: ReadonlyArray<Signature>): string => {
  const count = Math.min(...dataFirst.map(fewestArguments))
  const longest = dataFirst.toSorted((a, b) => mostArguments(b) - mostArguments(a))[0]!
  const names = longest.parameters.map((each) => each.name)
  const [first, last] = [names.slice(0, count), names.slice(1, count + 1)].map((list) => `${name}(${list.join(", ")})`)
  return `no test of the arguments tells \`${first}\` from \`${last}(${names[0]})\``
}

const obstacleIn = ({ parameters: [self], result }: Signature): string | undefined => {
  if (!self || self.optional || self.rest) return "it can be called without the data"
  if (result.kind !== "predicate") return undefined
  if (hasToken(result, "asserts")) return "it is an assertion, which a data-last call cannot make"
  return childrenOf(result)[0]!.text === self.name ? undefined : "its type guard is not about the data"
}

/** A last parameter whose type has `void` in it may be left out, although it has no `?`. */
function* hasVoidParameter(at: Anchor, signature: Signature): Inquiry<boolean> {
  const fewest = fewestArguments(signature)
  const { args, head } = callerOf(signature)
  const call = `${calleeOf(signature)}(${args.slice(0, fewest - 1).join(", ")})`
  return (yield* probe(at, [`${head} => `, { test: call }]))?.[0]?.length === 0
}

/** `(from, to) => (self) => …`. In `(self: Predicate<A>, that) => Predicate<A>`, the function is the data instead. */
function* isPipeable(at: Anchor, signature: Signature): Inquiry<boolean> {
  const { parameters: [self], result } = signature
  if (result.kind === "keyword" || result.kind === "predicate" || headOf(result).text === headOf(self!.type).text) {
    return false
  }
  const [returned] = printedSignatures(yield* probeFor("type", at, inScopeOf(signature), `null! as (${result.text})`))
  return !!returned && returned.parameters.length > 0 && fewestArguments(returned) === 1
}

/** Whether some data-first call fits a data-last overload too. As those come first, it would get the type of a function. */
function* fitsDataLast(at: Anchor, first: Signature, dataLast: ReadonlyArray<DataLast>): Inquiry<boolean> {
  const { args, head } = callerOf(first)
  const lists = args.map((_, index) => args.slice(0, index + 1)).slice(fewestArguments(first) - 1)
  const tests = dataLast.flatMap((last) => lists.map((list) => ({ test: `${calleeOf(last)}(${list.join(", ")});\n` })))
  const errors = yield* probe(at, [`${head} => {`, ...tests, "}"])
  return !errors || errors.some(({ length }) => length === 0)
}

export interface PlanOptions {
  /** Whether the user has asked for this very function. */
  readonly isNamed: boolean
  readonly mayImport: (need: Need) => boolean
}

/** `at` is at the top level of the function's file. Gives the reason if there is no plan. */
export function* plan(
  at: Anchor & Pick<Site, "origins" | "graph">,
  plain: PlainFunction,
  { isNamed, mayImport }: PlanOptions
): Inquiry<Plan | string> {
  const { declared, text, wrapper } = plain
  if (wrapper && !makesFunction(yield* definitionOf(at, wrapper))) return `\`${wrapper}\` is not that of Effect`
  const own = declared.length > 0 ? undefined : yield* signatureOf(at, plain)
  if (typeof own === "string") return own
  const dataFirst = own ? [own] : declared.map(({ signature }) => signature)
  const takesDataLast = ({ curried, parameters }: Signature) =>
    dataFirst.some((other) => curried && other.parameters.length === parameters.length + 1 && !other.curried)
  if (dataFirst.some(takesDataLast)) return "it has both styles already"
  const obstacle = dataFirst.map(obstacleIn).find(Boolean)
  if (obstacle) return obstacle
  if (!dataFirst.every(curry)) return "the type of a parameter refers to the data, which comes later in a pipe"

  if (dataFirst.some(letsWrongKeysPass)) return "in a pipe, it would take a key that the data does not have"
  const { sharings, hasVoid, pipeable } = yield* all({
    hasVoid: some(dataFirst, (each) => hasVoidParameter(at, each)),
    pipeable: isNamed ? known(false) : some(dataFirst, (each) => isPipeable(at, each)),
    sharings: all(dataFirst.map((each) => sharingsOf(at, each)))
  })
  if (hasVoid) return "a `void` parameter lets a call have too few arguments"
  if (pipeable) {
    return "it returns a function of one argument, and so fits a pipe already. Name it with --line to convert it"
  }
  const dataLast = dataFirst.map((each, index) => dataLastFor(each, sharings[index]!)!)

  const overloads = { dataFirst, dataLast, either: [], written: [...dataLast, ...dataFirst] }
  const dispatch = yield* dispatchFor({ ...at, text, overloads }, mayImport)
  const isTakenByTypes = !!dispatch?.predicate && (yield* some(dataFirst, (each) => fitsDataLast(at, each, dataLast)))
  return dispatch && !isTakenByTypes
    ? { dataFirst, dataLast, sharings, dispatch: dispatch.code, needs: dispatch.needs }
    : ambiguity(plain.name, dataFirst)
}
