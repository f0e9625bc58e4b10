import * as path from "node:path"
import { absolute, findUp, relative } from "../workspace/paths.ts"

/** GitHub reads a path from the top of the repository, whichever folder a step ran in. */
export const repositoryPath = (cwd: string): (file: string) => string => {
  const top = path.dirname(findUp(cwd, ".git") ?? `${cwd}/.git`)
  return (file) => relative(top, absolute(cwd, file)) || "."
}
