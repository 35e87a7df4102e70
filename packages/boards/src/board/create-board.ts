import { formatPath } from "@wyvern8/formats/json";
import { type Machine, MachineError } from "@wyvern8/machine";
import { checkBoard } from "../description/check.js";
import type { BoardDescription } from "../description/description.js";
import { Nanocomputer } from "../nanocomputer/nanocomputer.js";
import { Board, type BoardOptions } from "./board.js";
import { setJumpers } from "./jumpers.js";

/** Builds the machine that a description stands for. Throws `MachineError` for a mistake in it, or a ROM that does not fit. */
export function createBoard(description: BoardDescription, options: BoardOptions): Machine {
  const [problem] = checkBoard(description);
  if (problem) throw new MachineError(`${formatPath(problem.path) || "the board"}: ${problem.message}`);
  const board = setJumpers(description, options.rom, options.romWindow);
  const keypad = board.chips?.find(({ type }) => type === "nbz80-keypad");
  return keypad ? new Nanocomputer(board, keypad.name, options) : new Board(board, options);
}
