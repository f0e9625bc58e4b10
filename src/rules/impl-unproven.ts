import type { Doubt } from "../prove/verdict.ts"
import type { Site } from "../sites/site.ts"
import { isSameType } from "../types/fingerprint.ts"
import type { Signature } from "../types/signature.ts"
import { remedyFor } from "../workspace/packages.ts"
import type { Finding, Rule } from "./rule.ts"
import { clipped, dataFirstCall, shown, shownMembers, spelledOut } from "./wording.ts"

const unproven = (site: Site, overload: Signature, own: Signature, isOfResult: boolean): string => {
  const call = dataFirstCall(site, overload)
  const index = overload.parameters.findIndex(({ type }, at) =>
    own.parameters[at] && !isSameType(type, own.parameters[at].type)
  )
  if (isOfResult) {
    return `${call} promises ${shown(overload.result)}, but the body only shows ${shown(own.result)}. ` +
      "Return the declared type, with a cast if you know more than the compiler."
  }
  const types = [overload, own].flatMap(({ parameters }) => parameters[index] ? shown(parameters[index].type, 50) : [])
  const fault = types[0] === types[1]
    ? "takes more than the body expects"
    : `takes ${types[0]}, but the body expects ${types[1]}`
  return `${call} ${fault}. Give the body the declared types, and cast inside it.`
}

const uncertainLosses = {
  hidden: ["the body is annotated with, and its code cannot rule out", "remove it from the annotation"],
  invisible: ["the body's result has in a part that only its library reads", "cast if the library allows for it"],
  guarded: [
    "the body's result has as far as the compiler can tell",
    "say with `!`, `return` or a cast that it cannot occur"
  ]
}

const findingFor = (site: Site, doubt: Doubt): Omit<Finding, "severity"> | undefined => {
  const body = `The body of \`${site.name}\``
  switch (doubt.kind) {
    case "unproven":
      return { message: unproven(site, doubt.overload, doubt.own, doubt.isOfResult), detail: doubt.cause }
    case "maybe-lost": {
      const [cause, remedy] = uncertainLosses[doubt.evidence as keyof typeof uncertainLosses]
      const fault = `${dataFirstCall(site, doubt.overload)} is typed without ${
        shownMembers(doubt.members)
      }, which ${cause}`
      return {
        message: `${fault}. Add that to each overload, or ${remedy}.`,
        detail: `Declared: ${spelledOut(doubt.overload)}`
      }
    }
    case "any":
      return { message: `${body} is not fully checked, because of \`any\` in ${doubt.where}. Give it a precise type.` }
    case "does-not-compile":
      return {
        message: `${body} compiles only while its types are \`any\`: ${
          clipped(doubt.cause, 130)
        } Correct that, or annotate the body.`,
        detail: doubt.cause
      }
    case "unnameable":
      return {
        message: `${body} cannot be checked, because its types have no name here. Import them, or annotate the body.`
      }
    case "unresolved": {
      const { from, isDeep, name } = doubt.reference
      const what = `${isDeep ? "a name inside the type of " : ""}\`${name}\`${from ? ` from "${from}"` : ""}`
      return {
        message: `${body} cannot be checked, because ${what} does not resolve and counts as \`any\`. ${
          remedyFor(site.file, from)
        }`
      }
    }
    case "unchecked":
      return { message: `${body} cannot be checked, because of \`@ts-nocheck\`. Remove that comment.` }
    default:
      return undefined
  }
}

export const implUnproven: Rule = {
  id: "impl-unproven",
  explain: (site, doubt) => {
    const finding = findingFor(site, doubt)
    return finding && { severity: "warning", ...finding }
  }
}
