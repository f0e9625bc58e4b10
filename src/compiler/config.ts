import { FileError } from "../workspace/errors.ts"
import { absolute } from "../workspace/paths.ts"
import { type Project, projectPath } from "../workspace/project.ts"
import { brokenTsconfig } from "../workspace/tsconfig.ts"
import type { Compilation } from "./compiler.ts"
import { type Installation, isAuditOnly, majorVersion, versionsThatWork } from "./installation.ts"

// Both compiler families open a project through a tsconfig that exists only in memory, beside the real one.

const strictDefaults = {
  strict: true,
  target: "esnext",
  module: "esnext",
  moduleResolution: "bundler",
  jsx: "preserve",
  allowImportingTsExtensions: true,
  noEmit: true,
  skipLibCheck: true
}

export const configPath = (project: Project, thread = 0): string =>
  absolute(project.folder, `tsconfig.dual-codemod-${thread}.json`)

/** The defaults that TypeScript 6 has changed, for when it stands in for 5. */
const defaultsOf5 = { strict: false, types: ["*"], noUncheckedSideEffectImports: false }

/** The project's options, on just these roots, and with `noCheck` turned off. */
export const configFor = (
  { tsconfig }: Project,
  installation: Installation,
  { roots, withPlugins }: Pick<Compilation, "roots" | "withPlugins">
): object => {
  if (!tsconfig) {
    return {
      files: roots,
      compilerOptions: { ...strictDefaults, ...majorVersion(installation) >= 6 && { types: ["*"] } }
    }
  }
  const { options } = tsconfig
  const defaults = isAuditOnly(installation) ? defaultsOf5 : {}
  return {
    extends: tsconfig.path,
    files: roots,
    include: [],
    references: tsconfig.references.map((path) => ({ path })),
    compilerOptions: {
      ...Object.fromEntries(Object.entries(defaults).filter(([name]) => options[name] === undefined)),
      ...options["noCheck"] ? { noCheck: false } : {},
      ...options["plugins"] && !withPlugins ? { plugins: [] } : {}
    }
  }
}

/** TS6307 says that a composite project does not list an imported file. The real tsconfig does. */
export const isCausedByRoots = (code: number): boolean => code === 6307

export const configFault = (project: Project, installation: Installation, message: string): FileError =>
  brokenTsconfig(projectPath(project), `TypeScript ${installation.version} rejects it: ${message}`)

const firstLineOf = (cause: unknown): string => String(cause instanceof Error ? cause.message : cause).split("\n")[0]!

export const compilerFault = (project: Project, { version }: Installation, cause: unknown): FileError =>
  cause instanceof FileError
    ? cause
    : new FileError({ path: projectPath(project), message: `TypeScript ${version} failed: ${firstLineOf(cause)}` })

/** The API of TypeScript 7 needs this one, and says so when it comes to need a later one. */
const oldestNodeFor7 = "20.16"

export const unknownApi = (project: Project, installation: Installation, cause: unknown): FileError => {
  const [{ node }, reason] = [process.versions, firstLineOf(cause)]
  const needsNewerNode = reason.includes("requires Node.js") ||
    majorVersion(installation) >= 7 && node.localeCompare(oldestNodeFor7, "en", { numeric: true }) < 0
  const advice = needsNewerNode ? `This is Node.js ${node}. Run it with a newer Node.js.` : versionsThatWork
  return new FileError({
    path: projectPath(project),
    message: `TypeScript ${installation.version} cannot be driven (${reason}). ${advice}`
  })
}
