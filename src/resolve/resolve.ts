import * as Arr from "effect/Array"
import type { Answers } from "../compiler/queries.ts"
import type { Dispatch } from "../dispatch/code/dispatch.ts"
import { readImportedPredicate } from "../dispatch/code/read.ts"
import type { ModuleGraph } from "../modules/graph.ts"
import { all, type Inquiry, known, query } from "../probe/inquiry.ts"
import { printedSignatures } from "../probe/printed.ts"
import { classify } from "../sites/overloads.ts"
import type { Call, Overloads, Site, WrittenType } from "../sites/site.ts"
import { characterAt } from "../text/edit.ts"
import { oncePer } from "../text/remembering.ts"
import { isSameType } from "../types/fingerprint.ts"
import { parseSignature } from "../types/read.ts"
import type { Parameter, Signature } from "../types/signature.ts"
import { curry } from "../types/styles.ts"
import { applied, hasToken, isAny, isKeyword, nodesOf, someNode, type Type } from "../types/type.ts"
import { withNames, writtenAt } from "./authors-words.ts"
import { bodyWithMeanings, withMeanings } from "./meanings.ts"
import { ownSignature } from "./own-signature.ts"
import { findUnresolved } from "./unresolved.ts"
import { readWritten } from "./written-signatures.ts"

// Turns a call into a site, by asking the compiler only what syntax could not tell.

const mayDispatch = ({ name, type }: Parameter): boolean =>
  [name, ...nodesOf(type).flatMap(({ parts, text }) => parts.length === 0 ? text : [])].some((word) =>
    ["number", "length", "boolean", "iarguments", "arity"].some((hint) => word.toLowerCase().includes(hint))
  )

/** `<DataLast, DataFirst>(arity, body: DataFirst)`, from Effect or from a library's own copy. */
const hasShapeOfDual = oncePer(({ signatures }: Answers["callee"]): boolean =>
  signatures.map(parseSignature).some((signature) => {
    const [dataLast, dataFirst, ...others] = signature?.typeParameters ?? []
    const [dispatch, body] = signature?.parameters ?? []
    return dataLast && dataFirst && dispatch && body?.type.text === dataFirst.name &&
      others.every(({ declaration }) => hasToken(declaration, "=")) && mayDispatch(dispatch)
  })
)

const isDual = (call: Call, callee: Answers["callee"]): boolean =>
  (call.callee.name === "dual" || callee.declaredAs?.toLowerCase() === "dual") && hasShapeOfDual(callee)

/**
 * Lets probes refer to each overload through the declared `name`. Inference would erase type parameters and predicates.
 */
const withStandIns = (signatures: ReadonlyArray<Signature>, name: string): Array<Signature> => {
  const pattern = signatures.map((_, index) => `(...a: infer $P${index}): infer $R${index}`).join("; ")
  return signatures.map((signature, index) =>
    signature.typeParameters.length > 0 || signature.thisType ||
      someNode(signature.result, ({ kind }) => kind === "predicate")
      ? signature
      : { ...signature, standIn: `((${name}) extends { ${pattern} } ? (...a: $P${index}) => $R${index} : never)` }
  )
}

/** What `dual` infers for a type argument that nothing constrains. */
const isVacuous = ({ parameters: [only, other], result }: Signature): boolean =>
  !!only?.rest && !other && isKeyword(result, "any") && ["any[]", "Array<any>", "any"].includes(only.type.text)

function* declaredType(call: Call): Inquiry<{ name: Type | undefined; signatures: ReadonlyArray<Signature> }> {
  const { annotateAt, name, type } = call.declaration
  if (annotateAt !== undefined) return { name, signatures: [] }
  const context = type ? undefined : yield* query("context", call.file, call.span)
  const { isNullable, signatures } = context
    ? { isNullable: context.isNullable, signatures: yield* withMeanings(call, printedSignatures(context)) }
    : yield* readWritten(call, type!)
  if (signatures.some(isVacuous)) return { name, signatures: [] }
  const present = name && isNullable ? applied("NonNullable", [name]) : name
  return {
    name: present,
    signatures: present && !type?.signatures ? withStandIns(signatures, present.text) : signatures
  }
}

function* typeArgument(call: Call, type: WrittenType | undefined): Inquiry<ReadonlyArray<Signature>> {
  const signatures = !type ? [] : type.signatures ?? printedSignatures(yield* query("type", call.file, type))
  return yield* withMeanings(call, signatures)
}

