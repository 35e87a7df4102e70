// What an instruction or a directive does, in words.
import { type Dialect, directives } from "@wyvern8/asm";
import { type CpuDescription, describeCpu } from "@wyvern8/toolchain";
import { directiveFor, NO_EFFECT } from "./directives.js";
import { describeFlags, entriesFor, entryFor, type Instruction, type Notation } from "./instruction.js";
import { INTEL } from "./intel.js";
import { MOTOROLA } from "./motorola.js";
import { ZILOG } from "./zilog.js";

/** All of it is plain text. */
export interface Help {
  readonly syntax: string;
  readonly meaning: string;
  readonly flags?: string;
}

/** The ways in which code for a CPU may be written, the usual one first. Each comes with a CPU that disassembles so. */
function notationsOf(cpu: CpuDescription): (readonly [Notation, CpuDescription])[] {
  if (cpu.family === "6809") return [[MOTOROLA, cpu]];
  if (cpu.family !== "z80") return [];
  const intel = [INTEL, describeCpu("8080")] as const;
  return cpu.name === "8080" ? [intel, [ZILOG, describeCpu("z80")]] : [[ZILOG, cpu], intel];
}

/**
 * Help for the operation `word`, as it is written in a source. With the line's `bytes`, an instruction's help is for
 * the very form that they hold, however the dialect spells it. Empty if nothing is known.
 */
export function helpFor({ cpu, dialect }: { cpu: string; dialect: string }, word: string, bytes?: Uint8Array): Help[] {
  const description = describeCpu(cpu);
  const name = word.toLowerCase();
  const notations = notationsOf(description);
  const own = description.backend.dialects.find((each) => each.name === dialect);
  const directive = own ? directiveHelp(own, name) : [];
  const [general = []] = notations
    .map(([notation]) => entriesFor(notation, name).map((entry) => instructionHelp(notation, name, entry)))
    .filter((entries) => entries.length > 0);
  if (!bytes?.length) return [...general, ...directive];
  if (directive.length > 0 && general.length === 0) return directive;

  const readings = notations.map(([notation, reader]) => ({ notation, found: decode(notation, reader, bytes) }));
  const asWritten = readings.find(({ found }) => found[0][1]?.[0].split(" ").includes(name));
  const { notation, found } = asWritten ?? readings.at(0) ?? { notation: ZILOG, found: [] };
  const spelling = (mnemonic: string) => (asWritten && found.length === 1 ? name : mnemonic);
  const helps = found.flatMap(([mnemonic, entry]) =>
    entry ? instructionHelp(notation, spelling(mnemonic), entry) : [],
  );
  return helps.filter(({ syntax }, index) => helps.findIndex((other) => other.syntax === syntax) === index);
}

/** Some dialects make several instructions of one. */
function decode(notation: Notation, { disassemble }: CpuDescription, bytes: Uint8Array) {
  const found: ReturnType<typeof entryFor>[] = [];
  for (let at = 0; at < bytes.length; ) {
    const { text, length } = disassemble((address) => bytes[address] ?? 0, at);
    const next = entryFor(notation, text);
    found.push(next);
    // What follows an unknown opcode could be its operands.
    at = next[1] ? at + length : bytes.length;
  }
  return found;
}

function instructionHelp(notation: Notation, mnemonic: string, [, operands, flags, meaning]: Instruction): Help {
  return { syntax: `${mnemonic} ${operands}`.trim(), meaning, flags: describeFlags(flags, notation) };
}

function directiveHelp(dialect: Dialect, name: string): Help[] {
  const spellings = dialect.lines.dottedDirectives ? [name, name.replace(/^\./, "")] : [name];
  const key = spellings.find((each) => Object.hasOwn(dialect.directives, each));
  if (key === undefined) return [];
  if (dialect.directives[key] === directives.ignored) return [{ syntax: name, meaning: NO_EFFECT }];
  const [, operands, meaning] = directiveFor(dialect.name, key) ?? [];
  return meaning === undefined ? [] : [{ syntax: `${name} ${operands}`.trim(), meaning }];
}
