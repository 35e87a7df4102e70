import { decode, readable } from "./encoding.js";

/** Where a CP/M file ends: at its first Ctrl-Z that is not a character in quotes. */
function endOfText(text: string): number {
  for (let end = text.indexOf("\x1a"); end >= 0; end = text.indexOf("\x1a", end + 1)) {
    const before = /[^\r\n]*$/.exec(text.slice(Math.max(0, end - 256), end))?.[0] ?? "";
    const open = before.replace(/"[^"]*"|'[^']*'|;.*|[^"';]+/g, "")[0];
    if (!open || !/^[^\r\n]*/.exec(text.slice(end, end + 256))?.[0].includes(open)) return end;
  }
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === 0) end--;
  return end;
}

/** An LF after each line, and no byte-order marks, page breaks or CP/M's padding. */
function tidied(whole: string): string {
  let text = whole.slice(0, endOfText(whole));
  if (text.includes("\f") || text.includes("\ufeff")) text = text.replace(/^[\f\ufeff]+/gm, "");
  if (text.includes("\r")) text = text.replace(/\r\n?|\n\r/g, "\n");
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}

/** A source file that is decoded only once, however often it is read or assembled. */
export class Source {
  private held: string | undefined = undefined;

  /** The content may be UTF-8, UTF-16 or in a legacy code page. */
  constructor(readonly content: string | Uint8Array) {}

  /** The text for people, with LF line ends. */
  get text(): string {
    return readable(this.exactText);
  }

  /** @internal The text as the assembler holds it, from which the bytes that were typed can be had again. */
  get exactText(): string {
    this.held ??= tidied(decode(this.content));
    return this.held;
  }
}

export const sourceOf = (source: string | Uint8Array | Source) =>
  source instanceof Source ? source : new Source(source);

/** A source file as text for an editor, with LF line ends. It may be UTF-8, UTF-16 or in a legacy code page. */
export function decodeSource(bytes: Uint8Array): string {
  return new Source(bytes).text;
}
