import * as Option from "effect/Option"
import * as Schema from "effect/Schema"
import * as fs from "node:fs"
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
  Option.liftThrowable(() => fs.readFileSync(absolute(folder, "package.json"), "utf8").trim())().pipe(
    Option.flatMap(Schema.decodeUnknownOption(Schema.fromJsonString(Manifest))),
    Option.getOrUndefined
  )

/** The package that a module specifier names, or nothing for a relative path or a `#` import. */
export const packageOf = (specifier: string): string | undefined => /^(?:@[^/]+\/)?[^./#][^/]*/.exec(specifier)?.[0]

/** Whether a package.json in or above `folder` asks for the package, and no node_modules there has it. */
export const isMissing = (folder: string, name: string): boolean =>
  findUp(folder, `node_modules/${name}`) === undefined &&
  ancestors(folder).map(readManifest).some((manifest) =>
    name in { ...manifest?.dependencies, ...manifest?.devDependencies, ...manifest?.peerDependencies }
  )
