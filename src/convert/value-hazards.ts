import * as Effect from "effect/Effect"
import { type Diagnostic, spanOfError } from "../compiler/diagnostics.ts"
import type { Answers, Query } from "../compiler/queries.ts"
import type { Surroundings } from "../gate/breakage.ts"
import { type Declared, idOf, isExact } from "../modules/origins.ts"
import { printedSignatures } from "../probe/printed.ts"
import type { Session } from "../probe/session.ts"
import { characterAt, contains, overlaps, type Span } from "../text/edit.ts"
import { locator } from "../text/lines.ts"
import { wordPattern } from "../text/words.ts"
import { fewestArguments, type Signature } from "../types/signature.ts"
import type { FileError } from "../workspace/errors.ts"
import { isSourceFile } from "../workspace/files.ts"
import { libraryOf } from "../workspace/packages.ts"
import { configOf } from "../workspace/project.ts"
import { readsLength } from "./known-callees.ts"
import type { Program, ValueReference } from "./program.ts"
import { parameterUses, type Role, type Use } from "./value-uses.ts"

// A dual function returns a function if it gets too few arguments, and has another `name` and `length`. So each use has
// to be a call, or must hand it to code that is known to do nothing but call it with enough.

export interface FunctionReference extends ValueReference {
  /** The uses by which the function has got the name that this one calls it by. */
  readonly through: ReadonlyArray<ValueReference>
}

/** The uses of a function, and those of each top-level const that is another name for it. */
export const referencesWithAliases = (program: Program, declared: Declared): Array<FunctionReference> => {
  const names = new Map([[idOf(declared), { ...declared, through: [] as FunctionReference["through"] }]])
  const references: Array<FunctionReference> = []
  for (const { through, ...each } of names.values()) {
    for (const reference of program.referencesTo(each)) {
      const { file, isExact, use: { role } } = reference
      references.push({ ...reference, through })
      if (!isExact || role.kind !== "alias") continue
      const alias = { file, name: role.name, through: [...through, reference] }
      names.set(idOf(alias), alias)
    }
  }
  return references
}

export interface UseContext {
  readonly session: Session
  readonly program: Program
  /** The project's files, and the others that pass a function on or redeclare it. */
  readonly roots: ReadonlyArray<string>
  /** Those of the files whose functions are converted. */
  readonly errors: ReadonlyArray<Diagnostic>
  /** Whether some project compiles a file. */
  readonly isLoaded: (file: string) => boolean
  readonly errorsIn: (file: string) => Effect.Effect<ReadonlyArray<Diagnostic>, FileError>
  readonly show: (file: string) => string
}

/** `users` are the files outside the project that the compiler will be asked about. */
export const useContext = (
  session: Session,
  { project, repository, show }: Surroundings,
  program: Program,
  errors: ReadonlyArray<Diagnostic>,
  users: ReadonlyArray<string>
): UseContext => {
  const { compiler, texts } = session
  const roots = [...new Set([...session.roots, ...users])]
  const configs = [configOf(project), ...repository.configsAround(project.folder)]
  const known = new Map<string, ReadonlyArray<Diagnostic>>()
  return {
    session,
    program,
    roots,
    errors,
    show,
    isLoaded: (file) => isSourceFile(file) && configs.some((config) => repository.loadedBy(config).has(file)),
    errorsIn: Effect.fnUntraced(function*(file) {
      const compilation = { roots: [...new Set([...roots, file])], texts, check: [file] }
      if (!known.has(file)) known.set(file, (yield* compiler.compile(compilation)).diagnostics)
      return known.get(file)!
    })
  }
}

/** Whether the compiler has to be asked about a use. */
export const needsTypes = ({ file, use: { role } }: ValueReference): boolean =>
  isSourceFile(file) && (role.kind === "argument" || role.kind === "alias" && !!role.type)

const ask = <Kind extends keyof Answers>({ roots, session }: UseContext, kind: Kind, file: string, span: Span) => {
  const queries: Array<Query> = [{ kind, file, span }]
  return Effect.map(
    session.compiler.compile({ roots, texts: session.texts, check: [], queries }),
    ({ answers }) => answers[0] as Answers[Kind]
  )
}

type Argument = Extract<Role, { readonly kind: "argument" }>

/** A function may hand its callback on so many times. */
const deepest = 4

