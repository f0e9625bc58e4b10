import { Node, Project, SyntaxKind } from "ts-morph"

// Gives the names that some files declare the spellings which a rule might take for a sign of something.

const typeParameterNames = ["Type", "E", "R", "Env", "B", "A", "OutErr", "Err", "K", "T", "E2", "R2", "In", "Self"]

const prefixes = ["is", "__", "get", "gen"]

const typeParametersOf = (node) => node.compilerNode.typeParameters ?? []

/** Each signature starts at another place in the list, so that none agrees with its neighbours by name. */
const typeParameterName = (declaration, shift) => {
  const owners = declaration.getAncestors().filter((each) => typeParametersOf(each).length > 0).reverse()
  const inScope = owners.flatMap((each) => [...typeParametersOf(each)])
  const index = inScope.indexOf(declaration.compilerNode)
  if (index < 0) return `Inferred${declaration.getName()}`
  return typeParameterNames[(owners[0].getStartLineNumber() + shift + index) % typeParameterNames.length]
}

const isOwn = (declaration) => {
  const from = declaration.getFirstAncestorByKind(SyntaxKind.ImportDeclaration)?.getModuleSpecifierValue() ?? "."
  return from.startsWith(".") && declaration.getSourceFile().getFilePath().startsWith("/src/")
}

/** A key of an object literal may be one that a library asks for. */
const declares = (declaration) => !Node.isObjectLiteralExpression(declaration.getParent())

export const respelled = (files, shift) => {
  const project = new Project({ useInMemoryFileSystem: true })
  const sources = Object.entries(files).map(([name, text]) => [name, project.createSourceFile(`/${name}`, text)])
  const all = (kind) => sources.flatMap(([, source]) => source.getDescendantsOfKind(kind))
  const declarationsOf = (identifier) => identifier.getSymbol()?.getDeclarations() ?? []
  const typeParameterOf = (identifier) => declarationsOf(identifier).find(Node.isTypeParameterDeclaration)

  const others = all(SyntaxKind.Identifier).filter((each) => !typeParameterOf(each))
  const foreign = others.filter((each) => declarationsOf(each).length === 0 || !declarationsOf(each).every(isOwn))
  const kept = new Set([
    "this",
    ...foreign.map((each) => each.getText()),
    ...all(SyntaxKind.StringLiteral).map((each) => each.getLiteralText())
  ])
  const own = [...new Set(others.filter((each) => declarationsOf(each).some(declares)).map((each) => each.getText()))]
    .filter((name) => !kept.has(name))
  const names = new Map(own.map((name, index) => [name, `${prefixes[(index + shift) % prefixes.length]}${name}`]))

  return Object.fromEntries(sources.map(([name, source]) => [
    name,
    source.getDescendantsOfKind(SyntaxKind.Identifier).reduceRight((text, each) => {
      const typeParameter = typeParameterOf(each)
      const fresh = typeParameter ? typeParameterName(typeParameter, shift) : names.get(each.getText())
      return fresh ? text.slice(0, each.getStart()) + fresh + text.slice(each.getEnd()) : text
    }, files[name])
  ]))
}
