// The 6809, with what the 6309 adds.
import type { Instruction, Notation } from "./instruction.js";

const LOAD = "N Z V=0";
const ARITHMETIC = "N Z V C";
const CC = /\bcc\b/;
const TO_CC = /,cc$/;
const BYTES = ["a", "b", "e", "f"];

/** One entry for each register that the mnemonic may end in. `%` in the meaning stands for it. */
function each(stem: string, registers: string, operands: string, flags: string, meaning: string): Instruction[] {
  return [...registers].map((register) => [
    stem.replaceAll(/\w+/g, `$&${register}`),
    operands,
    // Only arithmetic on a byte touches H.
    BYTES.includes(register) ? flags : flags.replace(/^H\S* /, ""),
    meaning.replaceAll("%", register.toUpperCase()),
  ]);
}

/** An operation that memory can take too. */
const unary = (stem: string, registers: string, flags: string, meaning: string): Instruction[] => [
  [stem, "address", flags, meaning.replaceAll("%", "the byte in memory")],
  ...each(stem, registers, "", flags, meaning),
];

const branch = (names: string, when: string): Instruction[] => [
  [names, "address", "", `Branches${when}, from 126 bytes back to 129 on.`],
  [names.replaceAll(/\w+/g, "l$&"), "address", "", `Branches any distance${when}.`],
];

const between = (name: string, flags: string, meaning: string): Instruction[] => [
  [name, "source,destination", flags, meaning],
  [name, "source,cc", "all", meaning, TO_CC],
];

const onBit = (name: string, meaning: string): Instruction[] => [
  [
    name,
    "register,from,to,address",
    "",
    `${meaning} The register is A, B or CC, and the address is in the direct page.`,
  ],
  [name, "cc,from,to,address", "all", meaning, CC],
];

const pull = (name: string, stack: string): Instruction[] => [
  [name, "registers", "", `Loads the registers from the ${stack} stack, in the order CC, A, B, DP, X, Y, U or S, PC.`],
  [name, "cc,...", "all", `Loads the registers from the ${stack} stack, CC first.`, CC],
];

// biome-ignore format: the table reads best with one instruction to a line
const M6809: readonly Instruction[] = [
  ...each("ld", "abefdwxyus", "operand", LOAD, "Loads %."),
  ...each("st", "abefdwxyus", "address", LOAD, "Stores %."),
  ...each("lea", "xy", "indexed", "Z", "Loads % with the address itself, rather than what is there."),
  ...each("lea", "su", "indexed", "", "Loads % with the address itself, rather than what is there."),
  ...each("psh", "su", "registers", "", "Pushes the registers on the % stack, in the order PC, U or S, Y, X, DP, B, A, CC."),
  ...pull("puls", "S"),
  ...pull("pulu", "U"),
  ...between("tfr", "", "Copies the first register to the second."),
  ["exg", "register,register", "", "Swaps the two registers."],
  ["exg", "register,cc", "all", "Swaps the register with the flags.", CC],
  ["sex", "", "N Z", "Fills A with the sign of B, making D the same signed number."],

  ...each("add", "abefdw", "operand", `H ${ARITHMETIC}`, "Adds the operand to %."),
  ...each("adc", "abd", "operand", `H ${ARITHMETIC}`, "Adds the operand and the carry to %."),
  ...each("sub", "abefdw", "operand", `H=? ${ARITHMETIC}`, "Subtracts the operand from %. C means a borrow."),
  ...each("sbc", "abd", "operand", `H=? ${ARITHMETIC}`, "Subtracts the operand and the carry from %."),
  ...each("cmp", "abefdwxyus", "operand", `H=? ${ARITHMETIC}`, "Compares % with the operand: Z if they are equal, and C if % is lower."),
  ...each("and", "abd", "operand", LOAD, "Keeps the bits of % that are also set in the operand."),
  ...each("or", "abd", "operand", LOAD, "Sets the bits of % that are set in the operand."),
  ...each("eor", "abd", "operand", LOAD, "Inverts the bits of % that are set in the operand."),
  ...each("bit", "abd", "operand", LOAD, "Sets the flags as AND would, leaving % as it is."),
  ["abx", "", "", "Adds B, without sign, to X."],
  ["mul", "", "Z C", "Multiplies A by B, without sign, into D. C takes bit 7, for rounding."],
  ["daa", "", "N Z V=? C", "Corrects A to two decimal digits, after adding such digits."],
  ["andcc", "#mask", "all", "Clears the flags that are clear in the mask: E F H I N Z V C, from bit 7 down."],
  ["orcc", "#mask", "all", "Sets the flags that are set in the mask: E F H I N Z V C, from bit 7 down."],

  ...unary("clr", "abefdw", "N=0 Z=1 V=0 C=0", "Clears %."),
  ...unary("inc", "abefdw", "N Z V", "Adds one to %."),
  ...unary("dec", "abefdw", "N Z V", "Takes one from %."),
  ...unary("tst", "abefdw", LOAD, "Sets the flags from %."),
  ...unary("com", "abefdw", "N Z V=0 C=1", "Inverts every bit of %."),
  ...unary("neg", "abd", `H=? ${ARITHMETIC}`, "Subtracts % from zero."),
  ...unary("asl lsl", "abd", `H=? ${ARITHMETIC}`, "Shifts % left into the carry, clearing bit 0."),
  ...unary("asr", "abd", "H=? N Z C", "Shifts % right into the carry, keeping the sign."),
  ...unary("lsr", "abdw", "N=0 Z C", "Shifts % right into the carry, clearing the top bit."),
  ...unary("rol", "abdw", ARITHMETIC, "Rotates % left through the carry."),
  ...unary("ror", "abdw", "N Z C", "Rotates % right through the carry."),

  ...branch("bra", ""),
  ["brn lbrn", "address", "", "Never branches, and so only skips its operand."],
  ...branch("beq", " if equal, or zero (Z set)"),
  ...branch("bne", " if not equal, or not zero (Z clear)"),
  ...branch("bcs blo", " if lower, without sign (C set)"),
  ...branch("bcc bhs", " if higher or the same, without sign (C clear)"),
  ...branch("bhi", " if higher, without sign (C and Z clear)"),
  ...branch("bls", " if lower or the same, without sign (C or Z set)"),
  ...branch("blt", " if less, with sign (N differs from V)"),
  ...branch("bge", " if greater or equal, with sign (N equals V)"),
  ...branch("bgt", " if greater, with sign (Z clear, and N equals V)"),
  ...branch("ble", " if less or equal, with sign (Z set, or N differs from V)"),
  ...branch("bmi", " if negative (N set)"),
  ...branch("bpl", " if not negative (N clear)"),
  ...branch("bvs", " on overflow (V set)"),
  ...branch("bvc", " if there was no overflow (V clear)"),
  ...branch("bsr", " to a subroutine, pushing the return address on S"),
  ["jmp", "address", "", "Jumps to the address."],
  ["jsr", "address", "", "Pushes the address of the next instruction on S, and jumps."],
  ["rts", "", "", "Pulls an address from S, and goes on there."],
  ["rti", "", "all", "Returns from an interrupt. Pulls CC, then every register if E is set, or else only PC."],
  ["swi", "", "E=1 F=1 I=1", "Pushes every register, masks interrupts, and jumps through $FFFA."],
  ["swi2", "", "E=1", "Pushes every register, and jumps through $FFF4."],
  ["swi3", "", "E=1", "Pushes every register, and jumps through $FFF2."],
  ["cwai", "#mask", "all", "Clears flags as ANDCC does, pushes every register, and waits for an interrupt."],
  ["sync", "", "", "Waits for an interrupt. If that one is masked, goes on with the next instruction."],
  ["nop", "", "", "Does nothing."],
];

