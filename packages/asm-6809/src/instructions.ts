import {
  type Action,
  type Expression,
  type Operation,
  type Operations,
  type Scanner,
  temporaryLabel,
} from "@wyvern8/asm";
import { emitLongDistance, emitOpcode, type MemoryOpcodes, reachChoice, readAddressing } from "./addressing.js";
import { rulesOf } from "./rules.js";

/** The codes that TFR and EXG give the registers. From 8 up they have eight bits. */
export const registerCodes = new Map(
  Object.entries({ d: 0, x: 1, y: 2, u: 3, s: 4, pc: 5, a: 8, b: 9, cc: 10, dp: 11, ccr: 10, dpr: 11 }),
);
const stackBits = new Map(
  Object.entries({ cc: 1, ccr: 1, a: 2, b: 4, d: 6, dp: 8, dpr: 8, x: 0x10, y: 0x20, u: 0x40, s: 0x40, pc: 0x80 }),
);

function inherent(opcode: number, min: number, max = min): Operation {
  const action: Action = (assembly) => {
    emitOpcode(assembly, opcode);
    assembly.cycles(min, max);
  };
  return { parse: () => action };
}

function immediate(opcode: number, size: number, cycles: number): Operation {
  return {
    parse(scanner) {
      scanner.expect("#");
      const value = scanner.expression();
      return (assembly) => {
        emitOpcode(assembly, opcode);
        assembly.emit(value, size);
        assembly.cycles(cycles);
      };
    },
  };
}

function memory(opcodes: MemoryOpcodes, withValue?: Operation): Operation {
  return {
    parse(scanner) {
      if (scanner.peek() === "#") {
        if (withValue) return withValue.parse(scanner, undefined);
        scanner.fail(`${scanner.operationName.toUpperCase()} has no immediate mode`, scanner.nextSpan());
      }
      const addressing = readAddressing(scanner);
      return (assembly) => addressing(assembly, opcodes);
    },
  };
}

/** An instruction in the upper half of the opcode map, by its immediate opcode and its cycles in direct mode. */
function onRegister(opcode: number, cycles: number, immediateSize?: number): Operation {
  const opcodes = { direct: opcode + 0x10, indexed: opcode + 0x20, extended: opcode + 0x30, cycles };
  return memory(opcodes, immediateSize ? immediate(opcode, immediateSize, cycles - 2) : undefined);
}

/** An instruction in the lower half, by its direct opcode. */
function inPlace(opcode: number, cycles: number): Operation {
  return memory({ direct: opcode, indexed: opcode + 0x60, extended: opcode + 0x70, cycles });
}

const effectiveAddress = (indexed: number) => memory({ direct: undefined, indexed, extended: undefined, cycles: 4 });

interface Branch {
  readonly short: number;
  readonly long: number;
  readonly shortCycles: number;
  readonly longCycles: readonly [number, number];
}

/** `<` or `>` alone means the nearest anonymous label, back or forward. */
function readArrow(scanner: Scanner): Expression | undefined {
  const from = scanner.position;
  if (!scanner.dialect.names.anonymousLabel) return undefined;
  const forward = scanner.accept(">");
  if ((forward || scanner.accept("<")) && scanner.atOperandEnd())
    return temporaryLabel("0", forward, scanner.spanFrom(from));
  scanner.position = from;
  return undefined;
}

