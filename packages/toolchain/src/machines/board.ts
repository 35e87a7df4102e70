import { type BoardDescription, createBoard } from "@wyvern8/boards";
import { fittedCpu } from "../cpus.js";
import { imageOf, rawBytesOf } from "../program/image.js";
import { ToolchainError } from "../toolchain-error.js";
import type { MachineDescription } from "./description.js";

/** The largest EPROM that boards choose a part of with jumpers. */
const LARGEST_JUMPERED_ROM = 0x10000;

/** Where the Nanocomputer's book starts its programs. */
const TRAINER_ORIGIN = 0x100;

export function describeBoard(board: BoardDescription): MachineDescription {
  if (board.chips?.some(({ type }) => type === "nbz80-keypad")) return describeTrainer(board);
  const hasRom = board.memory.some(({ type }) => type === "rom");
  return {
    name: board.name,
    title: board.name.toUpperCase(),
    cpu: board.cpu,
    hasRom,
    hasScreen: board.chips?.some(({ type }) => type === "mk3807") === true,
    takes: ["boardRom"],

    start(program, { console: write = () => {}, boardRom, board: more, origin, cpu, jit }) {
      // With nowhere else to go, a raw binary is what the board's ROM should hold.
      const isFirmware = hasRom && !boardRom && origin === undefined && !!program && !!rawBytesOf(program);
      const firmware = isFirmware ? program : boardRom;
      if (!firmware && !program) {
        throw new ToolchainError(`${board.name} needs a program, or a ROM`, { needs: ["board-rom"] });
      }
      const rom = firmware && (rawBytesOf(firmware) ?? imageOf(firmware));
      return {
        machine: createBoard({ ...board, cpu: fittedCpu(board.cpu, cpu) }, { ...more, jit, write, rom }),
        hasProgram: isFirmware,
        warnings: rom instanceof Uint8Array && !more?.romWindow ? sizeWarnings(board, rom) : [],
      };
    },
  };
}

/** Its monitor comes with it, so it needs neither a program nor a ROM. */
function describeTrainer(board: BoardDescription): MachineDescription {
  return {
    name: board.name,
    title: board.name.replace(/^./, (initial) => initial.toUpperCase()),
    cpu: board.cpu,
    hasRom: true,
    hasPanel: true,
    start: (_, { console: write = () => {} }) => ({ machine: createBoard(board, { write }), origin: TRAINER_ORIGIN }),
  };
}

function sizeWarnings({ name, memory }: BoardDescription, { length }: Uint8Array): string[] {
  if (length <= LARGEST_JUMPERED_ROM || memory.every(({ bank }) => bank === undefined)) return [];
  return [
    `the ROM image has ${length >> 10}K, and ${name} shows only a small part; it may be for a board that pages its ROM`,
  ];
}
