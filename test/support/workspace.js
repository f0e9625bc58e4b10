import * as ManagedRuntime from "effect/ManagedRuntime"
import { Workspace } from "../../src/engine/index.ts"
import { leftOver } from "./project.js"

/** Gives a function that makes dry runs on one workspace, which stays open until the test file ends. */
export const openWorkspace = ({ cwd }, settings) => {
  const runtime = ManagedRuntime.make(Workspace.layer({ keepOpen: "10 minutes", ...settings }))
  leftOver.push(() => runtime.dispose())
  return ({ texts = {}, ...options } = {}) => {
    const buffers = new Map(Object.entries(texts).map(([file, text]) => [file, Buffer.from(text)]))
    return runtime.runPromise(
      Workspace.use(({ run }) => run({ cwd, paths: Object.keys(texts), buffers, write: false, ...options }))
    )
  }
}
