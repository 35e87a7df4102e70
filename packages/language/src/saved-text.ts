// Not part of the language, but in every browser and in Node.
declare const TextDecoder: new (label: string, options: object) => { decode(bytes: Uint8Array): string };

function isUnicode(bytes: Uint8Array): boolean {
  if (bytes[0] >= 0xfe && bytes[1] >= 0xfe) return true;
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** An editor's text as it would be saved over a file. In a legacy code page, each character of a string is one byte. */
export function asSaved(text: string, stored: string | Uint8Array | undefined): string | Uint8Array {
  if (typeof stored !== "object" || !/[^\0-\x7f]/.test(text) || isUnicode(stored)) return text;
  return Uint8Array.from(text, (character) => Math.min(character.charCodeAt(0), 0xff));
}
