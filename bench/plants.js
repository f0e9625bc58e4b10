// The kinds of bug that bench/bugs.js plants. Each gives the replacements for a site, or nothing where it does not apply.
import { Node, SyntaxKind } from "ts-morph"

const replace = (node, text) => ({ start: node.getStart(), end: node.getEnd(), text })

const append = (node, text) => node && replace(node, node.getText() + text)

const isFixed = (signature) => signature.getParameters().every((each) => !each.isOptional())

/** Takes a type parameter out of the first union of them that a result such as `Effect<A, E | E2>` has. */
const loseMember = (result) => {
  const names = result.getAncestors().flatMap((each) => Node.isTypeParametered(each) ? each.getTypeParameters() : [])
    .map((each) => each.getName())
  const union = Node.isTypeReference(result) &&
    result.getTypeArguments().find((each) =>
      Node.isUnionTypeNode(each) && each.getTypeNodes().every((member) => names.includes(member.getText()))
    )
  return union && replace(union, union.getTypeNodes().slice(0, -1).map((each) => each.getText()).join(" | "))
}

/** Takes `Scope` or the like out of a result's requirements or errors. */
const loseName = (result) => {
  const union = Node.isTypeReference(result) && result.getTypeArguments().slice(1).find(Node.isUnionTypeNode)
  const member = union &&
    union.getTypeNodes().find((each) =>
      Node.isTypeReference(each) && each.getTypeArguments().length === 0 && /^\w+\.\w+$/.test(each.getText())
    )
  return member &&
    replace(union, union.getTypeNodes().filter((each) => each !== member).map((each) => each.getText()).join(" | "))
}

/** With a cast, a body may be right under the narrower type as far as anyone can tell. */
const isCandid = (body) =>
  Node.isArrowFunction(body) && body.getParameters().every((each) => each.getTypeNode()) &&
  !body.getFirstDescendant((node) => Node.isAsExpression(node) || node.isKind(SyntaxKind.AnyKeyword))

/** The last parameter, where the body reads a property of it unconditionally. */
const dereferenced = ({ body, first }) => {
  const name = isCandid(body) && body.getParameters().length === first.getParameters().length &&
    body.getParameters().at(-1).getName()
  return isFixed(first) && name &&
    body.getFirstDescendant((node) =>
      Node.isPropertyAccessExpression(node) && !node.hasQuestionDotToken() && node.getExpression().getText() === name
    )
}

const lastParameter = (signature) => signature.getParameters().at(-1)

/** The last parameter in each style, where the body annotates it and can be held to it. */
const lastInBoth = ({ body, first, isExplicit, last }) => {
  const isComparable = !isExplicit && isCandid(body) && body.getParameters().length === first.getParameters().length
  return isComparable && lastParameter(last) ? [first, last].map(lastParameter) : []
}

/** Those that are callbacks with parameters, if the body uses them. */
const callbacks = (site) => {
  const types = lastInBoth(site).map((each) => each.getTypeNode()).filter(Node.isFunctionTypeNode)
  return types.length === 2 && types.every((each) => isFixed(each) && each.getParameters().length > 0) ? types : []
}

const withIndex = (callback) => append(lastParameter(callback), ", attempt: Date")

/** In each style, the first required property of an object of options, where the body calls it. */
const calledOption = (site) =>
  lastInBoth(site).map((each) => each.getTypeNode()).filter(Node.isTypeLiteral).map((options) =>
    options.getProperties().find((each) =>
      !each.hasQuestionToken() && Node.isFunctionTypeNode(each.getTypeNode()) &&
      site.body.getBody().getDescendantsOfKind(SyntaxKind.CallExpression).some((call) =>
        call.getExpression().getText().split(".").at(-1) === each.getName()
      )
    )
  )

const ifAny = (edits) => edits.length > 0 && edits

