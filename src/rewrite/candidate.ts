import type { Annotation, Call, FunctionLiteral, Site } from "../sites/site.ts"
import type { Edit } from "../text/edit.ts"
import { isWritable, namesIn } from "../types/names.ts"
import { functionType, mostArguments, printSignature, type Signature } from "../types/signature.ts"
import { countAny, type Type } from "../types/type.ts"
import { coversAnnotations } from "./lint-cover.ts"

/** One way to rewrite a site. */
export interface Candidate {
  readonly impl: Signature
  /** A name to write for `Impl`, in place of the signature. */
  readonly implName?: string
  /** The annotation for a const that has none, in place of overloads of its own. */
  readonly publicType?: string
  /**
   * What becomes of the body's annotations. `result-only` drops all but that of the result. Where they cannot be dropped,
   * `trimmed` takes those that can go alone.
   */
  readonly annotations: "result-only" | "dropped" | "trimmed" | "without-any" | "kept"
}

export const candidateKey = ({ annotations, impl, implName, publicType }: Candidate): string =>
  publicType ?? `${annotations} ${implName ?? printSignature(impl)}`

/** The annotations that go. A generic function gets no parameter types from its context, so only its result can. */
export const removedAnnotations = (literal: FunctionLiteral, mode: Candidate["annotations"]): Array<Annotation> => {
  const { parameters, result, typeParameters } = literal
  const all = [...parameters.map(({ annotation }) => annotation), result].filter((each) => each !== undefined)
  if (mode === "result-only") return all.filter((each) => each !== result)
  if (mode === "dropped" || mode === "kept") return mode === "kept" ? [] : all
  return all.filter((each) => {
    const isResult = each === result
    const canGo = !each.isNeeded && (isResult || typeParameters.length === 0)
    const isRepeatedByImpl = mode === "trimmed" && isResult && each.type.kind !== "predicate"
    return canGo && (countAny(each.type) > 0 || isRepeatedByImpl)
  })
}

/** With it, the compiler reports a wrong `return` on its own line. Without it, TypeScript 7 objects to the arity. */
const isResultWorthKeeping = ({ hasBlock, result, typeParameters }: FunctionLiteral): boolean =>
  hasBlock && !!result && countAny(result.type) === 0 &&
  !typeParameters.some(({ name }) => namesIn(result.type).includes(name))

/** The ways to give the site this `Impl`, tidiest first. The last one keeps all annotations. */
export const candidatesFor = (site: Site, impl: Signature, keepAnnotations: boolean): Array<Candidate> => {
  const { literal } = site.body
  if (!literal || keepAnnotations || literal.parameters.length > mostArguments(impl) || coversAnnotations(site)) {
    return [{ impl, annotations: "kept" }]
  }
  const count = (mode: Candidate["annotations"]) => removedAnnotations(literal, mode).length
  const keepsResult = isResultWorthKeeping(literal)
  const canBeBare = (...kept: Array<Type>) =>
    literal.canBeBare && literal.lastUses.every((name) => [functionType(impl), ...kept].flatMap(namesIn).includes(name))
  const withoutAny = count("without-any") > 0 ? "without-any" : "kept"
  const modes = [
    keepsResult && (canBeBare(literal.result!.type) && count("result-only") > 0 ? "result-only" : withoutAny),
    canBeBare() && count("dropped") > 0 && "dropped",
    count("trimmed") > count("without-any") && "trimmed",
    withoutAny,
    "kept"
  ] as const
  return [...new Set(modes)].flatMap((annotations) => annotations ? { impl, annotations } : [])
}

export const headEdits = ({ body: { literal } }: Call, annotations: Candidate["annotations"]): Array<Edit> => {
  if (!literal) return []
  if (annotations !== "dropped" && annotations !== "result-only") {
    return removedAnnotations(literal, annotations).map(({ end, start }) => ({ start, end, text: "" }))
  }
  const end = annotations === "dropped" ? literal.head.end : literal.result!.start
  return [{ start: literal.head.start, end, text: `(${literal.parameters.map(({ bare }) => bare).join(", ")})` }]
}

export const isNameable = (site: Site): boolean =>
  site.declaredName !== undefined ||
  site.overloads.written.every((overload) => isWritable(functionType(overload), site.text))
