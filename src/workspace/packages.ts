import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import { FileError } from "./errors.ts"
import { readJson } from "./json.ts"
import { absolute, ancestors, findUp } from "./paths.ts"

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

/** The package that a module specifier names, or nothing for a relative path or a `#` import. */
export const packageOf = (specifier: string): string | undefined => /^(?:@[^/]+\/)?[^./#][^/]*/.exec(specifier)?.[0]

/** Whether a package.json in or above `folder` asks for the package, and no node_modules there has it. */
export const isMissing = (folder: string, name: string): boolean =>
  findUp(folder, `node_modules/${name}`) === undefined &&
  ancestors(folder).map(readManifest).some((manifest) =>
    name in { ...manifest?.dependencies, ...manifest?.devDependencies, ...manifest?.peerDependencies }
  )

export const notInstalled = (config: string, name: string): FileError =>
  new FileError({
    path: config,
    message: `"${name}" is not installed, so nothing here can be checked. Install the dependencies, and run again.`
  })
