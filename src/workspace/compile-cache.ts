import { isAscii } from "node:buffer"
import { createHash } from "node:crypto"
import * as fs from "node:fs"
import Module, { createRequire } from "node:module"
import { tmpdir } from "node:os"
import * as path from "node:path"
import { cachedDataVersionTag } from "node:v8"
import { Script } from "node:vm"
import { ifPossible } from "./errors.ts"

// A compiler is nine megabytes of JavaScript. V8 can keep what it makes of them from one run to the next. That only
// saves time, so nothing about the cache may fail a run.

const digest = (bytes: Buffer): Buffer => createHash("sha256").update(bytes).digest()

/** What is in the folder gets run, so it has to be this user's alone. */
const entryFor = (source: Buffer): string | undefined => {
  const user = process.getuid?.()
  const folder = path.join(tmpdir(), `dual-codemod-compile-cache-${user ?? "user"}`)
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 })
  const { mode, uid } = fs.lstatSync(folder)
  if (user !== undefined && (uid !== user || (mode & 0o022) !== 0)) return undefined
  return path.join(folder, `${digest(source).toString("hex")}-${cachedDataVersionTag()}`)
}

/** An entry starts with the digest of the rest, because V8 crashes on damaged data. */
const load = (entry: string): Buffer | undefined => {
  const bytes = fs.readFileSync(entry)
  const data = bytes.subarray(32)
  return digest(data).equals(bytes.subarray(0, 32)) ? data : undefined
}

/** In one rename, as another run may be reading the entry. */
const save = (entry: string, script: Script): void => {
  const temporary = `${entry}.${process.pid}`
  try {
    const data = script.createCachedData()
    fs.writeFileSync(temporary, Buffer.concat([digest(data), data]))
    fs.renameSync(temporary, entry)
  } finally {
    fs.rmSync(temporary, { force: true })
  }
}

/** `require`, for the one file of a compiler, with its compiled code kept in the temporary folder. */
export const requireCompiler = (file: string): unknown => {
  const require = createRequire(file)
  if (require.cache[file] || process.env["NODE_DISABLE_COMPILE_CACHE"]) return require(file)
  const source = fs.readFileSync(file)
  const entry = ifPossible(() => entryFor(source))
  const cachedData = entry ? ifPossible(() => load(entry)) : undefined
  const script = new Script(Module.wrap(source.toString(isAscii(source) ? "latin1" : "utf8")), {
    filename: file,
    ...cachedData && { cachedData }
  })
  const module = new Module(file)
  script.runInThisContext()(module.exports, require, module, file, path.dirname(file))
  if (entry && (!cachedData || script.cachedDataRejected)) ifPossible(() => save(entry, script))
  require.cache[file] = Object.assign(module, { filename: file, loaded: true })
  return module.exports
}
