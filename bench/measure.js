// Wall time, processor time and peak memory of whole processes. The last two are read from /proc, so only on Linux.
import { spawn } from "node:child_process"
import { once } from "node:events"
import { readdirSync, readFileSync } from "node:fs"

const readOr = (read, fallback) => {
  try {
    return read()
  } catch {
    return fallback
  }
}

/** A process and all below it. */
const tree = (pid) => [
  pid,
  ...readOr(() => readdirSync(`/proc/${pid}/task`), [])
    .flatMap((task) =>
      readOr(() => readFileSync(`/proc/${pid}/task/${task}/children`, "utf8"), "").split(" ").filter(Boolean)
    )
    .flatMap(tree)
]

const residentMiB = (pid) =>
  Number(/VmRSS:\s*(\d+)/.exec(readOr(() => readFileSync(`/proc/${pid}/status`, "utf8"), ""))?.[1] ?? 0) / 1024

export const treeMiB = (pid) => tree(pid).reduce((sum, each) => sum + residentMiB(each), 0)

/** The processor time of all children that have ended, and of theirs. Linux counts it in hundredths of a second. */
const childSeconds = () =>
  readOr(() => readFileSync("/proc/self/stat", "utf8").split(") ")[1].split(" ").slice(13, 15), [])
    .reduce((sum, ticks) => sum + ticks / 100, 0)

// Extra certificates can triple the start-up time of Node.js, which would flatter the ratios.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env

const measure = async ({ args, cwd, statuses = [0] }) => {
  const [start, used] = [performance.now(), childSeconds()]
  const child = spawn(process.execPath, args, { cwd, env, stdio: "ignore" })
  let peak = 0
  const sampler = setInterval(
    () => peak = Math.max(peak, treeMiB(child.pid)),
    100
  )
  const [status] = await once(child, "exit")
  clearInterval(sampler)
  if (!statuses.includes(status)) throw new Error(`node ${args.join(" ")} exited with ${status}`)
  return { seconds: (performance.now() - start) / 1000, cpu: childSeconds() - used, peak }
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

/** Runs the commands in turn, `runs` times over, so that a slow spell of the machine hits all of them alike. */
export const sideBySide = async (commands, runs) => {
  const samples = Object.fromEntries(Object.keys(commands).map((name) => [name, []]))
  for (let run = 0; run < runs; run++) {
    for (const [name, command] of Object.entries(commands)) samples[name].push(await measure(command))
  }
  return Object.entries(samples).map(([name, all]) => ({
    name,
    seconds: median(all.map(({ seconds }) => seconds)),
    cpu: median(all.map(({ cpu }) => cpu)),
    peak: median(all.map(({ peak }) => peak))
  }))
}
