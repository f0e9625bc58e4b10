import { isUtf8 } from "node:buffer"

export interface Encoding {
  readonly charset: "utf-8" | "utf-16le" | "utf-16be"
  readonly bom: boolean
}

export interface Decoded {
  /** Without the byte-order mark, as compilers read it. */
  readonly text: string
  readonly encoding: Encoding
}

// Over a Latin-1 view of the bytes: a run of well-formed UTF-8 sequences, or else one stray byte.
const sequences =
  /((?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf])|[\x80-\xff]/g

/** A byte that is not UTF-8 becomes a lone surrogate, which no UTF-8 file can hold, so `encode` can restore it. */
const decodeUtf8 = (bytes: Buffer): string =>
  isUtf8(bytes) ? bytes.toString("utf8") : bytes.toString("latin1").replace(
    sequences,
    (match, wellFormed: string | undefined) =>
      wellFormed ? Buffer.from(match, "latin1").toString("utf8") : String.fromCharCode(0xdc00 + match.charCodeAt(0))
  )

const encodeUtf8 = (text: string): Buffer =>
  Buffer.concat(
    text.split(/([\udc80-\udcff])/u).map((part, index) =>
      index % 2 === 0 ? Buffer.from(part, "utf8") : Buffer.of(part.charCodeAt(0) - 0xdc00)
    )
  )

/** Lossless: `encode(decode(bytes))` is `bytes`. Gives nothing for UTF-16 that ends in half a character. */
export const decode = (content: Uint8Array): Decoded | undefined => {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength)
  const mark = bytes.toString("hex", 0, 3)
  if (mark.startsWith("fffe") || mark.startsWith("feff")) {
    if (bytes.length % 2 === 1) return undefined
    const charset = mark.startsWith("fffe") ? "utf-16le" : "utf-16be"
    const units = charset === "utf-16le" ? bytes : Buffer.from(bytes).swap16()
    return { text: units.toString("utf16le", 2), encoding: { charset, bom: true } }
  }
  const bom = mark === "efbbbf"
  return { text: decodeUtf8(bom ? bytes.subarray(3) : bytes), encoding: { charset: "utf-8", bom } }
}

/** Several times faster than `decode`, and right about ASCII only. */
export const decodeRoughly = (content: Uint8Array): string =>
  content[0] === 0xff || content[0] === 0xfe || content[0] === 0xef
    ? decode(content.subarray(0, content[0] === 0xef ? undefined : content.length & ~1))!.text
    : Buffer.from(content.buffer, content.byteOffset, content.byteLength).toString("latin1")

export const encode = ({ encoding, text }: Decoded): Buffer => {
  const marked = encoding.bom ? `\ufeff${text}` : text
  if (encoding.charset === "utf-8") return encodeUtf8(marked)
  const units = Buffer.from(marked, "utf16le")
  return encoding.charset === "utf-16le" ? units : units.swap16()
}
