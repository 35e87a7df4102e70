// The instruction set, by the families that the bits of an opcode form: two for its quarter of the table, three for its
// row and three for its column. Ports, interrupts, HALT, I and R are left to the interpreter.
import { type Access, Instruction, type Source } from "../instruction.js";
import { Field } from "../layout.js";
import {
  A,
  AF,
  ALT_AF,
  ALT_BC,
  ALT_DE,
  ALT_HL,
  BC,
  DE,
  field,
  HL,
  highByte,
  highHalf,
  IX,
  IY,
  lowByte,
  lowHalf,
  SP,
  WZ,
} from "../registers.js";
import { add, multiply, select, signExtend, type Value, type Variable } from "../wasm/values.js";
import {
  accumulate,
  addWords,
  addWordsWithCarry,
  complement,
  decimalAdjust,
  increment,
  negate,
  setCarry,
  test,
} from "./arithmetic.js";
import { modifyBits, rotateA, rotateDigits, testBit } from "./bits.js";
import { CARRY, condition, Flag } from "./flags.js";
import { call, decrementAndJump, jump, jumpRelative, restart, ret } from "./flow.js";
import { blockCompare, blockLoad, exchange, exchangeWithStack, pop, push, transfer } from "./transfers.js";

/** The row or column that means (HL) instead of a register. */
const MEMORY = 6;

/** Undefined if the instruction at this address must be interpreted. */
export function decode(source: Source, address: number): Instruction | undefined {
  const it = new Instruction(source, address);
  const opcode = it.fetchOpcode();
  if (opcode === 0xcb) bitsPage(it);
  else if (opcode === 0xed) extendedPage(it);
  else if (opcode === 0xdd || opcode === 0xfd) indexedPage(it, opcode === 0xdd ? IX : IY);
  else mainPage(it, opcode, HL);
  return it.isTranslatable ? it : undefined;
}

function afterPrefix(it: Instruction, prefix: number, opcode = it.fetchOpcode()): number {
  if (!it.processor.defines(prefix, opcode)) it.leaveToInterpreter();
  return opcode;
}

function register(code: number, hl = HL): Variable {
  return code === 7 ? A : (code & 1 ? lowHalf : highHalf)([BC, DE, hl][code >> 1]);
}

const pair = (row: number, hl = HL, last = SP): Variable => [BC, DE, hl, last][row >> 1];

/** (HL), or (IX+d) with the time that it takes to add d. */
function indirect(it: Instruction, access: Access, hl: Variable, addition = it.timing.displacement): Variable {
  if (access === "modify") it.spend(it.timing.modify);
  if (hl === HL) return it.memory(access, HL);
  const address = add(hl, signExtend(it.operand()));
  it.set(WZ, address);
  it.spend(addition);
  return it.memory(access, address);
}

/** A register, with the time that an operation on one takes, or memory. */
function operand(it: Instruction, access: Access, code: number, hl = HL): Variable {
  if (code === MEMORY) return indirect(it, access, hl);
  it.spend(it.timing.registerOperation);
  return register(code, hl);
}

/** `hl` is HL, or the index register that stands for it. */
function mainPage(it: Instruction, opcode: number, hl: Variable): void {
  const [row, column] = [(opcode >> 3) & 7, opcode & 7];
  if (opcode < 0x40) firstQuarter(it, row, column, hl);
  else if (opcode < 0x80) load(it, row, column, hl);
  else if (opcode < 0xc0) accumulate(it, row, operand(it, "read", column, hl));
  else lastQuarter(it, row, column, hl);
}

function firstQuarter(it: Instruction, row: number, column: number, hl: Variable): void {
  const { timing } = it;
  const isOddRow = (row & 1) === 1;
  switch (column) {
    case 0:
      if (row === 1) exchange(it, AF, ALT_AF);
      if (row === 1) it.spend(timing.registerOperation);
      if (row === 2) decrementAndJump(it);
      if (row >= 3) jumpRelative(it, row === 3 ? undefined : condition(row - 4));
      break;
    case 1:
      if (isOddRow) addWords(it, hl, pair(row, hl));
      else it.set(pair(row, hl), it.operand(2));
      break;
    case 2:
      transfer(it, row >> 1 === 2 ? hl : A, row < 4 ? pair(row) : it.operand(2), isOddRow);
      break;
    case 3:
      it.set(pair(row, hl), add(pair(row, hl), isOddRow ? -1 : 1));
      it.spend(timing.pairOperation);
      break;
    case 4:
    case 5:
      increment(it, operand(it, "modify", row, hl), column === 4 ? 1 : -1);
      break;
    case 6:
      it.set(
        row === MEMORY ? indirect(it, "write", hl, timing.overlappedDisplacement) : register(row, hl),
        it.operand(),
      );
      break;
    default:
      if (row < 4) rotateA(it, row);
      else if (row === 4) decimalAdjust(it);
      else if (row === 5) complement(it);
      else setCarry(it, row === 6 ? Flag.C : select(CARRY, Flag.H, Flag.C));
  }
}

