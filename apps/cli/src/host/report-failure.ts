import { withAdvice } from "./advice.js";
import { AlreadyReported, ExitStatus, InputError, isLibraryInputError, UsageError } from "./failure.js";
import { printError } from "./messages.js";

/** Tells the user why a command failed, and returns its exit status. */
export function reportFailure(error: unknown): number {
  if (error instanceof AlreadyReported) return ExitStatus.badInput;
  if (error instanceof UsageError) {
    printError("wyvern", error.message);
    return ExitStatus.wrongUsage;
  }
  if (error instanceof InputError || isLibraryInputError(error)) {
    const place = error instanceof InputError ? error.place : "wyvern";
    for (const line of withAdvice(error).split("\n")) printError(place, line);
    return ExitStatus.badInput;
  }
  if (process.env.WYVERN_DEBUG) throw error;
  printError("wyvern", `this is a fault in Wyvern, not in your input: ${error} (WYVERN_DEBUG=1 shows where)`);
  return ExitStatus.internalFault;
}
