// Most of a short run goes to compiling the source of a compiler. Node.js 22 can cache that, and this does the same on 20.
// Each process that a test starts loads it, through NODE_OPTIONS.
const fs = require("node:fs")
const Module = require("node:module")
const path = require("node:path")
const vm = require("node:vm")

const folder = path.join(__dirname, "../../node_modules/.cache/dual-codemod-tests")
const isLarge = /[/\\](?:typescript|_?tsc|ts-morph)\.js$/
const compile = Module.prototype._compile

Module.prototype._compile = function(text, file, ...rest) {
  if (!isLarge.test(file) || text.length < 500_000) return compile.call(this, text, file, ...rest)
  // V8 takes a cache only under the flags that it was made with.
  const key = require("node:crypto").createHash("sha1").update(`${require("node:v8").cachedDataVersionTag()}`).update(
    text
  )
  const cache = path.join(folder, key.digest("hex"))
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined
  const script = new vm.Script(Module.wrap(text), { filename: file, cachedData })
  const save = () => {
    fs.mkdirSync(folder, { recursive: true })
    fs.writeFileSync(`${cache}.${process.pid}`, script.createCachedData())
    fs.renameSync(`${cache}.${process.pid}`, cache)
  }
  // By then, the functions that a run needs have been compiled too. A compiler's process is killed, and has no exit.
  if (!cachedData) process.once("exit", save)
  if (!cachedData) setTimeout(save, 1500).unref()
  return script.runInThisContext()
    .call(this.exports, this.exports, Module.createRequire(file), this, file, path.dirname(file))
}
