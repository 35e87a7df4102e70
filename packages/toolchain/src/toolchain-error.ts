import type { Place } from "@wyvern8/asm";
import type { Need } from "@wyvern8/machine";

/** A file or a choice that cannot be used. The message is fit to show to the user. */
export class ToolchainError extends Error {
  override readonly name = "ToolchainError";
  /** Where in the source, if the cause is there. */
  readonly place: Place | undefined;
  readonly needs: readonly Need[];

  constructor(message: string, { place, needs = [] }: { place?: Place; needs?: readonly Need[] } = {}) {
    super(message);
    this.place = place;
    this.needs = needs;
  }
}

/** "a, b or c" */
export function alternatives(names: readonly string[]): string {
  return names.length < 2 ? names.join("") : `${names.slice(0, -1).join(", ")} or ${names.at(-1)}`;
}
