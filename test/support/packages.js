import { compilerOptions, project } from "./project.js"

/** A tsconfig that emits `src` to `dist`. */
export const emitting = (options) => ({
  compilerOptions: { ...compilerOptions, rootDir: "src", outDir: "dist", ...options },
  include: ["src"]
})

export const builtExports = { ".": { types: "./dist/index.d.ts", default: "./dist/index.js" } }

/** The packages `lib` and `app`, which imports the first by its name. */
export const twoPackages = ({ exports = "./src/index.ts", lib, app }, files, toolchain) => {
  const repository = project({
    "tsconfig.json": null,
    "package.json": { private: true, workspaces: ["lib", "app"] },
    "lib/package.json": { name: "lib", type: "module", exports },
    "lib/tsconfig.json": emitting(lib),
    "app/package.json": { name: "app", type: "module" },
    "app/tsconfig.json": emitting(app),
    ...files
  }, toolchain)
  repository.link("node_modules/lib", repository.path("lib"))
  return repository
}
