/** A file that is not what it should be, or content that a format cannot hold. The message is fit to show to the user. */
export class FormatError extends Error {
  override readonly name = "FormatError";
}

/** For a format's name, which may have come from a user or from untyped code. */
export function requireFormat(format: string, formats: readonly string[]): void {
  if (!formats.includes(format)) throw new FormatError(`the format is "${format}", not one of ${formats.join(", ")}`);
}
