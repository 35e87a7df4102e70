/** Reads `256`, `0x100`, `$100` or `100h`, as options and project files write numbers. */
export function parseNumber(text: string): number | undefined {
  const [, decimal, prefixed, suffixed] = /^(?:(\d+)|(?:0x|\$)([\da-f]+)|([\da-f]+)h)$/i.exec(text) ?? [];
  const value = decimal ? Number(decimal) : Number.parseInt(prefixed ?? suffixed, 16);
  return Number.isSafeInteger(value) ? value : undefined;
}
