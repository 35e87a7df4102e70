// A loop of one read and a branch back to it does the same on every turn, until the byte that it reads changes.
import { BRANCH_CONDITIONS, Flag } from "./alu.js";
import type { Core } from "./core.js";
import type { Traps } from "./traps.js";

const BRANCH_CYCLES = 3;

/**
 * If the instruction that has just taken `cycles` is the read of such a loop, lets the turns go by that the bus says
 * would change nothing. Every cycle of them but that read must be out of the callbacks' sight.
 */
export function skipPolling(cpu: Core, traps: Traps, cycles: number): void {
  const { pc, previousPc } = cpu;
  const code = cpu.loadPages[pc >> 8];
  const length = pc - previousPc;
  const at = (pc & 0xff) - length;
  if (code === undefined || length < 2 || at < 0 || (pc & 0xff) === 0xff) return;
  const branch = code.getUint8(at + length);
  if (branch >> 4 !== 2 || code.getInt8(at + length + 1) !== -length - 2) return;
  if (!((BRANCH_CONDITIONS[branch & 0x0f] >> (cpu.cc & Flag.NZVC)) & 1)) return;

  const address = addressRead(cpu, code, at);
  if (address < 0 || cpu.memory.isWatched(address) || traps.guards(pc, pc) || traps.guards(previousPc, pc)) return;
  const steadyFor = (cpu.bus.steadyUntil?.(address) ?? 0) - cpu.cycles;
  const turn = cycles + BRANCH_CYCLES;
  const turns = Math.floor(Math.min(steadyFor, cpu.cyclesLeft) / turn);
  if (turns > 0) cpu.cyclesLeft = (cpu.cyclesLeft - turns * turn) | 0;
}

/** The operand's address, for a TST, or an LD, BIT or CMP of a byte, that would read the same one again. Otherwise -1. */
function addressRead(cpu: Core, code: DataView, at: number): number {
  const opcode = code.getUint8(at);
  const [row, column] = [opcode >> 4, opcode & 0x0f];
  const isTst = column === 0xd && (row === 0 || row === 6 || row === 7);
  const isOnAccumulator = row > 8 && row !== 0xc && (column === 1 || column === 5 || column === 6);
  if (!isTst && !isOnAccumulator) return -1;

  const byte = code.getUint8(at + 1);
  if ((row & 3) === 3) return code.getUint16(at + 1);
  if ((row & 3) !== 2) return (cpu.dp << 8) | byte;
  const base = byte & 0x40 ? (byte & 0x20 ? cpu.s : cpu.u) : byte & 0x20 ? cpu.y : cpu.x;
  if (byte < 0x80) return (base + ((byte << 27) >> 27)) & 0xffff;
  return (byte & 0x9f) === 0x84 ? base : -1;
}
