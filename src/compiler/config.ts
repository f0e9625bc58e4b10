import { FileError } from "../workspace/errors.ts"
import { absolute } from "../workspace/paths.ts"
import { type Project, projectPath } from "../workspace/projects.ts"
import { brokenTsconfig } from "../workspace/tsconfig.ts"
import { type Installation, majorVersion } from "./installation.ts"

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

/** The project's options, on just these roots, and with `noCheck` turned off. */
export const configFor = ({ tsconfig }: Project, installation: Installation, roots: ReadonlyArray<string>): object =>
  tsconfig
    ? {
      extends: tsconfig.path,
      files: roots,
      include: [],
      references: tsconfig.references.map((path) => ({ path })),
      compilerOptions: tsconfig.options["noCheck"] ? { noCheck: false } : {}
    }
    : { files: roots, compilerOptions: { ...strictDefaults, ...majorVersion(installation) >= 6 && { types: ["*"] } } }

/** TS6307 says that a composite project does not list an imported file. The real tsconfig does. */
export const isCausedByRoots = (code: number): boolean => code === 6307

export const configFault = (project: Project, installation: Installation, message: string): FileError =>
  brokenTsconfig(projectPath(project), `TypeScript ${installation.version} rejects it: ${message}`)

export const compilerFault = (project: Project, installation: Installation, cause: unknown): FileError =>
  cause instanceof FileError ? cause : new FileError({
    path: projectPath(project),
    message: `TypeScript ${installation.version} failed: ${
      String(cause instanceof Error ? cause.message : cause).split("\n")[0]
    }`
  })
