import * as ManagedRuntime from "effect/ManagedRuntime"
import { afterAll } from "vitest"
import { Workspace } from "../../src/engine/index.ts"

const runtimes = []
afterAll(() => Promise.all(runtimes.map((runtime) => runtime.dispose())))

/** Gives a function that makes dry runs on one workspace, which stays open until the test file ends. */
export const openWorkspace = ({ cwd }, settings) => {
  const runtime = ManagedRuntime.make(Workspace.layer({ keepOpen: "10 minutes", ...settings }))
  runtimes.push(runtime)
  return ({ texts = {}, ...options } = {}) => {
    const buffers = new Map(Object.entries(texts).map(([file, text]) => [file, Buffer.from(text)]))
    return runtime.runPromise(
      Workspace.use(({ run }) => run({ cwd, paths: Object.keys(texts), buffers, write: false, ...options }))
    )
  }
}
