import { decodeSource } from "@wyvern8/asm";
import { isText } from "@wyvern8/formats";
import type { ProjectFile } from "./project.js";

export function bytesOf({ content }: ProjectFile): Uint8Array {
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

export function textOf({ content }: ProjectFile): string {
  return typeof content === "string" ? content : decodeSource(content);
}

export function holdsText({ content }: ProjectFile): boolean {
  return typeof content === "string" || isText(content);
}

/** A file in a legacy code page stays in it if it can, so that an edit does not change the bytes of its strings. */
export function withText(file: ProjectFile, text: string): ProjectFile {
  const staysLegacy = typeof file.content !== "string" && isLegacy(file.content) && !/[\u0100-\uffff]/.test(text);
  return { ...file, content: staysLegacy ? Uint8Array.from(text, (character) => character.charCodeAt(0)) : text };
}

function isLegacy(bytes: Uint8Array): boolean {
  const isUtf16 = bytes[0] >= 0xfe || bytes[0] === 0 || bytes[1] === 0;
  // CP/M may leave anything after its end-of-file mark.
  const [text] = new TextDecoder().decode(bytes).split("\x1a", 1);
  return !isUtf16 && text.includes("\ufffd");
}
