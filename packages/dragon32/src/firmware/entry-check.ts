import { hex, type Stop } from "@wyvern8/machine";
import { isInRom, ROM_SIZE, ROM_START } from "../memory-map.js";
import { entries, instructions, returnAddresses, symbols } from "./image.generated.js";
import { FIRMWARE } from "./image.js";

/** Who may come to an address in the ROM. Each lets in all that the ones before it do. */
enum Admits {
  Nobody,
  /** The firmware itself, and a handler that interrupted it. */
  Firmware,
  /** Also a routine that the firmware called, such as a hook. */
  Callee,
  Anybody,
}

/** RTI, and PULS, with which some handlers end. */
const INTERRUPT_RETURNS = [0x3b, 0x35];
/** RTS, PULU, indexed JMP and TFR. */
const SUBROUTINE_RETURNS = [0x39, 0x37, 0x6e, 0x1f];

/** In the order of their vectors in low RAM. A cold start leaves these as zeros. */
const UNSET_VECTORS = ["SWI3", "SWI2", "SWI", "NMI"];
const VECTOR_SIZE = 3;
const LONGEST_INSTRUCTION = 5;

let admissions: Uint8Array | undefined;

function buildAdmissions(): Uint8Array {
  const table = new Uint8Array(ROM_SIZE);
  const mark = (addresses: readonly number[], admits: Admits) => {
    for (const address of addresses) table[address - ROM_START] = admits;
  };
  mark(instructions, Admits.Firmware);
  mark(returnAddresses, Admits.Callee);
  mark([...entries, ...Object.values(FIRMWARE)], Admits.Anybody);
  return table;
}

function mayEnter(pc: number, previousPc: number, peek: (address: number) => number): boolean {
  admissions ??= buildAdmissions();
  const admits = admissions[pc - ROM_START];
  if (admits === Admits.Anybody) return true;
  if (admits === Admits.Nobody) return false;
  if (isInRom(previousPc)) return true;
  const opcode = peek(previousPc);
  return INTERRUPT_RETURNS.includes(opcode) || (admits === Admits.Callee && SUBROUTINE_RETURNS.includes(opcode));
}

function describeError(number: number, peek: (address: number) => number): string {
  const at = symbols.errorNames + number;
  if (at >= symbols.errorNamesEnd) return `the program ended with BASIC's error number ${number}`;
  const name = String.fromCharCode(peek(at), peek(at + 1));
  return name === "IO" ? "the tape could not be read (?IO ERROR)" : `the program ended with ?${name} ERROR`;
}

/**
 * Call this before each instruction in the firmware's 16K. It says why the run must end, if the program has come in
 * where the firmware provides nothing, or the firmware has just shown an error.
 */
export function checkFirmwareEntry(
  cpu: { readonly pc: number; readonly previousPc: number; readonly b: number },
  peek: (address: number) => number,
): Stop | undefined {
  const { pc, previousPc } = cpu;
  if (!mayEnter(pc, previousPc, peek)) {
    if (previousPc < ROM_START && pc - previousPc <= LONGEST_INSTRUCTION) {
      const message =
        "the program ran off the end of RAM; it may lack an RTS, or have jumped to where there is no code";
      return { kind: "fault", reason: "ran-off-ram", message };
    }
    const message =
      `the instruction at $${hex(previousPc, 4)} went to $${hex(pc, 4)}, a routine of the original ROM that the ` +
      "built-in firmware does not provide";
    return { kind: "fault", reason: "missing-rom-routine", message, needs: ["system-rom"] };
  }
  if (pc === symbols.errorShown)
    return { kind: "fault", reason: "firmware-error", message: describeError(cpu.b, peek) };
  return undefined;
}

/** Where the interrupts lead for which the firmware has no handler. */
export const UNSET_VECTORS_START = symbols.swi3Vector;
export const UNSET_VECTORS_SIZE = UNSET_VECTORS.length * VECTOR_SIZE;

/** Call this before each instruction in that range. It says why the run must end, if the program has set no jump there. */
export function checkVector(
  { pc, previousPc }: { readonly pc: number; readonly previousPc: number },
  peek: (address: number) => number,
): Stop | undefined {
  const name = UNSET_VECTORS[(pc - UNSET_VECTORS_START) / VECTOR_SIZE];
  if (!name || (peek(pc) | peek(pc + 1) | peek(pc + 2)) !== 0) return undefined;
  const message =
    `the ${name} at $${hex(previousPc, 4)} has no handler, and would crash a Dragon; ` +
    `put a JMP at $${hex(pc, 4)}, or end the program with RTS`;
  return { kind: "fault", reason: "unset-vector", message };
}