// biome-ignore format: as above
const HD6309_ONLY: readonly Instruction[] = [
  ["ldq", "operand", "N Z V=?", "Loads Q, which is D and W together."],
  ["stq", "address", "N Z V=?", "Stores Q, which is D and W together."],
  ["sexw", "", "N Z", "Fills D with the sign of W, making Q the same signed number."],
  ["pshsw pshuw", "", "", "Pushes W on the S or the U stack."],
  ["pulsw puluw", "", "", "Pulls W from the S or the U stack."],
  ["tfm", "r+,r+ or r-,r- or r+,r or r,r+", "Z=1", "Copies W bytes from the address in the first register to that in the second. W ends as zero."],
  ...between("addr", ARITHMETIC, "Adds the first register to the second."),
  ...between("adcr", ARITHMETIC, "Adds the first register and the carry to the second."),
  ...between("subr", ARITHMETIC, "Subtracts the first register from the second."),
  ...between("sbcr", ARITHMETIC, "Subtracts the first register and the carry from the second."),
  ["cmpr", "source,destination", ARITHMETIC, "Compares the second register with the first: C if the second is lower."],
  ...between("andr", LOAD, "Keeps the bits of the second register that are also set in the first."),
  ...between("orr", LOAD, "Sets the bits of the second register that are set in the first."),
  ...between("eorr", LOAD, "Inverts the bits of the second register that are set in the first."),
  ["muld", "operand", "N Z", "Multiplies D by a word, with sign, into Q."],
  ["divd", "operand", ARITHMETIC, "Divides D by a byte, with sign: the quotient goes to B and the remainder to A. Zero traps."],
  ["divq", "operand", ARITHMETIC, "Divides Q by a word, with sign: the quotient goes to W and the remainder to D. Zero traps."],
  ["aim", "#mask,address", LOAD, "Keeps the bits of the byte in memory that are set in the mask."],
  ["oim", "#mask,address", LOAD, "Sets the bits of the byte in memory that are set in the mask."],
  ["eim", "#mask,address", LOAD, "Inverts the bits of the byte in memory that are set in the mask."],
  ["tim", "#mask,address", LOAD, "Sets the flags from the bits of the byte in memory that are in the mask."],
  ...onBit("ldbt", "Copies a bit of memory to a bit of the register."),
  ...onBit("band", "ANDs a bit of memory into a bit of the register."),
  ...onBit("biand", "ANDs the inverse of a bit of memory into a bit of the register."),
  ...onBit("bor", "ORs a bit of memory into a bit of the register."),
  ...onBit("bior", "ORs the inverse of a bit of memory into a bit of the register."),
  ...onBit("beor", "Exclusive-ORs a bit of memory into a bit of the register."),
  ...onBit("bieor", "Exclusive-ORs the inverse of a bit of memory into a bit of the register."),
  ["stbt", "register,from,to,address", "N=? Z=?", "Copies a bit of A, B or CC to a bit of memory in the direct page."],
  ["ldmd", "#mode", "", "Sets the mode: bit 0 for native timing, and bit 1 for FIRQ to push every register."],
  ["bitmd", "#mask", "Z", "Tests, and then clears, the cause of a trap: bit 6 for an illegal instruction, bit 7 for division by zero."],
];

export const MOTOROLA: Notation = { instructions: [...M6809, ...HD6309_ONLY] };
