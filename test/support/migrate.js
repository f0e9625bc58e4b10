import * as ManagedRuntime from "effect/ManagedRuntime"
import { Workspace } from "../../src/engine/index.ts"

// Each project is opened anew, but in the compiler's process of the test before, which has the libraries parsed.
const runtime = ManagedRuntime.make(Workspace.layer())

/** As the public `migrate`, which starts a process for each call. */
export const migrate = async ({ dryRun, paths = ["."], ...options }) =>
  (await runtime.runPromise(Workspace.use(({ run }) => run({ ...options, paths, write: !dryRun })))).report
