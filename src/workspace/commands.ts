import * as Order from "effect/Order"
import * as Predicate from "effect/Predicate"
import * as path from "node:path"
import { untilChanged } from "../text/remembering.ts"
import * as disk from "./disk.ts"
import { readJson, valueAt } from "./json.ts"
import { isAskedFor } from "./packages.ts"
import { absolute } from "./paths.ts"

// Which file a command of an installed package runs. What stands in node_modules/.bin differs with the package manager
// and the system, so a script there is never read.

interface Command {
  readonly name: string
  readonly file: string
  /** The name that its package is installed under. */
  readonly from: string
  readonly version: string
}

const commandsOf = (modules: string, from: string): Array<Command> => {
  const manifest = readJson(`${modules}/${from}/package.json`)
  const [bin, name, version] = ["bin", "name", "version"].map((key) => valueAt(manifest, [key]))
  const files = Predicate.isString(bin) ? { [path.basename(String(name))]: bin } : Predicate.isObject(bin) ? bin : {}
  return Object.entries(files).flatMap(([name, file]) =>
    Predicate.isString(file) ? { name, from, file: absolute(modules, from, file), version: String(version) } : []
  )
}

const commandsIn = untilChanged((modules) =>
  disk.namesInFolder(modules)
    .flatMap((name) =>
      name.startsWith("@") ? disk.namesInFolder(`${modules}/${name}`).map((each) => `${name}/${each}`) : name
    )
    .flatMap((from) => commandsOf(modules, from))
)

/**
 * The file behind a command in one node_modules, for the code in `folder`. A link tells it. Otherwise, of the packages
 * with that `bin`, one that the project asks for goes first, and then the newest.
 */
export const commandIn = (modules: string, name: string, folder: string): string | undefined => {
  const link = `${modules}/.bin/${name}`
  if (disk.isLink(link) && disk.exists(link)) return link
  const isAsked = ({ from }: Command) => isAskedFor(folder, from)
  return commandsIn(modules, disk.versionOf(modules)).filter((each) => each.name === name && disk.exists(each.file))
    .sort((a, b) =>
      Order.Boolean(isAsked(b), isAsked(a)) || b.version.localeCompare(a.version, "en", { numeric: true })
    )[0]?.file
}
