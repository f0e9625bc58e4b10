import { ts } from "ts-morph"

/** The JavaScript that a text compiles to, without layout. */
export const emitted = (file, text) => {
  const compilerOptions = {
    target: "ESNext",
    module: "Preserve",
    jsx: "preserve",
    removeComments: true,
    verbatimModuleSyntax: true
  }
  return ts.transpileModule(text, { fileName: file, compilerOptions }).outputText.replace(/\s+/g, "").replaceAll(
    ",)",
    ")"
  )
}

export const commentsIn = (text) => text.match(/\/\/.*|\/\*[^]*?\*\//g) ?? []
