// The parts from which a dialect's directives are made.
import type { Operation } from "../backend.js";

export * from "./addresses.js";
export * from "./conditionals.js";
export * from "./data.js";
export * from "./files.js";
export { type ArgumentOptions, argumentList, readArgument, readBracketed, replaceNamed } from "./macro-text.js";
export * from "./macros.js";
export * from "./messages.js";
export * from "./space.js";
export { endStructure, type StructureOptions, sizeName, structure, textField } from "./structures.js";
export * from "./symbols.js";

/** One operation under each of several names, which are parted by spaces. */
export function named(names: string, operation: Operation): Record<string, Operation> {
  const operations: Record<string, Operation> = {};
  for (const name of names.split(" ")) operations[name] = operation;
  return operations;
}
