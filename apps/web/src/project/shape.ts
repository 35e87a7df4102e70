// Validators for the JSON in links, files and browser storage.
import { createShapes, type Shape } from "@wyvern8/machine";
import { WorkbenchError } from "../problem.js";
import { fromBase64 } from "./base64.js";

export type { Shape };

export function refuse(path: string, expected: string): never {
  throw new WorkbenchError(`it is damaged: ${path || "it"} should be ${expected}`);
}

export const { dictionary, flag, integer, list, oneOf, optional, real, record, text } = createShapes(refuse);

export const bytes: Shape<Uint8Array> = (value, path) => fromBase64(text(value, path)) ?? refuse(path, "base 64");

const versioned = record<{ version: number }>({ version: integer(1, Number.MAX_SAFE_INTEGER) });

export function checkVersion(version: number, newest: number): void {
  if (version > newest) throw new WorkbenchError(`it was made by a later Wyvern (format ${version}); update this one`);
}

/** Reads a JSON document whose `version` is no later than `newest`. */
export function readDocument<Value>(json: string, newest: number, read: Shape<Value>): Value {
  let document: unknown;
  try {
    document = JSON.parse(json);
  } catch {
    refuse("", "JSON");
  }
  checkVersion(versioned(document, "").version, newest);
  return read(document, "");
}
