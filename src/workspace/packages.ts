import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import * as path from "node:path"
import { remembering } from "../text/remembering.ts"
import * as disk from "./disk.ts"
import { FileError } from "./errors.ts"
import { readJson } from "./json.ts"
import { absolute, ancestors, canonical, findUp, isInside } from "./paths.ts"

const Dependencies = Schema.optionalKey(Schema.Record(Schema.String, Schema.Unknown))

const Manifest = Schema.Struct({
  name: Schema.optionalKey(Schema.String),
  version: Schema.optionalKey(Schema.String),
  dependencies: Dependencies,
  devDependencies: Dependencies,
  peerDependencies: Dependencies
})

/** The package.json in `folder`, if there is a sound one. */
export const readManifest = (folder: string): typeof Manifest.Type | undefined =>
  Option.getOrUndefined(Schema.decodeUnknownOption(Manifest)(readJson(absolute(folder, "package.json"))))

/** The nearest package.json that names a package. */
export const manifestAround = (folder: string) => ancestors(folder).map(readManifest).find((manifest) => manifest?.name)

/** The package that a module specifier names, or nothing for a relative path or a `#` import. */
export const packageOf = (specifier: string): string | undefined => /^(?:@[^/]+\/)?[^./#][^/]*/.exec(specifier)?.[0]

/** Whether a package.json in or above `folder` asks for the package. */
export const isAskedFor = (folder: string, name: string): boolean =>
  ancestors(folder).map(readManifest).some((manifest) =>
    name in { ...manifest?.dependencies, ...manifest?.devDependencies, ...manifest?.peerDependencies }
  )

export const isMissing = (folder: string, name: string): boolean =>
  findUp(folder, `node_modules/${name}`) === undefined && isAskedFor(folder, name)

/** Why packages that are installed all the same may be out of sight of a folder, with the remedy. */
export const hiddenPackages = (folder: string): string | undefined => {
  const nearest = (...names: Array<string>) => names.map((name) => findUp(folder, name)).find(Boolean)
  if (nearest(".pnp.cjs", ".pnp.js")) {
    return "Yarn's Plug'n'Play hides the packages from the compiler, so nothing here can be checked. " +
      "Set `nodeLinker: node-modules` in .yarnrc.yml, and run `yarn install`."
  }
  const deno = nearest("deno.json", "deno.jsonc")
  const modules = nearest("node_modules")
  return deno && !(modules && isInside(path.dirname(deno), modules))
    ? "Deno keeps the packages out of the compiler's sight, so nothing here can be checked. " +
      `Set \`"nodeModulesDir": "auto"\` in ${path.basename(deno)}, and run \`deno install\`. Import maps are not read.`
    : undefined
}

export const notInstalled = (config: string, name: string): FileError =>
  new FileError({
    path: config,
    message: hiddenPackages(config) ??
      `"${name}" is not installed, so nothing here can be checked. Install the dependencies, and run again.`
  })

/** The folder of a package that `link` leads to, if it is one of the workspace and not an installed one. */
export const workspaceFolder = (link: string | undefined): string | undefined => {
  const folder = link && disk.isLink(link) ? canonical(link) : undefined
  return folder?.includes("/node_modules/") ? undefined : folder
}

/** Whether an import of the file is of a package that has been installed, and is not one of the workspace. */
export const isInstalled = (file: string, specifier: string): boolean => {
  const name = packageOf(specifier)
  const folder = name && findUp(path.dirname(file), `node_modules/${name}`)
  return !!folder && !workspaceFolder(folder)
}

/** What to do about a module that gives no types to a file. */
export const remedyFor = (file: string, specifier: string | undefined): string => {
  const name = specifier && packageOf(specifier)
  return name && workspaceFolder(findUp(path.dirname(file), `node_modules/${name}`))
    ? `Build the workspace package "${name}", or correct the import.`
    : "Install, build or correct what declares it."
}

/** Whether it is one of the compiler's own declaration files, such as lib.es5.d.ts. */
export const isStandardLibrary = (file: string): boolean => /\/lib\.[\w.]+\.d\.ts$/.test(file)

const packageAround = remembering((folder: string) => manifestAround(folder)?.name)

/** Which library a file is of. Nothing for any other code. */
export const libraryOf = (file: string): "effect" | "standard" | undefined => {
  if (isStandardLibrary(file)) return "standard"
  return packageAround(path.dirname(file)) === "effect" ? "effect" : undefined
}