/** An arity or a guard that is named here but written in another file. */
function* resolveDispatch({ dispatch, file }: Call, graph: ModuleGraph): Inquiry<Dispatch> {
  const { name } = dispatch
  if (dispatch.arity !== undefined || dispatch.predicate || !name) return dispatch
  const type = yield* query("type", file, name)
  if (type.text && Number.isInteger(Number(type.text))) return { ...dispatch, arity: Number(type.text) }
  const isGuard = printedSignatures(type).some(({ result }) =>
    result.kind === "predicate" && !hasToken(result, "asserts")
  )
  if (isGuard) {
    return { ...dispatch, predicate: { kind: "guard", operand: "args", code: [`${name.text}(`, ")"], tag: undefined } }
  }
  const definition = yield* query("definition", file, characterAt(name.end - 1))
  return { ...dispatch, predicate: definition && readImportedPredicate(graph, definition) }
}

/** The signatures of a body that is no function literal. With only type arguments, `tsc` checks it already. */
function* signaturesOfBody({ body, declaration, file, typeArguments }: Call): Inquiry<Site["bodySignatures"]> {
  if (body.literal || body.wrapsBareFunction || typeArguments && !declaration.type) return undefined
  const type = yield* query("type", file, body)
  return type.text === undefined || type.text === "any" ? printedSignatures(type) : undefined
}

const noOverloads: Overloads = { dataFirst: [], dataLast: [], either: [], written: [] }

function* impliedOverloads(site: Omit<Site, "overloads" | "isDeclared">): Inquiry<Overloads> {
  const inferred = site.declaration.reach === "site" ? undefined : yield* ownSignature(site)
  const own = inferred && (yield* withNames(site, inferred, writtenAt(site)))
  const last = own && curry(own)
  const dataFirst = own ? [own] : []
  const dataLast = last ? [last] : []
  return { dataFirst, dataLast, either: [], written: [...dataLast, ...dataFirst] }
}

/** Whether the type is `any`, and not because a name in it does not resolve. */
function* isPlainAny({ file }: Call, written: WrittenType): Inquiry<boolean> {
  if (isAny(written.type)) return true
  if (written.signatures || !["name", "qualified"].includes(written.type.kind)) return false
  return (yield* query("type", file, written)).text === "any" &&
    (yield* query("isResolved", file, characterAt(written.end - 1)))
}

/** `dual<any, any>` and `dual<typeof f, any>` say no more than `dual`. */
function* saysNothing(call: Call): Inquiry<boolean> {
  const { declaration: { name, type }, typeArguments } = call
  if (!typeArguments || typeArguments.hasExtras || !(yield* isPlainAny(call, typeArguments.dataFirst))) return false
  return !!type && !!name && isSameType(typeArguments.dataLast.type, name) ||
    (yield* isPlainAny(call, typeArguments.dataLast))
}

/** Gives nothing for a look-alike. A `dual` whose import fails is a site, so that the report can say so. */
export function* resolveSite(call: Call, graph: ModuleGraph): Inquiry<Site | undefined> {
  if (yield* saysNothing(call)) {
    const site = yield* resolveSite({ ...call, typeArguments: undefined }, graph)
    return site && { ...site, hasEmptyTypeArguments: true }
  }
  const { callee, file, typeArguments } = call
  const { body, bodySignatures, called, dataLast, declared, dispatch, impl, isResolved } = yield* all({
    called: query("callee", file, characterAt(callee.namePosition)),
    isResolved: query("isResolved", file, characterAt(callee.namePosition)),
    declared: declaredType(call),
    dataLast: call.declaration.type ? known([]) : typeArgument(call, typeArguments?.dataLast),
    impl: typeArgument(call, typeArguments?.dataFirst),
    dispatch: resolveDispatch(call, graph),
    body: bodyWithMeanings(call),
    bodySignatures: signaturesOfBody(call)
  })
  const site = {
    ...call,
    graph,
    body,
    dispatch,
    declaredName: declared.name,
    impl,
    bodySignatures,
    unresolved: undefined
  }
  if (!isResolved && callee.from && callee.isDualByName) {
    const reference = { name: callee.name, isType: false, arity: 0, position: callee.namePosition, from: callee.from }
    return { ...site, overloads: noOverloads, isDeclared: false, unresolved: reference }
  }
  if (!isDual(call, called)) return undefined

  const signatures = declared.signatures.length > 0
    ? declared.signatures
    : [...dataLast, ...impl].filter((each) => !isVacuous(each))
  return signatures.length > 0 || typeArguments
    ? { ...site, overloads: classify(signatures, site), isDeclared: true }
    : { ...site, overloads: yield* impliedOverloads(site), isDeclared: false }
}

/** The sites among the calls, each with the first name that it rests on and that does not resolve. */
export function* resolveSites(calls: ReadonlyArray<Call>, graph: ModuleGraph): Inquiry<Array<Site>> {
  const { found, sites } = yield* all({
    sites: all(calls.map((call) => resolveSite(call, graph))),
    found: all(Object.values(Arr.groupBy(calls, ({ file }) => file)).map(findUnresolved))
  })
  const unresolved = new Map(found.flat())
  return sites.filter((site) => site !== undefined).map((site) => ({
    ...site,
    unresolved: site.unresolved ?? unresolved.get(site.span)
  }))
}
