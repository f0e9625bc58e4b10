import { added, byMessage, type Diagnostic } from "../compiler/diagnostics.ts"
import { bareErrors, bodyTakes } from "../probe/body.ts"
import { all, type Inquiry, known } from "../probe/inquiry.ts"
import { assignability } from "../probe/probes.ts"
import type { Site } from "../sites/site.ts"
import { typeParameterNamed, withAnyResult } from "../types/instances.ts"
import { type Narrowing, narrowingsOf } from "../types/narrowings.ts"
import { printSignature, type Signature } from "../types/signature.ts"
import { isChannel, isNullish, slotsOf, withoutMember } from "../types/slots.ts"
import { isKeyword, keyword, some, unionOf } from "../types/type.ts"

// A body refuses a member of a parameter if its code compiles only without it.

/** These take any value at run time, whatever their types say. */
const lookups = ["has", "includes", "indexOf", "get", "delete"]

const badArgument = 2345

/** The signature without any `undefined` or `null` in its parameters. */
const withoutNullish = (signature: Signature): Signature => {
  const next = narrowingsOf(signature).find(({ member }) => isNullish(member))
  return next ? withoutNullish(next.signature) : signature
}

/** Each way to take an error or a requirement that is left to the caller out of a parameter. */
const withoutChannels = (overload: Signature): Array<Narrowing> =>
  overload.parameters.flatMap((parameter, index) =>
    slotsOf(parameter.type).filter((slot) => isChannel(slot) && typeParameterNamed(overload, slot.type)).map((
      slot
    ) => ({
      signature: {
        ...overload,
        parameters: overload.parameters.with(index, { ...parameter, type: withoutMember(parameter.type, slot) })
      },
      parameter,
      member: slot.type
    }))
  )

/** `own` is the body's signature, where it has one. */
export function* findRefusal(
  site: Site,
  overload: Signature,
  existing: ReadonlyArray<Diagnostic> = [],
  own?: Signature
): Inquiry<Narrowing | undefined> {
  // A type parameter may stand for what the other members are, and `unknown` is how an author turns checks off.
  const narrowings = narrowingsOf(overload).filter(({ member }) =>
    !typeParameterNamed(overload, member) && !some(member, (node) => isKeyword(node, "unknown")) &&
    !(member.kind === "name" && site.outerTypeParameters.includes(member.text))
  )
  const channels = own ? withoutChannels(overload) : []
  const errors = narrowings.length + channels.length > 0
    ? added(existing, (yield* bareErrors(site, withAnyResult(overload))) ?? [], byMessage)
    : []
  const isLookup = errors.every(({ code }) => code === badArgument) && lookups.some((name) => site.body.calls.has(name))
  if (errors.length === 0 || isLookup) return undefined

  const takes = (signature: Signature) => bodyTakes(site, signature, existing)
  const present = withoutNullish(overload)
  const nullish = narrowings.filter(({ member }) => isNullish(member))
  const [alone, takesPresent, isNeeded, ofChannels] = yield* all([
    all(narrowings.map(({ signature }) => takes(signature))),
    nullish.length > 1 ? takes(present) : known(false),
    all(
      (nullish.length > 1 ? nullish : []).map(({ parameter }) =>
        takes({
          ...present,
          parameters: present.parameters.map((each) =>
            each.name === parameter.name
              ? {
                ...parameter,
                optional: each.optional,
                type: parameter.optional ? unionOf([parameter.type, keyword("undefined")]) : parameter.type
              }
              : each
          )
        })
      )
    ),
    // Much compiles with `never` that is sound without it, so the body's annotation has to say the same.
    all(
      channels.map(({ signature }) =>
        all([takes(signature), assignability(site, printSignature(own!), printSignature(withAnyResult(signature)))])
      )
    )
  ])
  return narrowings.find((_, index) => alone[index]) ?? nullish.find((_, index) => takesPresent && !isNeeded[index]) ??
    channels.find((_, index) => ofChannels[index]![0] && ofChannels[index]![1].holds)
}
