import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Schedule from "effect/Schedule"
import { encode } from "../text/encoding.ts"
import * as disk from "./disk.ts"
import { FileError, systemCause } from "./errors.ts"
import { bytesOf, type Change } from "./source.ts"

/** Gives each file a group, such that files that are linked, however indirectly, have the same one. */
export const linkedGroups = (links: ReadonlyArray<ReadonlyArray<string>>): (file: string) => string => {
  const parents = new Map<string, string>()
  const groupOf = (file: string): string => parents.has(file) ? groupOf(parents.get(file)!) : file
  for (const [first, ...others] of links) {
    for (const other of others) if (groupOf(other) !== groupOf(first!)) parents.set(groupOf(other), groupOf(first!))
  }
  return groupOf
}

/** If one file of a group fails, none of the group is changed. Each of its files gets an error. */
export const withoutFailedGroups = (changes: ReadonlyArray<Change>, failures: ReadonlyArray<FileError>) => {
  const failureOf = (change: Change) => failures.find(({ path }) => path === change.source.path)
  const lost = new Set(changes.filter(failureOf).map(({ group }) => group))
  const message = "was left as it is, because a file that shares a fix with it could not be changed"
  return {
    changes: changes.filter(({ group }) => !lost.has(group)),
    errors: changes.filter(({ group }) => lost.has(group)).map((each) =>
      failureOf(each) ?? new FileError({ path: each.source.path, message })
    )
  }
}

/** On Windows, a rename fails for as long as a virus scanner or an indexer has the file open. */
const mayPass = ({ code = "", syscall }: NodeJS.ErrnoException): boolean =>
  syscall === "rename" && ["EPERM", "EACCES", "EBUSY"].includes(code)

/** The failure, if there is one. */
const replace = (file: string, expected: Buffer, content: Buffer): Effect.Effect<Array<FileError>> =>
  Effect.try({ try: () => disk.replace(file, expected, content), catch: (cause) => cause as Error }).pipe(
    Effect.retry({ while: mayPass, times: 7, schedule: Schedule.exponential("10 millis") }),
    Effect.match({
      onSuccess: (isReplaced) => isReplaced ? [] : ["changed on disk during the run; run again"],
      onFailure: (error) => [`cannot be written: ${systemCause(error)}`]
    }),
    Effect.map(Arr.map((message) => new FileError({ path: file, message })))
  )

/** Writes all the files of a group, or puts back those that it has written. */
const writeGroup = Effect.fnUntraced(function*(group: ReadonlyArray<Change>) {
  for (const [index, change] of group.entries()) {
    const failures = yield* replace(change.source.path, encode(change.source), bytesOf(change))
    if (failures.length === 0) continue
    for (const written of group.slice(0, index)) {
      failures.push(...yield* replace(written.source.path, bytesOf(written), encode(written.source)))
    }
    return failures
  }
  return []
})

/** An interrupt takes effect between two groups. `onWritten` hears of each file that stays written. */
export const writeChanges = Effect.fnUntraced(
  function*(changes: ReadonlyArray<Change>, onWritten: (file: string) => void) {
    const failures: Array<FileError> = []
    const write = Effect.fnUntraced(function*(group: ReadonlyArray<Change>) {
      const own = yield* writeGroup(group)
      failures.push(...own)
      if (own.length === 0) { for (const { source } of group) onWritten(source.path) }
    }, Effect.uninterruptible)
    for (const group of Object.values(Arr.groupBy(changes, ({ group }) => group))) {
      // Lets Ctrl-C in.
      yield* Effect.yieldNow
      yield* write(group)
    }
    return withoutFailedGroups(changes, failures)
  }
)
