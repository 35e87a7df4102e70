// Between a file's bytes and the text that an editor has for it.
import { decodeSource } from "@wyvern8/asm";

// Not part of the language, but in every browser and in Node.
declare const TextDecoder: new (label: string, options: object) => { decode(bytes: Uint8Array): string };

/** Undefined if the bytes are in a legacy code page. */
function fromUnicode(bytes: Uint8Array): string | undefined {
  if (bytes[0] >= 0xfe && bytes[1] >= 0xfe) return decodeSource(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** In a legacy code page, each byte is one character. */
export function asShown(content: string | Uint8Array): string {
  if (typeof content === "string") return content;
  return fromUnicode(content) ?? Array.from(content, (byte) => String.fromCharCode(byte)).join("");
}

/** A text as it would be saved over a file, in that file's encoding. */
export function asSaved(text: string, stored: string | Uint8Array | undefined): string | Uint8Array {
  if (typeof stored !== "object" || fromUnicode(stored) !== undefined) return text;
  return Uint8Array.from(text, (character) => Math.min(character.charCodeAt(0), 0xff));
}
