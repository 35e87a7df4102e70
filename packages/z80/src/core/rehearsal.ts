// V8 compiles only the paths that it has seen run, and starts again when it meets another. A program that comes to its
// opcodes gradually would have the interpreter compiled dozens of times, so a spare processor takes every path once.
import { executeExtended } from "../instructions/extended.js";
import { executeIndexed } from "../instructions/indexed.js";
import { matches, usesMemoryAtHl } from "../instructions/lengths.js";
import { Field, isIndexPrefix, Page } from "../instructions/opcodes.js";
import { execute } from "../instructions/unprefixed.js";
import type { Core } from "./core.js";
import type { Z80Bus } from "./types.js";

/** Between them, these take each condition, carry and count both ways. No port that they name is on the Z180's chip. */
const SETTINGS = [
  { f: 0xff, pairs: 0x80ff, prefix: 0xdd, operands: 0x8080 },
  { f: 0x00, pairs: 0x0100, prefix: 0xfd, operands: 0x8086 },
];
type Setting = (typeof SETTINGS)[number];

const HALT = 0x76;
const SILENT_BUS: Z80Bus = { read: () => 0, write() {}, readPort: () => 0, writePort() {} };

export function rehearse(cpu: Core): void {
  const spare = cpu.createSpare(SILENT_BUS);
  spare.map(0, new Uint8Array(0x10000));
  rehearseInnerLoop(spare);
  // The engine takes no notes on a function until it has run for a while, so these go round twice.
  for (const setting of [...SETTINGS, ...SETTINGS]) {
    for (let opcode = 0; opcode < 256; opcode++) {
      executeExtended(prepare(spare, setting), opcode, setting.operands);
      executeIndexed(prepare(spare, setting), setting.prefix, opcode, setting.operands);
      executeIndexed(prepare(spare, setting), setting.prefix, 0xcb, opcode << 8);
    }
  }
}

/** The engine starts to compile this loop after about 300 turns, so none is spent on a path already taken. */
function rehearseInnerLoop(spare: Core): void {
  // NOPs, as far as the next page.
  spare.pc = Page.EndOfWholeInstructions - 3;
  spare.remaining = 8 * spare.fetchCycles;
  execute(spare);

  const perform = (instruction: number, setting: Setting) => {
    prepare(spare, setting).holdInstruction(instruction);
    execute(spare);
  };
  const [usual, other] = SETTINGS;
  for (let opcode = 0; opcode < 256; opcode++) {
    if (!isRegisterLoad(opcode)) perform(opcode | (usual.operands << 8), usual);
    if (hasSecondPath(opcode)) perform(opcode | (other.operands << 8), other);
    if (isTypicalAfterCb(opcode)) perform(0xcb | (opcode << 8), usual);
  }
}

function prepare(spare: Core, { f, pairs }: Setting): Core {
  spare.pc = spare.remaining = 0;
  spare.f = f;
  spare.bc = spare.de = spare.hl = pairs;
  return spare;
}

/** LD r,r' has nothing to teach the engine. */
function isRegisterLoad(opcode: number): boolean {
  return matches(opcode, 0xc0, 0x40) && opcode !== HALT && !usesMemoryAtHl(opcode);
}

/** Each shift, and BIT, RES and SET of bit 0; each on (HL) and on a register, among which every register comes. */
function isTypicalAfterCb(opcode: number): boolean {
  const selector = (opcode >> 3) & 7;
  const field = opcode & 7;
  return (opcode < 0x40 || selector === 0) && (field === Field.Memory || field === selector);
}

/** Relative jumps, DAA, INC rr, DEC rr, and a prefix that may have no effect. */
function hasSecondPath(opcode: number): boolean {
  return matches(opcode, 0xc7, 0x00) || opcode === 0x27 || matches(opcode, 0xc7, 0x03) || isIndexPrefix(opcode);
}
