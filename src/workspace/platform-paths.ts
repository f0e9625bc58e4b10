import type { PlatformPath } from "node:path"

/** Every path inside the tool is absolute and uses `/`, as the compilers' do. This is all that differs by platform. */
export const pathsOn = (platform: PlatformPath) => {
  const withSlashes = (name: string): string => name.replaceAll(platform.sep, "/")
  const relative = (from: string, to: string): string => withSlashes(platform.relative(from, to))
  return {
    /** Also for a glob, in which a backslash is then no escape on Windows. */
    withSlashes,
    relative,
    absolute: (...segments: Array<string>): string => withSlashes(platform.resolve(...segments)),
    isInside: (folder: string, file: string): boolean => {
      // To another drive, the way is an absolute path.
      const way = relative(folder, file)
      return way !== ".." && !way.startsWith("../") && !platform.isAbsolute(way)
    }
  }
}
