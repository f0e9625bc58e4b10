import * as path from "node:path"
import type { Answers } from "../compiler/queries.ts"
import { libraryOf } from "../workspace/packages.ts"

// What is known of the functions of Effect and of the standard library. Each is recognised by where it is declared.

type Definition = Answers["definition"]

/** `effect.gen`. The native compiler gives paths in lower case where the file system ignores case. */
const nameInEffect = (definition: Definition): string =>
  definition && libraryOf(definition.file) === "effect"
    ? `${path.basename(definition.file).split(".")[0]!.toLowerCase()}.${definition.name}`
    : ""

const functionMakers = ["effect.fn", "effect.fnUntraced"]

/** Whether it is `Effect.fn` or `Effect.fnUntraced`. */
export const makesFunction = (definition: Definition): boolean => functionMakers.includes(nameInEffect(definition))

const deferring = [
  ...functionMakers,
  ...["gen", "sync", "suspend", "promise", "tryPromise"].map((name) => `effect.${name}`),
  ...["effect", "scoped", "sync", "suspend"].map((name) => `layer.${name}`)
]

/** Whether it is sure not to run what it is given. `Option.gen`, for one, runs its generator at once. */
export const defers = (definition: Definition): boolean =>
  definition?.name === "dual" || deferring.includes(nameInEffect(definition))

const readingLength = [
  "fn",
  "fnUntraced",
  "fnUntracedEager",
  "async",
  "callback",
  "promise",
  "tryPromise",
  "tryMapPromise"
]

/** Whether a function of Effect acts on the `length` of its callback. */
export const readsLength = (definition: Definition): boolean =>
  ["effect", "micro"].some((module) => readingLength.some((name) => nameInEffect(definition) === `${module}.${name}`))