/** Beside (IX+d), H and L are themselves. */
function load(it: Instruction, row: number, column: number, hl: Variable): void {
  if (row !== MEMORY) {
    it.set(register(row, column === MEMORY ? HL : hl), operand(it, "read", column, hl));
  } else if (column !== MEMORY) {
    it.set(indirect(it, "write", hl), register(column));
    it.spend(it.timing.store);
  } else {
    it.leaveToInterpreter(); // HALT
  }
}

function lastQuarter(it: Instruction, row: number, column: number, hl: Variable): void {
  const opcode = 0xc0 | (row << 3) | column;
  // biome-ignore format: a table
  switch (column % 2 === 0 || column === 7 ? column : opcode) {
    case 0: ret(it, condition(row)); break;
    case 2: jump(it, condition(row)); break;
    case 4: call(it, condition(row)); break;
    case 6: accumulate(it, row, it.operand()); break;
    case 7: restart(it, row << 3); break;
    case 0xc1: case 0xd1: case 0xe1: case 0xf1: it.set(pair(row, hl, AF), pop(it)); break;
    case 0xc5: case 0xd5: case 0xe5: case 0xf5: push(it, pair(row, hl, AF)); it.spend(it.timing.push); break;
    case 0xc3: jump(it); break;
    case 0xc9: ret(it); break;
    case 0xcd: call(it); break;
    case 0xd9: exchange(it, BC, ALT_BC); exchange(it, DE, ALT_DE); exchange(it, HL, ALT_HL); break;
    case 0xe3: exchangeWithStack(it, hl); break;
    case 0xe9: it.jump(hl); break;
    case 0xeb: exchange(it, DE, HL); break;
    case 0xf3: it.set(field(Field.Disabled), 1); break;
    case 0xf9: it.set(SP, hl); it.spend(it.timing.pairOperation); break;
    default: it.leaveToInterpreter();
  }
}

function indexedPage(it: Instruction, index: Variable): void {
  const opcode = afterPrefix(it, 0xdd);
  if (opcode !== 0xcb) {
    mainPage(it, opcode, index);
    return;
  }
  const address = add(index, signExtend(it.operand()));
  it.set(WZ, address);
  it.spend(it.timing.overlappedDisplacement);
  bitsInMemory(it, afterPrefix(it, 0xddcb, it.readOpcode()), address);
}

const isBitTest = (opcode: number) => opcode >> 6 === 1;

function bitsPage(it: Instruction): void {
  const opcode = afterPrefix(it, 0xcb);
  const column = opcode & 7;
  if (column === MEMORY) bitsInMemory(it, opcode, HL);
  else if (isBitTest(opcode)) testBit(it, (opcode >> 3) & 7, register(column), register(column));
  else it.set(operand(it, "modify", column), modifyBits(it, opcode, register(column)));
}

function bitsInMemory(it: Instruction, opcode: number, address: Value): void {
  if (isBitTest(opcode)) {
    testBit(it, (opcode >> 3) & 7, it.memory("read", address), highByte(WZ));
    it.spend(it.timing.afterBitTest);
    return;
  }
  const memory = it.memory("modify", address);
  const result = modifyBits(it, opcode, memory);
  it.set(memory, result);
  it.spend(it.timing.modify);
  // An indexed form that names a register leaves a copy there.
  if ((opcode & 7) !== MEMORY) it.set(register(opcode & 7), result);
}

function extendedPage(it: Instruction): void {
  const opcode = afterPrefix(it, 0xed);
  const row = (opcode >> 3) & 7;
  const isOddRow = (row & 1) === 1;
  const [step, repeats] = [isOddRow ? -1 : 1, row >= 6];
  const isFamily = (mask: number, pattern: number) => (opcode & mask) === pattern;
  if (isFamily(0xc7, 0x42)) addWordsWithCarry(it, pair(row), !isOddRow);
  else if (isFamily(0xc7, 0x43)) transfer(it, pair(row), it.operand(2), isOddRow);
  else if (isFamily(0xe7, 0xa0)) blockLoad(it, step, repeats);
  else if (isFamily(0xe7, 0xa1)) blockCompare(it, step, repeats);
  else if (isFamily(0xf7, 0x67)) rotateDigits(it, isOddRow ? "left" : "right");
  else if (opcode === 0x44) negate(it);
  else if (!it.isZ180) it.leaveToInterpreter();
  else if (isFamily(0xcf, 0x4c)) multiplyHalves(it, pair(row));
  else if (isFamily(0xc7, 0x04)) testOperand(it, row);
  else if (opcode === 0x64) test(it, it.operand());
  else it.leaveToInterpreter();
}

function multiplyHalves(it: Instruction, halves: Variable): void {
  it.set(halves, multiply(highByte(halves), lowByte(halves)));
  it.spend(it.timing.multiply ?? 0);
}

function testOperand(it: Instruction, code: number): void {
  test(it, code === MEMORY ? it.memory("read", HL) : register(code));
  it.spend(it.timing.registerOperation);
}
