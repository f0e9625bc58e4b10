import { Checkers } from "./checker.ts"
import { majorVersion } from "./compiler.ts"
import { openJavaScriptChecker } from "./javascript-checker.ts"
import { openNativeChecker } from "./native-checker.ts"

/** Opens a project afresh each time, through the API of its compiler's family. */
export const fresh = Checkers.of({
  open: (project, compiler) =>
    compiler.folder && majorVersion(compiler) >= 7
      ? openNativeChecker(project, compiler, compiler.folder)
      : openJavaScriptChecker(project, compiler)
})
