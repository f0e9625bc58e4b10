import { Node } from "ts-morph"
import { declarationsOf, spanOf } from "../syntax/nodes.ts"
import { lookUp } from "../syntax/scope.ts"
import { namesIn } from "../types/names.ts"
import { readType } from "../types/read.ts"
import { type Signature, signaturesOf } from "../types/signature.ts"
import { branch, childrenOf, isKeyword, someNode, type Type } from "../types/type.ts"
import type { WrittenType } from "./site.ts"

/** The declaration that spells out what a plain name or `typeof name` stands for, if it is in this file. */
const definitionOf = (name: Type, at: Node): Node | undefined => {
  const [value, typeArgument] = name.kind === "query" ? childrenOf(name) : []
  if (value && !typeArgument) {
    const [declaration] = declarationsOf(value.text, at, "value")
    return Node.isVariableDeclaration(declaration) ? declaration.getTypeNode() : undefined
  }
  const [declaration, merged] = name.kind === "name" ? declarationsOf(name.text, at, "type") : []
  if (merged || !Node.isTypeParametered(declaration) || declaration.getTypeParameters().length > 0) return undefined
  if (Node.isTypeAliasDeclaration(declaration)) return declaration.getTypeNode()
  return Node.isInterfaceDeclaration(declaration) && declaration.getExtends().length === 0 ? declaration : undefined
}

const meansTheSameAt = (type: Type, definition: Node, at: Node): boolean =>
  !someNode(type, (node) => isKeyword(node, "this")) &&
  [...new Set(namesIn(type))].every((name) =>
    lookUp(name, definition.compilerNode.parent, "type")[0] === lookUp(name, at.compilerNode, "type")[0]
  )

/** The signatures of `type`, with the aliases in its file expanded, if their names mean the same at `at`. */
const signaturesBehind = (type: Type, node: Node, at: Node, seen: ReadonlyArray<Node>): Array<Signature> | undefined =>
  signaturesOf(type, (name) => {
    const definition = definitionOf(name, node)
    if (!definition || seen.includes(definition)) return undefined
    const meaning = Node.isInterfaceDeclaration(definition)
      ? branch("object", definition.getMembers().map(readType))
      : readType(definition)
    return meansTheSameAt(meaning, definition, at)
      ? signaturesBehind(meaning, definition, at, [...seen, definition])
      : undefined
  })

/** A type in the source, as it is seen from `at`. */
export const readWrittenType = (node: Node, at: Node, type = readType(node)): WrittenType => ({
  ...spanOf(node),
  type,
  signatures: signaturesBehind(type, node, at, [])
})
