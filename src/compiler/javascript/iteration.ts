import type { ts } from "ts-morph"
import type { Library } from "./host.ts"

// TypeScript 5 reports that a union cannot be iterated only where it first meets that union, as it remembers the failure
// on the type. So `...self` would be an error at one site and pass at the next.

const cacheKeys = ["iterationTypesOfIterable", "iterationTypesOfAsyncIterable"]

/** The record of a failure has getters that throw, where any other has types. */
const isFailure = (record: unknown): boolean =>
  record instanceof Object && !!Object.getOwnPropertyDescriptor(record, "yieldType")?.get

/** Keeps all checkers of this compiler from remembering such a failure. */
export const forgetFailedIterations = (library: Library): void => {
  const checker = library.ts.createProgram([], { noLib: true, types: [] }).getTypeChecker()
  const prototype: object = Object.getPrototypeOf(checker.getAnyType())
  for (const key of cacheKeys) {
    Object.defineProperty(prototype, key, {
      configurable: true,
      set(this: ts.Type, value: unknown) {
        if (!this.isUnion() || !isFailure(value)) Object.defineProperty(this, key, { value, writable: true })
      }
    })
  }
}
