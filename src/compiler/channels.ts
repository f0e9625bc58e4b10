import { remembering } from "../text/remembering.ts"
import type { Channel } from "../types/difference.ts"
import type { CheckerType as Type, Generic, TypeGraph } from "./type-graph.ts"

// Tells which type parameters of a generic type are its errors and its requirements. Effect's types say so in a variance
// marker: `readonly [TypeId]: { _A: Covariant<A>, _E: Covariant<E>, _R: Covariant<R> }`.

const channelMarkers: Readonly<Record<string, Channel | undefined>> = {
  _E: "error",
  _Error: "error",
  _OutErr: "error",
  _R: "requirement",
  _RIn: "requirement",
  _Env: "requirement",
  _Requirements: "requirement",
  _Services: "requirement"
}

/** Only what produces one of these can fail. The `_E` of a `Graph` is its edges, and the `_R` of an `Either` its right. */
const successMarkers = ["_A", "_Out", "_Output", "_OutElem", "_ROut"]

/** Those of a layer and of a context. Beside a marker of success, `_Services` is what a type needs. */
const providedMarkers = ["_ROut", "_Services"]

/** How many properties deep a type may hold the effect that it passes a type parameter to. */
const deepest = 2

/** `[TypeId]`: a key that only a cast or the library itself can supply. Effect 4 writes `"~effect/Option"` for a symbol. */
export const isBrandKey = (name: string): boolean => name.startsWith("__@") || name.startsWith("~")

export interface Roles {
  /** The place of the type parameter that each marker, such as `_E`, stands for. */
  readonly marked: ReadonlyMap<string, number>
  readonly channels: ReadonlyArray<Channel | undefined>
  /** The place of the type parameter for the services that it provides, or -1. */
  readonly provided: number
}

export const rolesFinder = (graph: TypeGraph) => {
  /** `E`, for `Covariant<E>`, `Contravariant<E>` and `E` itself. */
  const markedBy = async (marker: Type): Promise<Array<Type>> => {
    const [signature] = await graph.signaturesOf(marker)
    const types = signature ? [await signature.result(), await signature.parameters[0]?.type()] : [marker]
    return (await Promise.all(types.flatMap((each) => each ? graph.membersOf(each) : []))).flat()
  }

  /** Each marker of a type, with the types that it marks and the channel that it stands for. */
  const markersOf = remembering(async (type: Type) => {
    const brands = (await graph.propertiesOf(type)).filter(({ name }) => isBrandKey(name))
    const groups = await Promise.all(brands.map(async (brand) => {
      const struct = await brand.type()
      const markers = graph.is(struct, "Object") ? await graph.propertiesOf(struct) : []
      const succeeds = markers.some(({ name }) => successMarkers.includes(name))
      return Promise.all(markers.map(async ({ name, type }) => (
        { name, channel: succeeds ? channelMarkers[name] : undefined, types: await markedBy(await type()) }
      )))
    }))
    return groups.flat()
  })

  /** In `interface Task<A, E> { run: Effect<A, E> }`, the `E` is an error too. */
  const channelIn = async (whole: Type, parameter: Type, depth: number): Promise<Channel | undefined> => {
    const parts = graph.is(whole, "Intersection") ? [whole] : await graph.membersOf(whole)
    for (const type of parts.filter((each) => graph.is(each, "Object", "Intersection"))) {
      const markers = (await markersOf(type)).filter(({ types }) => types.includes(parameter))
      const channel = markers.find((each) => each.channel)?.channel
      if (channel) return channel
      if (markers.length > 0 || depth === 0) continue
      const signatures = await graph.signaturesOf(type)
      const properties = await graph.listOf(type) === undefined ? await graph.propertiesOf(type) : []
      for (const read of [...signatures.map(({ result }) => result), ...properties.map((each) => each.type)]) {
        const inner = await channelIn(await read(), parameter, depth - 1)
        if (inner) return inner
      }
    }
    return undefined
  }

  const known = new Map<object, Promise<Roles>>()
  const find = async ({ declared, typeParameters }: Generic): Promise<Roles> => {
    const markers = (await Promise.all((await graph.membersOf(declared)).map(markersOf))).flat()
    const marked = markers.map(({ name, types }) =>
      [name, typeParameters.findIndex((each) => types.includes(each))] as const
    )
    const providing = markers.filter(({ channel, name }) => !channel && providedMarkers.includes(name))
    return {
      provided: typeParameters.findIndex((each) => providing.some(({ types }) => types.includes(each))),
      marked: new Map(marked.filter(([, index]) => index >= 0)),
      channels: await Promise.all(typeParameters.map((each) => channelIn(declared, each, deepest)))
    }
  }
  return {
    rolesOf: (generic: Generic): Promise<Roles> =>
      known.get(generic.declared) ?? known.set(generic.declared, find(generic)).get(generic.declared)!,
    isEffect: async (type: Type): Promise<boolean> => (await markersOf(type)).some(({ channel }) => channel)
  }
}
