import * as fs from "node:fs"

// These read /proc, so they work only on Linux.

const statusOf = (pid) => {
  try {
    return fs.readFileSync(`/proc/${pid}/status`, "utf8")
  } catch {
    return ""
  }
}

export const isRunning = (pid) => /\nState:\t[^Z]/.test(statusOf(pid))

export const childrenOf = (parent) =>
  fs.readdirSync("/proc").filter((pid) => statusOf(pid).includes(`\nPPid:\t${parent}\n`) && isRunning(pid)).map(Number)
