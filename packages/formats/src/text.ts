const CONTROL_Z = 0x1a;
const CR = 0x0d;
const LF = 0x0a;
const SPACE = 0x20;
/** No format here has lines of nearly this length, so no more is needed to refuse one. */
const LONGEST_LINE = 4096;
const CONTROL_CODE = /[^ -~\s\x80-\uffff]/g;
/** Enough of a text file to tell what it is. */
export const TEXT_SAMPLE_LENGTH = 65_536;

/** One character for each byte or 16-bit unit. */
export function characters(codes: Uint8Array | Uint16Array): string {
  let text = "";
  for (let offset = 0; offset < codes.length; offset += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, codes.subarray(offset, offset + 8192));
  }
  return text;
}

/** One byte for each character. */
export function characterCodes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export function hasTextAt(bytes: Uint8Array, offset: number, text: string): boolean {
  return offset >= 0 && characters(bytes.subarray(offset, offset + text.length)) === text;
}

/** The extension of a path in lower case, without its dot. */
export function extensionOf(path: string): string {
  return /\.([^./\\]+)$/.exec(path)?.[1].toLowerCase() ?? "";
}

/**
 * The lines of a text file that are not blank, each trimmed and with its number. It takes any encoding and line end,
 * and stops at CP/M's end-of-file mark.
 */
export function* textLines(bytes: Uint8Array): Generator<{ number: number; text: string }> {
  const codes = beforeEndMark(decode(bytes));
  for (let start = 0, number = 1; start < codes.length; number++) {
    let end = start;
    while (end < codes.length && codes[end] !== CR && codes[end] !== LF) end++;
    // Paper-tape tools pad lines with NULs.
    while (start < end && codes[start] <= SPACE) start++;
    const line = start < end ? codes.subarray(start, Math.min(end, start + LONGEST_LINE)) : undefined;
    const text = line && characters(line).replaceAll("\0", "").trim();
    if (text) yield { number, text };

    // A CRLF file that is sent as text gains a second CR.
    if (codes[end] === CR && codes[end + 1] === CR && codes[end + 2] === LF) end++;
    start = end + (codes[end] === CR && codes[end + 1] === LF ? 2 : 1);
  }
}

/** Whether a file is text, in any encoding and however it is padded, as against code or data. An empty one is. */
export function isText(file: Uint8Array): boolean {
  const codes = decode(file.subarray(0, TEXT_SAMPLE_LENGTH));
  const end = beforeEndMark(codes).length;
  const text = characters(codes.subarray(0, end));
  const hasLines = /[\r\n]/.test(text);
  // Code may hold an early 1A too; but text has a line before it, and after it only padding or the rest of a sector.
  const leftovers = characters(codes.subarray(end).filter((code) => code !== 0 && code !== CONTROL_Z));
  const couldEndSector = leftovers.length <= 512 && (file.length % 128 === 0 || count(leftovers, CONTROL_CODE) === 0);
  if (end < codes.length && !(hasLines && couldEndSector)) return false;

  const unpadded = hasLines ? text.replace(/(?<=[\r\n])\0+$/, "") : text;
  // Comments may be in any script; but with no line ends, bytes from $80 up are more likely code, or a blank ROM.
  const mostForeign = unpadded.length * (hasLines ? 0.75 : 0.25);
  return count(unpadded, CONTROL_CODE) <= unpadded.length / 100 && count(unpadded, /[^ -~\s]/g) <= mostForeign;
}

const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;

/** Whether the text is in UTF-16 or UTF-8, as against one byte for each character. */
export function isUnicodeText(bytes: Uint8Array): boolean {
  return decode(bytes) instanceof Uint16Array;
}

/** Decodes UTF-8, or else gives one character for each byte. */
export function utf8OrBytes(bytes: Uint8Array): string {
  return characters(utf8(bytes) ?? bytes);
}

function beforeEndMark<Codes extends Uint8Array | Uint16Array>(codes: Codes): Codes {
  const mark = codes.indexOf(CONTROL_Z);
  return mark < 0 ? codes : (codes.subarray(0, mark) as Codes);
}

function decode(bytes: Uint8Array): Uint8Array | Uint16Array {
  const [first, second, third, fourth] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) return utf16(bytes, 0);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)) return utf16(bytes, 1);
  const unmarked = hasTextAt(bytes, 0, "\xef\xbb\xbf") ? bytes.subarray(3) : bytes;
  return utf8(beforeEndMark(unmarked)) ?? unmarked;
}

function utf16(bytes: Uint8Array, lowByte: 0 | 1): Uint16Array {
  const units = new Uint16Array(bytes.length >> 1);
  for (let n = 0; n < units.length; n++) units[n] = bytes[2 * n + lowByte] | (bytes[2 * n + 1 - lowByte] << 8);
  return units;
}

/** Undefined if the bytes are plain ASCII, or are not UTF-8. A character past 16 bits becomes U+FFFD. */
function utf8(bytes: Uint8Array): Uint16Array | undefined {
  let offset = 0;
  while (offset < bytes.length && bytes[offset] < 0x80) offset++;
  if (offset === bytes.length) return undefined;

  const units = new Uint16Array(bytes.length);
  let length = 0;
  for (offset = 0; offset < bytes.length; ) {
    const leadingOnes = Math.clz32(~bytes[offset] << 24);
    if (leadingOnes === 1 || leadingOnes > 4) return undefined;
    let code = bytes[offset++] & (0x7f >> leadingOnes);
    for (let more = leadingOnes - 1; more > 0; more--) {
      if (bytes[offset] >> 6 !== 2) return undefined;
      code = (code << 6) | (bytes[offset++] & 0x3f);
    }
    units[length++] = code > 0xffff ? 0xfffd : code;
  }
  return units.subarray(0, length);
}
