import * as path from "node:path"
import type { Session } from "../probe/session.ts"
import type { Site } from "../sites/site.ts"
import { commentsIn, commentSpansIn } from "../syntax/traverse.ts"
import { overlaps, slice } from "../text/edit.ts"
import { isMultiline } from "../text/lines.ts"
import { remembering } from "../text/remembering.ts"
import { childrenOf, hasToken, isKeyword, someNode, type Type, unparenthesized } from "../types/type.ts"
import { findUp } from "../workspace/paths.ts"
import { configOf } from "../workspace/project.ts"
import { peek } from "../workspace/source.ts"
import type { Surroundings } from "./users.ts"

// What keeps a site's overloads from moving into its call, as far as can be told without the compiler. Each reason
// completes the sentence "It keeps the default style, as …".

const isOnlyOverloads = (type: Type): boolean => {
  const inner = unparenthesized(type)
  if (inner.kind === "intersection") return childrenOf(inner).every(isOnlyOverloads)
  if (inner.kind === "object") return childrenOf(inner).every(({ kind }) => kind === "call")
  return inner.kind === "function" && !hasToken(inner, "new")
}

const inDeclaration = ({ declaration: { annotateAt, nameEnd, type }, isDeclared }: Site): string | undefined => {
  if (nameEnd === undefined) return "its call is not the whole value of a const"
  if (annotateAt !== undefined && !isDeclared) return undefined
  if (!type?.signatures || !["object", "intersection", "function"].includes(type.type.kind)) {
    return "its type has a name"
  }
  return isOnlyOverloads(type.type) ? undefined : "its type has more than overloads"
}

const inOverloads = ({ overloads: { dataFirst, dataLast, either, inOrder, written } }: Site): string | undefined => {
  if (dataFirst.length > 1) return "it has several data-first overloads"
  if (dataFirst.length === 0 || dataLast.length === 0 || either.length > 0) return "it lacks an overload for each style"
  if ((inOrder ?? written).at(-1) !== dataFirst[0]) return "its data-first overload is not the last"
  // TypeScript follows an assertion, or a call that never returns, only to a name that has an annotation.
  const steersFlow = ({ result }: { readonly result: Type }) =>
    isKeyword(result, "never") || result.kind === "predicate" && hasToken(result, "asserts")
  if (written.some(steersFlow)) return "it asserts, or never returns"
  return inOrder?.some(({ result }) => !result.span) ? "an overload declares no result" : undefined
}

/** Whether something would be lost on the way, or be changed by new indentation. */
const inText = ({ callee, declaration, lintComments, text }: Site): string | undefined => {
  const { nameEnd, type } = declaration
  if (!type) return undefined
  const isLiteral = type.type.kind === "object"
  const before = commentSpansIn(text, { start: nameEnd!, end: isLiteral ? type.start : type.end })
  const after = commentsIn(text.slice(type.end, callee.start))
  const keepsAfter = after.length === 0 ||
    text.slice(type.end).trimStart().startsWith("=") &&
      !after.some((each) => each.startsWith("//") || isMultiline(each))
  if (before.length > 0 || !keepsAfter) return "a comment would have no place"
  // A line or a region that holds both a brace and something between the braces comes apart.
  const members = { start: childrenOf(type.type)[0]!.span!.start, end: childrenOf(type.type).at(-1)!.span!.end }
  const comesApart = lintComments.some(({ covers, end, isForLine, start }) => {
    const isInside = type.start < start && end < type.end
    const coversEdge = covers.start < type.start || covers.end >= type.end
    return coversEdge && (isInside || isForLine && overlaps(covers, members))
  })
  if (comesApart) return "a lint comment would miss its code"
  return someNode(type.type, (node) => node.kind === "literal" && isMultiline(node.text))
    ? "a literal in its type has several lines"
    : undefined
}

const withoutLayout = (comment: string): string => comment.replace(/[\s*]+/g, " ")

/** Whether a comment among the overloads tells an editor, or `stripInternal`, more than the const's own comment does. */
const hasOwnDocumentation = ({ declaration: { type }, extent, statement, text }: Site): boolean => {
  const ofConst = commentsIn(text.slice(extent.start, statement.start)).map(withoutLayout)
  return !!type &&
    commentsIn(slice(text, type)).some((each) =>
      (each.startsWith("/**") || each.includes("@internal")) && !ofConst.includes(withoutLayout(each))
    )
}

/** Gives a way to find the reason, if any, why a site has to keep its annotation. */
export const obstacleFinder = ({ graph: { index: { outlineOf } } }: Session, { project, repository }: Surroundings) => {
  // The tsconfig that builds a package is often not the one that owns its files.
  const optionsFor = remembering((file: string) =>
    [
      configOf(project),
      ...repository.configsAround(project.folder).filter(({ files }) => files.has(file))
    ]
      .map(({ options }) => options)
  )
  const hasDeclarationFile = (file: string) =>
    optionsFor(file).some(({ composite, declaration }) => composite || declaration) ||
    /\.d\.[mc]?ts"/.test(peek(findUp(path.dirname(file), "package.json") ?? ""))

  const inProject = (site: Site): string | undefined => {
    const { file, outerName } = site
    if (optionsFor(file).some((each) => each.isolatedDeclarations)) return "its project has isolatedDeclarations"
    const isExported = () => outlineOf(file).links.some(({ isExport, source }) => isExport && source === outerName)
    // For a const without an annotation, the compiler writes the type anew, without any comment.
    return hasOwnDocumentation(site) && hasDeclarationFile(file) && isExported()
      ? "its declaration file would lose the documentation in its overloads"
      : undefined
  }
  return (site: Site) => inDeclaration(site) ?? inOverloads(site) ?? inText(site) ?? inProject(site)
}
