// Stands for ts-morph in the bundle. It loads only the compiler inside the installed package, as `ts` is all that the
// source uses, and the rest takes half as long again.
import { createRequire } from "node:module"
import { requireCompiler } from "../src/workspace/compile-cache.ts"

const tsMorph = createRequire(import.meta.url).resolve("ts-morph")

/** Each member of the original is a getter, which a copy does without. */
export const ts = { ...requireCompiler(createRequire(tsMorph).resolve("@ts-morph/common/dist/typescript.js")) }
