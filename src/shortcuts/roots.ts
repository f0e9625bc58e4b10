import { outsideImports } from "../modules/outside-imports.ts"
import type { Shortcuts } from "../probe/shortcuts.ts"
import { remembering } from "../text/remembering.ts"
import * as disk from "../workspace/disk.ts"

/**
 * The files of a project that can change the types of a file that does not import them: those with globals or
 * augmentations, and one importer of each outside module that exists, since those may declare globals. With these and
 * its own imports, a file has the types that it has in the whole project, at a fraction of the cost.
 */
export const ambientFiles: Shortcuts["rootsAmong"] = ({ index, resolve }, files, loaded) => {
  const isAmbient = (file: string) => index.summaryOf(file).declaresGlobals
  const costOf = remembering((file: string) => isAmbient(file) || loaded.has(file) ? 0 : disk.stat(file)?.size ?? 0)
  const importers = new Map<string, string>()
  for (const { importer, specifier } of outsideImports(index, files)) {
    const isCheaper = !importers.has(specifier) || costOf(importer) < costOf(importers.get(specifier)!)
    if (isCheaper && resolve(specifier, importer).length > 0) importers.set(specifier, importer)
  }
  return [...files.filter(isAmbient), ...importers.values()]
}
