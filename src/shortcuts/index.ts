import type { Shortcuts } from "../probe/shortcuts.ts"
import { annotatedSignature } from "../sites/annotations.ts"
import type { Site } from "../sites/site.ts"
import { fingerprint } from "../types/fingerprint.ts"
import type { Signature } from "../types/signature.ts"
import { drafter } from "./drafter.ts"
import { ambientFiles } from "./roots.ts"
import { noteSyntaxFacts } from "./syntax-facts.ts"

/** A body whose annotations repeat the signature satisfies it. Where a comment hides errors, that is not known. */
const repeats = ({ body, suppression }: Site, signature: Signature): boolean =>
  !suppression && !!body.literal?.result && fingerprint(annotatedSignature(body.literal)) === fingerprint(signature)

/** Smaller texts, and fewer files, that give the same answers. docs/contributing.md says why each is safe. */
export const shortcuts: Shortcuts = {
  noteSyntax: noteSyntaxFacts,
  rootsAmong: ambientFiles,
  searchesWords: true,
  isObvious: repeats,
  keepsAnswers: true,
  asksSparingly: true,
  trustsFingerprints: true,
  drafter
}