export const plants = {
  "both styles promise a callback one more argument": (site) => ifAny(callbacks(site).map(withIndex)),
  "both styles swap a callback's parameters": (site) =>
    ifAny(
      callbacks(site).flatMap((callback) => {
        const [a, b] = callback.getParameters()
        return b && a.getTypeNode().getText() !== b.getTypeNode().getText()
          ? [replace(a, b.getText()), replace(b, a.getText())]
          : [undefined]
      })
    ),
  "both styles let a callback return null": (site) =>
    ifAny(
      callbacks(site).map((each) => each.getReturnTypeNode()).map((result) =>
        Node.isTypeReference(result) && result.getTypeArguments().length > 0 && append(result, " | null")
      )
    ),
  "both styles make an option optional": (site) =>
    ifAny(calledOption(site).map((each) => append(each?.getNameNode(), "?"))),
  "only data-last makes an option optional": (site) => [append(calledOption(site)[1]?.getNameNode(), "?")],
  "only data-last promises a callback one more argument": (site) => ifAny(callbacks(site).slice(1).map(withIndex)),
  "a data-last parameter has another type": (site) =>
    dereferenced(site) && [lastParameter(site.last)?.getTypeNode()].map((type) => type && replace(type, "symbol")),
  "both styles lose a type parameter": ({ body, first, isExplicit, returned }) =>
    !isExplicit && isCandid(body) && [first, returned].map((each) => loseMember(each.getReturnTypeNode())),
  "both styles lose a named error or requirement": ({ body, first, isExplicit, returned }) =>
    !isExplicit && isCandid(body) && [first, returned].map((each) => loseName(each.getReturnTypeNode())),
  "the data-last result loses a type parameter": ({ returned }) => [loseMember(returned.getReturnTypeNode())],
  "both styles let in null": (site) =>
    !site.isExplicit && dereferenced(site) && [site.first, site.last].map((each) => lastParameter(each)?.getTypeNode())
      .map((type) => type && replace(type, `(${type.getText()}) | null`)),
  "only data-last makes a parameter optional": (site) =>
    dereferenced(site) && [append(lastParameter(site.last)?.getNameNode(), "?")],
  "two data-last parameters change places": ({ last }) => {
    const [a, b] = last.getParameters().slice(-2)
    return b && isFixed(last) && a.getTypeNode().getText() !== b.getTypeNode().getText() &&
      [replace(a, b.getText()), replace(b, a.getText())]
  },
  "the returned function takes a second argument": ({ returned }) => [
    append(lastParameter(returned), ", extra: number")
  ],
  "an optional parameter under a numeric arity": ({ dispatch, first, last }) =>
    Node.isNumericLiteral(dispatch) && isFixed(first) &&
    [first, last].map((each) => append(lastParameter(each), ", note?: string")),
  "the arity is one too high": ({ dispatch }) =>
    Node.isNumericLiteral(dispatch) && [replace(dispatch, `${dispatch.getLiteralValue() + 1}`)],
  "the predicate tests the second argument": ({ dispatch }) => {
    const [only, other] = dispatch.getDescendantsOfKind(SyntaxKind.NumericLiteral)
    return only?.getText() === "0" && !other && [replace(only, "1")]
  }
}

/** The consts of a file that have one overload in each style. */
export const sitesIn = (file) =>
  file.getVariableDeclarations().flatMap((declaration) => {
    const [call, type] = [declaration.getInitializer(), declaration.getTypeNode()]
    if (!Node.isCallExpression(call) || !/(^|\.)dual$/.test(call.getExpression().getText())) return []
    const signatures = Node.isTypeLiteral(type)
      ? type.getCallSignatures()
      : type
      ? []
      : call.getTypeArguments().filter(Node.isFunctionTypeNode)
    const [last, first] = [true, false].map((wanted) =>
      signatures.find((each) => Node.isFunctionTypeNode(each.getReturnTypeNode()) === wanted)
    )
    if (signatures.length !== 2 || !last || !first) return []
    const [dispatch, body] = call.getArguments()
    const isExplicit = call.getTypeArguments().length > 0
    return { name: declaration.getName(), dispatch, body, first, last, returned: last.getReturnTypeNode(), isExplicit }
  })
