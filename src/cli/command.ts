import * as Argument from "effect/cli/Argument"
import * as Command from "effect/cli/Command"
import * as Flag from "effect/cli/Flag"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { type FormatName, formats, proofs, styles } from "../report/index.ts"
import type { EditorBuffer } from "./editor-buffer.ts"

const toggle = (name: string, description: string) =>
  Flag.Boolean(name).pipe(Flag.withDescription(description), Flag.withDefault(false))

/** A flag without a default: the configuration decides, unless `--name` or `--no-name` is given. */
const override = (name: string, description: string) =>
  Flag.Boolean(name).pipe(Flag.withDescription(description), Flag.optional, Flag.map(Option.getOrUndefined))

const optional = <A>(flag: Flag.Flag<A>, metavar: string, description: string) =>
  flag.pipe(
    Flag.withMetavar(metavar),
    Flag.withDescription(description),
    Flag.optional,
    Flag.map(Option.getOrUndefined)
  )

const flags = {
  paths: Argument.String("paths").pipe(
    Argument.withDescription("Files, folders or globs (default: .)"),
    Argument.variadic()
  ),
  dryRun: toggle("dry-run", "Write nothing; print a diff that `git apply` takes"),
  check: toggle("check", "Write nothing; exit 1 if a rewrite is pending or a finding is an error"),
  denyWarnings: override(
    "deny-warnings",
    "With --check: exit 1 on a warning too; --no-deny-warnings overrides the configuration"
  ),
  format: Flag.Literals("format", Object.keys(formats) as Array<FormatName>).pipe(
    Flag.withDescription("The form of the report"),
    Flag.withDefault("text")
  ),
  output: Flag.String("output").pipe(
    Flag.withMetavar("format=file"),
    Flag.withDescription("Also write the report in this format to this file; may be repeated"),
    Flag.atLeast(0)
  ),
  fix: toggle("fix", "Also make the safe fixes, which write what two of the overloads and the body agree on"),
  unsafeFixes: toggle(
    "unsafe-fixes",
    "With --fix: also those that change JavaScript, break callers, or may hide a bug"
  ),
  addIgnores: toggle("add-ignores", "Write an ignore comment for each finding that is left"),
  makeDual: toggle("make-dual", "Turn exported functions with two or more parameters into dual ones"),
  data: optional(Flag.String("data"), "name", "With --make-dual: only functions whose first parameter has this name"),
  rewrite: override("rewrite", "Add type arguments (the default); --no-rewrite only audits"),
  style: optional(
    Flag.Literals("style", styles),
    "style",
    "With signatures, move the overloads into the call; signatures-only also leaves the sites that cannot move"
  ),
  minProof: optional(Flag.Literals("min-proof", proofs), "proof", "Leave sites with a weaker proof as they are"),
  quiet: toggle("quiet", "Report errors only"),
  project: optional(Flag.String("project"), "tsconfig", "Check in this project, not in the one that owns each file"),
  typescript: optional(
    Flag.String("typescript"),
    "path",
    "Check with this TypeScript package, not with the project's own"
  ),
  keepAnnotations: override(
    "keep-annotations",
    "Leave the annotations of each body; --no-keep-annotations overrides the configuration"
  ),
  formatter: optional(
    Flag.String("formatter"),
    "command",
    "auto for the installed one, or a command to pipe each changed file through; {} is its path"
  ),
  changedSince: optional(
    Flag.String("changed-since"),
    "ref",
    "Only files that differ from the merge base with this git ref"
  ),
  affectedSince: optional(
    Flag.String("affected-since"),
    "ref",
    "Only the sites that the changes since this git ref can affect"
  ),
  stdinFilepath: optional(
    Flag.String("stdin-filepath"),
    "path",
    "Read this file's text from stdin, and print the result"
  ),
  line: optional(Flag.Int("line"), "n", "With one file: only the declaration that spans this line")
}

export const command = (editor: EditorBuffer | undefined) =>
  Command.make("dual-codemod", flags, (given) =>
    // Loaded here, so that --help and --version need none of it.
    Effect.flatMap(Effect.promise(() => import("./execute.ts")), ({ execute }) => execute(given, editor))).pipe(
      Command.withDescription(
        "Ties the body of each dual() call to its declared overloads, and reports the bugs that hide there.\n" +
          "  Exit codes: 0 done, 1 --check found something, 2 bad usage or something could not be processed."
      ),
      Command.withExamples([
        { command: "dual-codemod --check --no-rewrite src", description: "Only look for bugs" },
        { command: "dual-codemod --dry-run src", description: "See what would change" },
        { command: "dual-codemod src", description: "Rewrite in place" },
        {
          command: "dual-codemod --formatter auto src",
          description: "Rewrite, and format the changed files"
        },
        {
          command: "dual-codemod --check --format github --affected-since origin/main",
          description: "Annotate a pull request"
        },
        { command: "dual-codemod --line 42 src/Option.ts", description: "Rewrite one declaration" }
      ])
    )
