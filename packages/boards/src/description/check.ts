import { checkShape, type Problem } from "@wyvern8/formats/json";
import { checkCircuit } from "./check-circuit.js";
import type { BoardDescription } from "./description.js";
import { BOARD_SCHEMA } from "./schema.js";

/** Every mistake in what should be a description. Its circuit is looked at only once its shape is right. */
export function checkBoard(value: unknown): Problem[] {
  const problems = checkShape(value, BOARD_SCHEMA);
  return problems.length > 0 ? problems : checkCircuit(value as BoardDescription);
}