/** Whether the callee does nothing with the argument but call it with `fewest` arguments or more. */
const isOnlyCalled = Effect.fnUntraced(function*(
  around: UseContext,
  file: string,
  use: Use,
  { callee, index }: Argument,
  fewest: number,
  depth: number
): Effect.fn.Return<boolean, FileError> {
  if (!isSourceFile(file) || depth > deepest) return false
  const { program } = around
  const expected = yield* ask(around, "callback", file, use)
  const signatures = printedSignatures(expected)
  if (signatures.length === 0 || signatures.some((each) => fewestArguments(each) < fewest)) return false
  const definition = yield* ask(around, "definition", file, characterAt(callee.position))
  const library = definition && libraryOf(definition.file)
  // In `Effect.succeed(f)` and `list.push(f)`, the expected type is not the library's, and `f` is kept as a value.
  if (library) return expected.declaredIn.every((each) => libraryOf(each) === library) && !readsLength(definition)

  const [origin, other] = callee.name ? program.originsOf(file, callee.name) : []
  const uses = origin && isExact(origin) && !other &&
    parameterUses(origin.file, program.textOf(origin.file), origin.name, index)
  if (!uses) return false
  for (const each of uses) {
    const { name, role } = each
    const isFine = name === "parameter" && (role.kind === "argument"
      ? yield* isOnlyCalled(around, origin.file, each, role, fewest, depth + 1)
      : role.kind === "call" && role.count >= fewest)
    if (!isFine) return false
  }
  return true
})

/** Whether each call that the type of a copy allows has enough arguments, or is meant to be data-last already. */
const asksForEnough = (copy: ReadonlyArray<Signature>, own: ReadonlyArray<Signature>, fewest: number): boolean => {
  const isDataLast = ({ curried }: Signature) => !!curried && own.every((each) => !each.curried)
  const isCurriedTwice = ({ curried }: Signature) => !!curried?.curried && own.every((each) => !each.curried?.curried)
  return copy.length > 0 &&
    copy.every((each) => fewestArguments(each) >= fewest || isDataLast(each) || isCurriedTwice(each))
}

/** Why some use of a function with these signatures might behave in another way once it is dual. */
export const valueHazard = Effect.fnUntraced(
  function*(around: UseContext, references: ReadonlyArray<FunctionReference>, own: ReadonlyArray<Signature>) {
    const { errors, errorsIn, isLoaded, program, show } = around
    const fewest = Math.min(...own.map(fewestArguments))
    const isGeneric = own.some(({ typeParameters }) => typeParameters.length > 0)
    const mayDiffer = "where it may get too few arguments, or have its `name` or `length` read"

    const statementOf = ({ file, use }: Pick<ValueReference, "file" | "use">) =>
      program.usesIn(file).statements.find((each) => contains(each, use.start))!
    const hasError = Effect.fnUntraced(function*(file: string, span: Span) {
      return isLoaded(file) && (yield* errorsIn(file)).some((error) => overlaps(spanOfError(error), span))
    })

    const hazardOf = Effect.fnUntraced(function*({ file, isExact, through, use }: FunctionReference) {
      const { role } = use
      if (!isExact || role.kind === "value") return `uses it as a value, ${mayDiffer}`
      if (role.kind === "call") {
        if (role.count >= fewest || role.hasCountedSpread && isLoaded(file)) return undefined
        // A call that the compiler refuses has no behaviour to keep, nor has one of a copy that it refuses. Either may well be
        // meant as data-last.
        for (const copy of through) if (yield* hasError(copy.file, statementOf(copy))) return undefined
        return (yield* hasError(file, role.head)) ? undefined : "calls it with too few arguments"
      }
      if (role.kind === "alias") {
        if (!role.type) return undefined
        const copy = printedSignatures(yield* ask(around, "type", file, role.type))
        const isEnough = asksForEnough(copy, own, fewest) && !(yield* ask(around, "takesVoid", file, role.type))
        return isEnough ? undefined : "gives it a type that allows too few arguments"
      }
      // A statement that does not compile has no type and no behaviour to keep.
      const statement = statementOf({ file, use })
      if (errors.some((error) => error.file === file && contains(statement, error.position))) return undefined
      if (isGeneric && role.infersTypes) {
        return "has it passed as an argument, where overloads would lose its type parameters"
      }
      return (yield* isOnlyCalled(around, file, use, role, fewest, 0)) ? undefined : `hands it to code ${mayDiffer}`
    })
    for (const reference of references) {
      const hazard = yield* hazardOf(reference)
      const { file, use } = reference
      if (hazard) return `${show(file)}:${locator(program.textOf(file))(use.start).line} ${hazard}`
    }
    return undefined
  }
)

/** Why a component may use the function. We cannot read those, so it is enough that one has a name of the function. */
export const componentHazard = (
  { program, show }: UseContext,
  components: ReadonlyArray<string>,
  references: ReadonlyArray<ValueReference>,
  declared: Declared
): string | undefined => {
  if (components.length === 0) return undefined
  const aliases = references.flatMap(({ file, use: { role } }) =>
    role.kind === "alias" ? { file, name: role.name } : []
  )
  const mention = wordPattern([declared, ...aliases].flatMap(program.exportedAs))
  const user = components.find((file) => mention.test(program.textOf(file)))
  return user && `${show(user)} mentions it, and its calls there cannot be checked`
}