function branch(name: string, { short, long, shortCycles, longCycles }: Branch, writtenLong: boolean): Operation {
  const choice = reachChoice(2, 2, long > 0xff ? 4 : 3);
  const advice = `L${name.toUpperCase()} reaches anywhere`;
  return {
    parse(scanner) {
      const { sizesBranches } = rulesOf(scanner.dialect);
      const forced = scanner.match(/[<>](?=[\w$*.@(])/y)?.[0];
      const target = readArrow(scanner) ?? scanner.expression();
      return (assembly) => {
        const sized = () => (forced ? forced === ">" : assembly.sizing.choose(target, choice) > 2);
        if (sizesBranches ? sized() : writtenLong) {
          emitOpcode(assembly, long);
          emitLongDistance(target, assembly);
          assembly.cycles(longCycles[0], longCycles[1]);
        } else {
          assembly.output.byte(short);
          assembly.emitBranch(target, advice);
          assembly.cycles(shortCycles);
        }
      };
    },
  };
}

const readRegister = (scanner: Scanner, table: ReadonlyMap<string, number>) =>
  scanner.keyword(table) ?? scanner.expected("a register");

function registerPair(opcode: number, cycles: number): Operation {
  return {
    parse(scanner) {
      if (scanner.peek() === "#") return immediate(opcode, 1, cycles).parse(scanner, undefined);
      const from = scanner.position;
      const source = readRegister(scanner, registerCodes);
      scanner.expect(",");
      const destination = readRegister(scanner, registerCodes);
      if ((source ^ destination) & 8) {
        const message = "these registers differ in size";
        if (rulesOf(scanner.dialect).mixesRegisters) scanner.warn(message, scanner.spanFrom(from));
        else scanner.fail(message, scanner.spanFrom(from), "both must have 8 bits, or both 16");
      }
      return inherent((opcode << 8) | (source << 4) | destination, cycles).parse(scanner, undefined);
    },
  };
}

/** Five cycles, and one for each byte moved. */
function stackCycles(mask: number): number {
  let cycles = 5;
  for (let bit = 0; bit < 8; bit++) if (mask & (1 << bit)) cycles += bit < 4 ? 1 : 2;
  return cycles;
}

function stack(opcode: number, pointer: string): Operation {
  const readBits = (scanner: Scanner) => {
    const from = scanner.next();
    const bits = readRegister(scanner, stackBits);
    if (scanner.text.slice(from, scanner.position).toUpperCase() !== pointer) return bits;
    return scanner.fail(`${pointer} cannot go on its own stack`, scanner.spanFrom(from));
  };
  const readList = (scanner: Scanner) => {
    let bits = readBits(scanner);
    while (scanner.accept(",")) {
      if (rulesOf(scanner.dialect).listsEndAtComma && scanner.atOperandEnd()) {
        scanner.warn(
          "the list of registers ends at this comma, because a space ends the operands",
          scanner.spanFrom(scanner.position - 1),
        );
        break;
      }
      bits |= readBits(scanner);
    }
    return bits;
  };
  return {
    parse(scanner) {
      const value = scanner.accept("#") ? scanner.expression() : undefined;
      const listed = value ? 0 : readList(scanner);
      return (assembly) => {
        assembly.output.byte(opcode);
        if (value) assembly.emit(value, 1);
        else assembly.output.byte(listed);
        assembly.cycles(stackCycles(value ? (assembly.value(value) ?? 0) : listed));
      };
    },
  };
}

const inPlaceColumns = {
  neg: 0,
  com: 3,
  lsr: 4,
  ror: 6,
  asr: 7,
  asl: 8,
  lsl: 8,
  rol: 9,
  dec: 10,
  inc: 12,
  tst: 13,
  clr: 15,
};
const accumulatorColumns = { sub: 0, cmp: 1, sbc: 2, and: 4, bit: 5, ld: 6, eor: 8, adc: 9, or: 10, add: 11 };
const conditionColumns = {
  rn: 1,
  hi: 2,
  ls: 3,
  cc: 4,
  hs: 4,
  cs: 5,
  lo: 5,
  ne: 6,
  eq: 7,
  vc: 8,
  vs: 9,
  pl: 10,
  mi: 11,
  ge: 12,
  lt: 13,
  gt: 14,
  le: 15,
};

function regularInstructions(): Operations {
  const table: Record<string, Operation> = {};
  for (const [name, column] of Object.entries(inPlaceColumns)) {
    table[name] = inPlace(column, 6);
    table[`${name}a`] = inherent(0x40 | column, 2);
    table[`${name}b`] = inherent(0x50 | column, 2);
  }
  for (const [name, column] of Object.entries(accumulatorColumns)) {
    table[`${name}a`] = onRegister(0x80 | column, 4, 1);
    table[`${name}b`] = onRegister(0xc0 | column, 4, 1);
  }
  const branches: Record<string, Branch> = {
    bra: { short: 0x20, long: 0x16, shortCycles: 3, longCycles: [5, 5] },
    bsr: { short: 0x8d, long: 0x17, shortCycles: 7, longCycles: [9, 9] },
  };
  for (const [name, column] of Object.entries(conditionColumns)) {
    branches[`b${name}`] = {
      short: 0x20 | column,
      long: 0x1020 | column,
      shortCycles: 3,
      longCycles: [5, name === "rn" ? 5 : 6],
    };
  }
  for (const [name, opcodes] of Object.entries(branches)) {
    table[name] = branch(name, opcodes, false);
    table[`l${name}`] = branch(name, opcodes, true);
  }
  return table;
}

/** The documented instructions. Those that wait are timed up to their earliest wake. */
export function buildInstructions(): Operations {
  return {
    ...regularInstructions(),
    sta: onRegister(0x87, 4),
    stb: onRegister(0xc7, 4),
    ldd: onRegister(0xcc, 5, 2),
    ldx: onRegister(0x8e, 5, 2),
    ldu: onRegister(0xce, 5, 2),
    ldy: onRegister(0x108e, 6, 2),
    lds: onRegister(0x10ce, 6, 2),
    std: onRegister(0xcd, 5),
    stx: onRegister(0x8f, 5),
    stu: onRegister(0xcf, 5),
    sty: onRegister(0x108f, 6),
    sts: onRegister(0x10cf, 6),
    addd: onRegister(0xc3, 6, 2),
    subd: onRegister(0x83, 6, 2),
    cmpx: onRegister(0x8c, 6, 2),
    cmpd: onRegister(0x1083, 7, 2),
    cmpy: onRegister(0x108c, 7, 2),
    cmpu: onRegister(0x1183, 7, 2),
    cmps: onRegister(0x118c, 7, 2),
    leax: effectiveAddress(0x30),
    leay: effectiveAddress(0x31),
    leas: effectiveAddress(0x32),
    leau: effectiveAddress(0x33),
    jmp: inPlace(0x0e, 3),
    jsr: onRegister(0x8d, 7),
    pshs: stack(0x34, "S"),
    puls: stack(0x35, "S"),
    pshu: stack(0x36, "U"),
    pulu: stack(0x37, "U"),
    exg: registerPair(0x1e, 8),
    tfr: registerPair(0x1f, 6),
    orcc: immediate(0x1a, 1, 3),
    andcc: immediate(0x1c, 1, 3),
    cwai: immediate(0x3c, 1, 20),
    nop: inherent(0x12, 2),
    sync: inherent(0x13, 4),
    daa: inherent(0x19, 2),
    sex: inherent(0x1d, 2),
    rts: inherent(0x39, 5),
    abx: inherent(0x3a, 3),
    rti: inherent(0x3b, 6, 15),
    mul: inherent(0x3d, 11),
    swi: inherent(0x3f, 19),
    swi2: inherent(0x103f, 20),
    swi3: inherent(0x113f, 20),
  };
}
