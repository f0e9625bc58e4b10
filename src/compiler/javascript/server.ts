import { Worker } from "node:worker_threads"
import { FileError } from "../../workspace/errors.ts"
import { collectGarbage, favourShortRun } from "../../workspace/v8.ts"
import { loadLibrary } from "./host.ts"
import { type Internals, tryInternals } from "./internals.ts"
import { forgetFailedIterations } from "./iteration.ts"
import type { Compile, Describe, Open, Reply, Request } from "./messages.ts"
import { ConfigError, openProject } from "./project.ts"

// The process in which TypeScript 5 and 6 run. It has one project open at a time.

favourShortRun()

// A busy compiler would not notice that its parent is gone. This thread does, whatever has ended the parent.
const watchdog = `setInterval(() => {
  try { process.kill(${process.ppid}, 0) } catch { process.kill(process.pid, "SIGKILL") }
  if (process.ppid !== ${process.ppid}) process.kill(process.pid, "SIGKILL")
}, 200)`
new Worker(watchdog, { eval: true, execArgv: [] }).unref()

let opening: Open | undefined
let project: ReturnType<typeof openProject> | undefined
/** A process serves one compiler. */
let internals: Internals | undefined

const open = (request: Open) => {
  const library = loadLibrary(request.compiler)
  forgetFailedIterations(library)
  return openProject(library, request)
}

const replyTo = async (request: Compile | Describe): Promise<Reply> => {
  try {
    project ??= open(opening!)
    if (request.kind === "compile") return { kind: "results", results: await project.compile(request) }
    const answers = request.kind === "list-files"
      ? project.files()
      : [internals ??= tryInternals(loadLibrary(opening!.compiler))]
    return { kind: "results", results: { diagnostics: [], answers } }
  } catch (error) {
    if (error instanceof FileError) return { kind: "file-fault", path: error.path, message: error.message }
    const message = error instanceof Error ? error.message : String(error)
    return { kind: error instanceof ConfigError ? "config-fault" : "compiler-fault", message }
  }
}

process.on("message", (request: Request) => {
  if (request.kind !== "open") return void replyTo(request).then((reply) => process.send!(reply))
  const wasUsed = !!project
  opening = request
  project = undefined
  if (wasUsed) collectGarbage()
})
