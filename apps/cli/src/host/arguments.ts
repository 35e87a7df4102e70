import { parseNumber } from "@wyvern8/toolchain";
import { InvalidArgumentError } from "commander";

/** An option parser for a whole number within limits. */
export function numberArgument(least = 0, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (value === undefined) throw new InvalidArgumentError("Write a number as 256, 0x100, $100 or 100h.");
    if (value < least) throw new InvalidArgumentError(`It must be at least ${least}.`);
    if (value > most) throw new InvalidArgumentError(`It must be at most ${most}.`);
    return value;
  };
}

/** An option parser for an option that may be given several times. */
export function repeatable(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}
