/**
 * Its mnemonics, parted by spaces; its operands; its flags; what it does; and, if a mnemonic has several entries, the
 * disassembled operands that this one is for. A mnemonic's general entry comes first.
 *
 * A flag is named if it follows the result, has `=0` or `=1` if it is forced, and has `=?` if the maker leaves it
 * undefined. The rest keep their values. `all` means that the whole register is written.
 */
export type Instruction = readonly [mnemonics: string, operands: string, flags: string, meaning: string, only?: RegExp];

/** One way of writing a CPU's instructions. */
export interface Notation {
  readonly instructions: readonly Instruction[];
  /** What to call a flag whose letter is not enough. */
  readonly flagNames?: Readonly<Record<string, string>>;
}

export const entriesFor = ({ instructions }: Notation, mnemonic: string): Instruction[] =>
  instructions.filter(([mnemonics]) => mnemonics.split(" ").includes(mnemonic));

/** `text` is as the disassembler gives it. An undocumented form has its meaning in a comment. */
export function entryFor(notation: Notation, text: string): [mnemonic: string, entry: Instruction | undefined] {
  const [mnemonic, operands = ""] = text.replace(/^.*; /, "").split(" ");
  return [mnemonic, entriesFor(notation, mnemonic).findLast(([, , , , only]) => only?.test(operands) ?? true)];
}

const EFFECTS = [
  ["", "follows the result", "follow the result"],
  ["0", "is cleared", "are cleared"],
  ["1", "is set", "are set"],
  ["?", "is undefined", "are undefined"],
];

export function describeFlags(flags: string, { flagNames = {} }: Notation): string {
  if (flags === "") return "No flag changes.";
  if (flags === "all") return "Any flag may change.";
  const named = flags.split(" ").map((flag) => flag.split("="));
  const clauses = EFFECTS.flatMap(([effect, one, several]) => {
    const names = named.filter(([, its = ""]) => its === effect).map(([name]) => flagNames[name] ?? name);
    if (names.length < 2) return names.map((name) => `${name} ${one}`);
    return `${names.slice(0, -1).join(", ")} and ${names.at(-1)} ${several}`;
  });
  return `${clauses.join("; ")}.`;
}
