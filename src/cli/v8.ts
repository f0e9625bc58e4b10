import { setFlagsFromString } from "node:v8"

/** Suits V8 to a short run beside a busy compiler. Only the command may do this, as the process is its own. */
export const tuneV8 = (): void => {
  // Syntax trees outlive a collection or two, which V8 would take for a sign that all of them are here to stay.
  setFlagsFromString("--no-allocation-site-pretenuring")
  // Inlining in the parser takes more of another core than the run is long enough to win back.
  setFlagsFromString("--no-turbo-inlining")
}
