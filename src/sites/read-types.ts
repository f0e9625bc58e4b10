import { ts } from "ts-morph"
import { indentationAt } from "../rewrite/lines.ts"
import { lookUp } from "./scope.ts"
import type { Signature, TypeParameter } from "./signature.ts"
import type { WrittenType } from "./site.ts"
import { parse, spanOf, syntaxErrors } from "./syntax.ts"
import { flatten, namesIn, withoutComments } from "./type-text.ts"

const dedent = (source: string, start: number, end: number): string => {
  const text = source.slice(start, end)
  if (!/[\r\n/]/.test(text)) return text
  return withoutComments(text.replace(/\r\n?/g, "\n")).replaceAll(`\n${indentationAt(source, start)}`, "\n")
}

/** A type's text. One that starts on a line of its own keeps that line break. */
export const textOf = (type: ts.Node): string =>
  dedent(type.getSourceFile().text, type.pos, type.end).replace(/^[ \t]+/, "")

export const readTypeParameters = (node: ts.SignatureDeclaration): Array<TypeParameter> =>
  (node.typeParameters ?? []).map((each) => ({
    name: each.name.text,
    text: dedent(each.getSourceFile().text, each.getStart(), each.end),
    constraint: each.constraint && textOf(each.constraint)
  }))

export const isThisParameter = (node: ts.ParameterDeclaration): boolean =>
  ts.isIdentifier(node.name) && node.name.text === "this"

const readSignature = (node: ts.SignatureDeclaration): Signature => {
  const self = node.parameters.find(isThisParameter)
  const returned = node.type && readSignatures(node.type, node)
  return {
    typeParameters: readTypeParameters(node),
    thisType: self?.type && textOf(self.type),
    parameters: node.parameters.filter((each) => each !== self).map((each) => ({
      name: each.name.getText(),
      type: each.type ? textOf(each.type) : "any",
      optional: each.questionToken !== undefined,
      rest: each.dotDotDotToken !== undefined
    })),
    result: node.type ? textOf(node.type) : "any",
    curried: returned?.at(-1)
  }
}

/** The type that a plain name or `typeof name` stands for, if this file spells it out. */
const definitionOf = (type: ts.TypeNode): ts.TypeNode | ts.InterfaceDeclaration | undefined => {
  if (ts.isTypeQueryNode(type) && ts.isIdentifier(type.exprName) && !type.typeArguments) {
    const [declaration] = lookUp(type.exprName.text, type, "value")
    return declaration && ts.isVariableDeclaration(declaration) ? declaration.type : undefined
  }
  if (!ts.isTypeReferenceNode(type) || !ts.isIdentifier(type.typeName)) return undefined
  const [declaration, merged] = lookUp(type.typeName.text, type, "type")
  if (!declaration || merged) return undefined
  if (ts.isTypeAliasDeclaration(declaration) && !declaration.typeParameters) return declaration.type
  return ts.isInterfaceDeclaration(declaration) && !declaration.typeParameters && !declaration.heritageClauses
    ? declaration
    : undefined
}

const meansTheSameAt = (definition: ts.Node, at: ts.Node): boolean =>
  namesIn(textOf(definition)).every((name) =>
    name !== "this" && lookUp(name, definition.parent, "type")[0] === lookUp(name, at, "type")[0]
  )

/** The call signatures of a type, in the author's words, if syntax alone can tell them and they hold at `at`. */
const readSignatures = (
  type: ts.TypeNode | ts.InterfaceDeclaration,
  at: ts.Node,
  seen: ReadonlyArray<ts.Node> = []
): Array<Signature> | undefined => {
  if (ts.isInterfaceDeclaration(type) || ts.isTypeLiteralNode(type)) {
    return type.members.filter(ts.isCallSignatureDeclaration).map(readSignature)
  }
  if (ts.isFunctionTypeNode(type)) return [readSignature(type)]
  if (ts.isParenthesizedTypeNode(type)) return readSignatures(type.type, at, seen)
  if (ts.isIntersectionTypeNode(type)) {
    const parts = type.types.map((part) => readSignatures(part, at, seen))
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined
  }
  // A result is read only where it is written as a function: following its name could lead in a circle.
  const definition = ts.isFunctionLike(at) ? undefined : definitionOf(type)
  return definition && !seen.includes(definition) && meansTheSameAt(definition, at)
    ? readSignatures(definition, at, [...seen, definition])
    : undefined
}

export const readType = (type: ts.TypeNode, at: ts.Node): WrittenType => ({
  ...spanOf(type),
  text: textOf(type),
  signatures: readSignatures(type, at)
})

const parseType = (text: string): ts.TypeNode | undefined => {
  const source = parse("type.ts", `type T = ${text}`)
  const [alias] = source.statements
  return alias && ts.isTypeAliasDeclaration(alias) && syntaxErrors(source).length === 0 ? alias.type : undefined
}

/** Reads a signature as the checker prints it: `<A>(self: A): B`. */
export const parseSignature = (text: string): Signature | undefined => {
  const type = parseType(`{ ${flatten(text).replace(/;(?= \})/g, "")} }`)
  return type && readSignatures(type, type)?.[0]
}

export const unionMembers = (text: string): Array<string> => {
  const type = text.includes("|") ? parseType(text) : undefined
  return (type && ts.isUnionTypeNode(type) ? type.types.map(textOf) : [text]).map(flatten)
}

export const isFunctionType = (text: string): boolean => {
  let type = /^[<(].*=>/.test(text) ? parseType(text) : undefined
  while (type && ts.isParenthesizedTypeNode(type)) type = type.type
  return !!type && ts.isFunctionTypeNode(type)
}
