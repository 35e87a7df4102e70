import type { Place } from "@wyvern8/asm";
import type { Need } from "@wyvern8/machine";

/** A file or a choice that cannot be used. The message is fit to show to the user. */
export class ToolchainError extends Error {
  override readonly name = "ToolchainError";
  /** Where in the source, if the cause is there. */
  readonly place: Place | undefined;
  readonly needs: readonly Need[];

  constructor(
    message: string,
    { place, needs = [] }: { place?: Place | undefined; needs?: readonly Need[] | undefined } = {},
  ) {
    super(message);
    this.place = place;
    this.needs = needs;
  }
}

/** "a, b or c" */
export function alternatives(names: readonly string[]): string {
  return names.length < 2 ? names.join("") : `${names.slice(0, -1).join(", ")} or ${names.at(-1)}`;
}

/** For a name that may have come from a user or from untyped code. Undefined is no choice, and passes. */
export function checkChoice(what: string, name: string | undefined, names: readonly string[]): void {
  if (name === undefined || names.includes(name)) return;
  const shown = typeof name === "string" ? `"${name}"` : `${name}, which is not a string`;
  throw new ToolchainError(`there is no ${what} ${shown}; choose ${alternatives(names)}`);
}
