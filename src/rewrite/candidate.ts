import type { Annotation, Call, FunctionLiteral, Site } from "../sites/site.ts"
import type { Edit } from "../text/edit.ts"
import { isWritable, namesIn } from "../types/names.ts"
import { functionType, mostArguments, printSignature, type Signature } from "../types/signature.ts"
import { countAny } from "../types/type.ts"
import { coversAnnotations } from "./lint-cover.ts"

/** One way to rewrite a site. */
export interface Candidate {
  readonly impl: Signature
  /** A name to write for `Impl`, in place of the signature. */
  readonly implName?: string
  /** The annotation for a const that has none, in place of overloads of its own. */
  readonly publicType?: string
  /** What becomes of the body's annotations. Where they cannot be dropped, `trimmed` takes those that can go alone. */
  readonly annotations: "dropped" | "trimmed" | "without-any" | "kept"
}

export const candidateKey = ({ annotations, impl, implName, publicType }: Candidate): string =>
  publicType ?? `${annotations} ${implName ?? printSignature(impl)}`

/** The annotations that go. A generic function gets no parameter types from its context, so only its result can. */
export const removedAnnotations = (literal: FunctionLiteral, mode: Candidate["annotations"]): Array<Annotation> => {
  const { parameters, result, typeParameters } = literal
  const all = [...parameters.map(({ annotation }) => annotation), result].filter((each) => each !== undefined)
  if (mode === "dropped" || mode === "kept") return mode === "kept" ? [] : all
  return all.filter((each) => {
    const isResult = each === result
    const canGo = !each.isNeeded && (isResult || typeParameters.length === 0)
    const isRepeatedByImpl = mode === "trimmed" && isResult && each.type.kind !== "predicate"
    return canGo && (countAny(each.type) > 0 || isRepeatedByImpl)
  })
}

/** The ways to give the site this `Impl`, tidiest first. The last one keeps all annotations. */
export const candidatesFor = (site: Site, impl: Signature, keepAnnotations: boolean): Array<Candidate> => {
  const { literal } = site.body
  if (!literal || keepAnnotations || literal.parameters.length > mostArguments(impl) || coversAnnotations(site)) {
    return [{ impl, annotations: "kept" }]
  }
  const count = (mode: Candidate["annotations"]) => removedAnnotations(literal, mode).length
  const staysUsed = (name: string) => namesIn(functionType(impl)).includes(name)
  const modes = [
    literal.canBeBare && literal.lastUses.every(staysUsed) && count("dropped") > 0 && "dropped",
    count("trimmed") > count("without-any") && "trimmed",
    count("without-any") > 0 && "without-any",
    "kept"
  ] as const
  return modes.flatMap((annotations) => annotations ? { impl, annotations } : [])
}

export const headEdits = ({ body: { literal } }: Call, annotations: Candidate["annotations"]): Array<Edit> => {
  if (!literal) return []
  return annotations === "dropped"
    ? [{ ...literal.head, text: `(${literal.parameters.map(({ bare }) => bare).join(", ")})` }]
    : removedAnnotations(literal, annotations).map(({ end, start }) => ({ start, end, text: "" }))
}

export const isNameable = (site: Site): boolean =>
  site.declaredName !== undefined ||
  site.overloads.written.every((overload) => isWritable(functionType(overload), site.text))
