import { join } from "node:path"
import { Worker } from "node:worker_threads"
import type { Settings, TransformReply, TransformRequest } from "./messages.ts" with { "resolution-mode": "import" }

// jscodeshift runs Babel over all that a transform requires, which here would be two compilers. A thread has a module
// loader of its own, so the work is done there, and this file only passes messages.

/** What is used of jscodeshift's own types, so that a user need not install those. */
interface FileInfo {
  readonly path: string
  readonly source: string
}

interface Api {
  /** jscodeshift's test utilities have none. */
  readonly report?: (message: string) => void
}

/** The flags of the command line, as docs/api.md lists them. */
interface Options {
  readonly project?: string
  readonly typescript?: string
  readonly formatter?: string
  readonly [flag: string]: unknown
}

const waiting = new Map<number, (reply: TransformReply) => void>()
let thread: Worker | undefined
let nextId = 0

/** jscodeshift takes the word after any flag that it does not know for its value. */
const isOn = (flag: string, value: unknown): boolean | undefined => {
  if (value === undefined) return undefined
  if (typeof value !== "string" || ["", "true", "yes", "on"].includes(value)) return Boolean(value)
  const message = `jscodeshift took ${value} for the value of --${flag}, and not for a path. Write --${flag}=true.`
  throw Object.assign(new Error(message), { stack: "" })
}

const styleOf = (value: unknown): Settings["style"] => {
  if (value === undefined || value === "default" || value === "signatures" || value === "signatures-only") return value
  throw Object.assign(new Error(`--style is default, signatures or signatures-only, and not ${String(value)}.`), {
    stack: ""
  })
}

const start = (options: Options): Worker => {
  const workerData: Settings = {
    project: options.project,
    typescript: options.typescript,
    formatter: options.formatter,
    style: styleOf(options["style"]),
    keepAnnotations: isOn("keep-annotations", options["keep-annotations"] ?? options["keepAnnotations"])
  }
  const worker = new Worker(join(__dirname, "../dist/jscodeshift-thread.js"), { workerData, execArgv: [] })
  const settle = (reply: TransformReply) => {
    waiting.get(reply.id)?.(reply)
    waiting.delete(reply.id)
    // There is no hook for the last file, so an idle thread must not keep the process alive.
    if (waiting.size === 0) worker.unref()
  }
  return worker.on("message", settle).on("error", ({ message }) => {
    thread = undefined
    for (const id of waiting.keys()) settle({ id, source: undefined, findings: [], error: message })
  })
}

export default async function transform(file: FileInfo, api: Api, options: Options = {}): Promise<string> {
  const request: TransformRequest = { id: nextId++, path: file.path, text: file.source }
  const reply = await new Promise<TransformReply>((resolve) => {
    thread ??= start(options)
    waiting.set(request.id, resolve)
    thread.ref()
    thread.postMessage(request)
  })
  for (const finding of reply.findings) api.report?.(finding)
  if (reply.error !== undefined) throw Object.assign(new Error(reply.error), { stack: "" })
  return reply.source ?? file.source
}
