// The Z80 and Z180. V and P are both the P/V flag, as overflow and as parity; P/V is that flag with some other meaning.
import type { Instruction, Notation } from "./instruction.js";

const ADD = "S Z H V N=0 C";
const SUBTRACT = "S Z H V N=1 C";
const LOGIC = "S Z H=0 P N=0 C=0";
const SHIFT = "S Z H=0 P N=0 C";
const SHIFT_A = "H=0 N=0 C";
const TRANSFER = "S=? H=? P/V=? N=? C=?";
const PAIR = /^(bc|de|hl|sp|ix|iy)(,|$)/;
const CONDITION = /^(n?z|n?c|p[oe]?|m)(,|$)/;

/** Four block instructions: up and down, once and repeating. */
function block(
  names: string,
  flags: string,
  atEnd: string,
  step: (way: string) => string,
  until: string,
): Instruction[] {
  const [up, down, upAll, downAll] = names.split(" ");
  return [
    [up, "", flags, step("up")],
    [down, "", flags, step("down")],
    [upAll, "", atEnd, `${step("up")} Repeats until ${until}.`],
    [downAll, "", atEnd, `${step("down")} Repeats until ${until}.`],
  ];
}

// biome-ignore format: the table reads best with one instruction to a line
const Z80: readonly Instruction[] = [
  ["ld", "destination,source", "", "Copies the source to the destination. Parentheses mean the memory at that address."],
  ["ld", "a,i or a,r", "S Z H=0 P/V N=0", "Copies I or R to A. P/V shows whether interrupts are enabled.", /^a,[ir]$/],
  ["push", "pair", "", "Lowers SP by two, and stores the pair there."],
  ["pop", "pair", "", "Loads the pair from the top of the stack, and raises SP by two."],
  ["pop", "af", "all", "Loads A and the flags from the top of the stack, and raises SP by two.", /^af$/],
  ["ex", "de,hl or (sp),hl", "", "Swaps DE with HL, or the word on top of the stack with HL, IX or IY."],
  ["ex", "af,af'", "all", "Swaps A and the flags with their alternates.", /^af/],
  ["exx", "", "", "Swaps BC, DE and HL with their alternates."],

  ["add", "a,value", ADD, "Adds the value to A."],
  ["add", "hl,pair", "H N=0 C", "Adds the pair to HL, IX or IY.", PAIR],
  ["adc", "a,value", ADD, "Adds the value and the carry to A."],
  ["adc", "hl,pair", ADD, "Adds the pair and the carry to HL.", PAIR],
  ["sub", "value", SUBTRACT, "Subtracts the value from A. C means a borrow."],
  ["sbc", "a,value", SUBTRACT, "Subtracts the value and the carry from A."],
  ["sbc", "hl,pair", SUBTRACT, "Subtracts the pair and the carry from HL.", PAIR],
  ["cp", "value", SUBTRACT, "Compares A with the value: Z if they are equal, and C if A is lower."],
  ["and", "value", "S Z H=1 P N=0 C=0", "Keeps the bits of A that are also set in the value."],
  ["or", "value", LOGIC, "Sets the bits of A that are set in the value."],
  ["xor", "value", LOGIC, "Inverts the bits of A that are set in the value."],
  ["inc", "byte", "S Z H V N=0", "Adds one to a register or to memory."],
  ["inc", "pair", "", "Adds one to the pair.", PAIR],
  ["dec", "byte", "S Z H V N=1", "Takes one from a register or from memory."],
  ["dec", "pair", "", "Takes one from the pair.", PAIR],
  ["daa", "", "S Z H P C", "Corrects A to two decimal digits, after adding or subtracting such digits."],
  ["cpl", "", "H=1 N=1", "Inverts every bit of A."],
  ["neg", "", SUBTRACT, "Subtracts A from zero."],
  ["scf", "", "H=0 N=0 C=1", "Sets the carry."],
  ["ccf", "", "H N=0 C", "Inverts the carry. H takes its old value."],

  ["rlca", "", SHIFT_A, "Rotates A left. Bit 7 goes to bit 0, and to the carry."],
  ["rrca", "", SHIFT_A, "Rotates A right. Bit 0 goes to bit 7, and to the carry."],
  ["rla", "", SHIFT_A, "Rotates A left through the carry."],
  ["rra", "", SHIFT_A, "Rotates A right through the carry."],
  ["rlc", "byte", SHIFT, "Rotates left. Bit 7 goes to bit 0, and to the carry."],
  ["rrc", "byte", SHIFT, "Rotates right. Bit 0 goes to bit 7, and to the carry."],
  ["rl", "byte", SHIFT, "Rotates left through the carry."],
  ["rr", "byte", SHIFT, "Rotates right through the carry."],
  ["sla", "byte", SHIFT, "Shifts left into the carry, clearing bit 0."],
  ["sra", "byte", SHIFT, "Shifts right into the carry, keeping the sign."],
  ["srl", "byte", "S=0 Z H=0 P N=0 C", "Shifts right into the carry, clearing bit 7."],
  ["sll sli", "byte", "S Z=0 H=0 P N=0 C", "Shifts left into the carry, setting bit 0. Undocumented."],
  ["rld", "", "S Z H=0 P N=0", "Shifts (HL) left by four bits. The low half of A comes in, and takes what goes out."],
  ["rrd", "", "S Z H=0 P N=0", "Shifts (HL) right by four bits. The low half of A comes in, and takes what goes out."],
  ["bit", "n,byte", "S=? Z H=1 P/V=? N=0", "Tests bit n: Z if it is clear."],
  ["res", "n,byte", "", "Clears bit n."],
  ["set", "n,byte", "", "Sets bit n."],

  ["jp", "address", "", "Jumps to the address."],
  ["jp", "condition,address", "", "Jumps if the condition holds: NZ, Z, NC, C, PO, PE, P or M.", CONDITION],
  ["jp", "(hl)", "", "Jumps to the address that is in HL, IX or IY. It reads no memory.", /^\(/],
  ["jr", "address", "", "Jumps to an address from 126 bytes before this instruction to 129 after."],
  ["jr", "condition,address", "", "Jumps a short way if the condition holds: NZ, Z, NC or C.", CONDITION],
  ["djnz", "address", "", "Takes one from B, and jumps a short way unless that leaves zero."],
  ["call", "address", "", "Pushes the address of the next instruction, and jumps."],
  ["call", "condition,address", "", "Calls if the condition holds: NZ, Z, NC, C, PO, PE, P or M.", CONDITION],
  ["ret", "", "", "Pops an address, and goes on there."],
  ["ret", "condition", "", "Returns if the condition holds: NZ, Z, NC, C, PO, PE, P or M.", CONDITION],
  ["reti", "", "", "Returns from an interrupt, and releases the chip that raised it. It does not enable interrupts."],
  ["retn", "", "", "Returns from an NMI, enabling interrupts if they were enabled before it."],
  ["rst", "address", "", "Calls 0, 8, 10h and so on up to 38h, in one byte."],

  ["in", "a,(port)", "", "Reads the port into A. A is the high byte of the port's address."],
  ["in", "register,(c)", "S Z H=0 P N=0", "Reads port BC into the register.", /\(c\)/],
  ["out", "(port),a", "", "Writes A to the port. A is also the high byte of the port's address."],
  ["out", "(c),register", "", "Writes the register to port BC.", /\(c\)/],
  ...block("ldi ldd ldir lddr", "H=0 P/V N=0", "H=0 P/V=0 N=0", (way) => `Copies (HL) to (DE), moves both ${way} by one, and counts BC down. P/V is set while BC is not zero.`, "BC is zero"),
  ...block("cpi cpd cpir cpdr", "S Z H P/V N=1", "S Z H P/V N=1", (way) => `Compares A with (HL), moves HL ${way} by one, and counts BC down. P/V is set while BC is not zero.`, "they are equal or BC is zero"),
  ...block("ini ind inir indr", `Z ${TRANSFER}`, `Z=1 ${TRANSFER}`, (way) => `Reads port BC into (HL), moves HL ${way} by one, and counts B down.`, "B is zero"),
  ...block("outi outd otir otdr", `Z ${TRANSFER}`, `Z=1 ${TRANSFER}`, (way) => `Counts B down, writes (HL) to port BC, and moves HL ${way} by one.`, "B is zero"),

  ["nop", "", "", "Does nothing."],
  ["halt", "", "", "Waits for an interrupt."],
  ["di", "", "", "Disables interrupts, except NMI."],
  ["ei", "", "", "Enables interrupts, once the next instruction has run."],
  ["im im0 im1 im2", "mode", "", "Chooses what an interrupt does: 0 runs an opcode from the bus, 1 calls 38h, and 2 calls through a table in page I."],
];

// biome-ignore format: as above
const Z180_ONLY: readonly Instruction[] = [
  ["in0", "register,(port)", "S Z H=0 P N=0", "Reads the port, with zero as the high byte of its address."],
  ["out0", "(port),register", "", "Writes the port, with zero as the high byte of its address."],
  ["tst", "value", "S Z H=1 P N=0 C=0", "Sets the flags as AND would, leaving A as it is."],
  ["tstio", "mask", "S Z H=1 P N=0 C=0", "Sets the flags from the bits of port C that are in the mask."],
  ["mlt", "pair", "", "Multiplies the two halves of the pair, without sign, into the whole."],
  ...block("otim otdm otimr otdmr", "S Z H P N C", "S=0 Z=1 H=0 P=1 N C=0", (way) => `Writes (HL) to port C, moves both ${way} by one, and counts B down.`, "B is zero"),
  ["slp", "", "", "Stops the CPU's clock until an interrupt, to save power."],
];

export const ZILOG: Notation = {
  instructions: [...Z80, ...Z180_ONLY],
  flagNames: { V: "overflow (P/V)", P: "parity (P/V)" },
};
