import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import { encode } from "../text/encoding.ts"
import * as disk from "./disk.ts"
import { FileError, systemCause } from "./errors.ts"
import { bytesOf, type Change } from "./source.ts"

/** Names a group for each file, so that the files of each of the `links` are in one. */
export const linkedGroups = (links: ReadonlyArray<ReadonlyArray<string>>): (file: string) => string => {
  const parents = new Map<string, string>()
  const groupOf = (file: string): string => parents.has(file) ? groupOf(parents.get(file)!) : file
  for (const [first, ...others] of links) {
    for (const other of others) if (groupOf(other) !== groupOf(first!)) parents.set(groupOf(other), groupOf(first!))
  }
  return groupOf
}

/** The changes that are left once the groups of the `failures` are taken out, and an error for each that is. */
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

const replace = (file: string, expected: Buffer, content: Buffer): FileError | undefined => {
  const failure = (message: string) => new FileError({ path: file, message })
  try {
    return disk.replace(file, expected, content) ? undefined : failure("changed on disk during the run; run again")
  } catch (error) {
    return failure(`cannot be written: ${systemCause(error)}`)
  }
}

/** Writes all the files of a group, or puts back those that it has written. */
const writeGroup = (group: ReadonlyArray<Change>): Array<FileError> => {
  for (const [index, change] of group.entries()) {
    const failure = replace(change.source.path, encode(change.source), bytesOf(change))
    if (failure) {
      return [
        failure,
        ...group.slice(0, index).flatMap((each) => replace(each.source.path, bytesOf(each), encode(each.source)) ?? [])
      ]
    }
  }
  return []
}

export const writeChanges = (changes: ReadonlyArray<Change>) =>
  Effect.sync(() =>
    withoutFailedGroups(changes, Object.values(Arr.groupBy(changes, ({ group }) => group)).flatMap(writeGroup))
  )
