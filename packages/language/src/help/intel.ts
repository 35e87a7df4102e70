// The 8080, with its own flags. They differ a little from those of the Z80 that runs its programs here.
import type { Instruction, Notation } from "./instruction.js";

const ARITHMETIC = "S Z AC P CY";
const LOGIC = "S Z AC=0 P CY=0";

const CONDITIONS = {
  ...{ nz: "Z is clear", z: "Z is set", nc: "the carry is clear", c: "the carry is set" },
  ...{ po: "parity is odd", pe: "parity is even", p: "the sign is plus", m: "the sign is minus" },
};

const conditionals = Object.entries(CONDITIONS).flatMap(([name, holds]): Instruction[] => [
  [`j${name}`, "address", "", `Jumps if ${holds}.`],
  [`c${name}`, "address", "", `Calls if ${holds}.`],
  [`r${name}`, "", "", `Returns if ${holds}.`],
]);

/** An operation on A has one mnemonic for a register, and another for a number. */
const onA = (register: string, immediate: string, flags: string, meaning: string): Instruction[] => [
  [register, "register", flags, meaning.replace("%", "the register")],
  [immediate, "byte", flags, meaning.replace("%", "the byte")],
];

// biome-ignore format: the table reads best with one instruction to a line
const instructions: readonly Instruction[] = [
  ["mov", "destination,source", "", "Copies one register to another. M is the memory at HL."],
  ["mvi", "register,byte", "", "Loads the register with the byte."],
  ["lxi", "pair,word", "", "Loads B, D, H or SP, as a pair, with the word."],
  ["lda", "address", "", "Loads A from the address."],
  ["sta", "address", "", "Stores A at the address."],
  ["lhld", "address", "", "Loads HL from the address."],
  ["shld", "address", "", "Stores HL at the address."],
  ["ldax", "pair", "", "Loads A from the address in BC or DE."],
  ["stax", "pair", "", "Stores A at the address in BC or DE."],
  ["xchg", "", "", "Swaps DE with HL."],
  ["xthl", "", "", "Swaps HL with the word on top of the stack."],
  ["sphl", "", "", "Copies HL to SP."],
  ["push", "pair", "", "Lowers SP by two, and stores the pair there. PSW is A with the flags."],
  ["pop", "pair", "", "Loads the pair from the top of the stack, and raises SP by two."],
  ["pop", "psw", "all", "Loads A and the flags from the top of the stack, and raises SP by two.", /psw/],

  ...onA("add", "adi", ARITHMETIC, "Adds % to A."),
  ...onA("adc", "aci", ARITHMETIC, "Adds % and the carry to A."),
  ...onA("sub", "sui", ARITHMETIC, "Subtracts % from A. CY means a borrow."),
  ...onA("sbb", "sbi", ARITHMETIC, "Subtracts % and the carry from A."),
  ...onA("cmp", "cpi", ARITHMETIC, "Compares A with %: Z if they are equal, and CY if A is lower."),
  ...onA("ana", "ani", "S Z AC P CY=0", "Keeps the bits of A that are also set in %."),
  ...onA("ora", "ori", LOGIC, "Sets the bits of A that are set in %."),
  ...onA("xra", "xri", LOGIC, "Inverts the bits of A that are set in %."),
  ["inr", "register", "S Z AC P", "Adds one to the register."],
  ["dcr", "register", "S Z AC P", "Takes one from the register."],
  ["inx", "pair", "", "Adds one to the pair."],
  ["dcx", "pair", "", "Takes one from the pair."],
  ["dad", "pair", "CY", "Adds the pair to HL."],
  ["daa", "", ARITHMETIC, "Corrects A to two decimal digits, after adding such digits."],
  ["cma", "", "", "Inverts every bit of A."],
  ["stc", "", "CY=1", "Sets the carry."],
  ["cmc", "", "CY", "Inverts the carry."],
  ["rlc", "", "CY", "Rotates A left. Bit 7 goes to bit 0, and to the carry."],
  ["rrc", "", "CY", "Rotates A right. Bit 0 goes to bit 7, and to the carry."],
  ["ral", "", "CY", "Rotates A left through the carry."],
  ["rar", "", "CY", "Rotates A right through the carry."],

  ["jmp", "address", "", "Jumps to the address."],
  ["pchl", "", "", "Jumps to the address in HL."],
  ["call", "address", "", "Pushes the address of the next instruction, and jumps."],
  ["ret", "", "", "Pops an address, and goes on there."],
  ["rst", "n", "", "Calls eight times n, in one byte."],
  ...conditionals,
  ["in", "port", "", "Reads the port into A."],
  ["out", "port", "", "Writes A to the port."],
  ["nop", "", "", "Does nothing."],
  ["hlt", "", "", "Waits for an interrupt."],
  ["di", "", "", "Disables interrupts."],
  ["ei", "", "", "Enables interrupts, once the next instruction has run."],
];

export const INTEL: Notation = { instructions };
