import type { AssembledLine, Expansion } from "@wyvern8/asm";
import type { Banks } from "@wyvern8/machine";
import type { CFunction } from "../debug-info/sdcc-code.js";
import type { Block } from "../debug-info/sdcc-records.js";
import { DebuggerError } from "../error.js";
import { bankOf, withBank } from "../language/addresses.js";
import { bindingOf } from "./line-binding.js";
import { type Nesting, NOT_NESTED, nestingsOf } from "./macro-uses.js";

type Peek = (address: number) => number;
type Placed = Pick<AssembledLine, "address" | "loadAddress">;

const normalised = (path: string) => path.replaceAll("\\", "/").replace(/^\.\//, "").toLowerCase();

export const placeOf = ({ file, line }: { readonly file: string; readonly line: number }) => `${file}:${line}`;

/** A source line without its indentation and alignment. */
export const compactText = (text: string) =>
  text.trim().replace(/"[^"]*"|\s+/g, (part) => (part[0] === '"' ? part : " "));

/** Whether memory, in that bank or as the CPU sees it, still holds what the line assembled to. */
export function isIntact(line: Pick<AssembledLine, "address" | "bytes">, peek: Peek, bank?: number): boolean {
  return line.bytes.every((byte, offset) => peek(withBank(line.address + offset, bank)) === byte);
}

const loadAddressOf = ({ address, loadAddress = address }: Placed) => loadAddress;

/** A line of a compiled language has one of these for each of its instructions. */
export interface SourceLine extends AssembledLine {
  readonly compiled?: (Block & { readonly routine: CFunction | undefined; readonly isStart: boolean }) | undefined;
}

/** The bytes of a variable or a table, and the width of each of its items. */
export interface DataExtent {
  readonly address: number;
  readonly size: number;
  readonly width: 1 | 2;
  /** The bytes of its first line, which are what the monitor takes a label to mean. */
  readonly lineSize: number;
}

const WORD_DIRECTIVE = /^\S*\s+\.?(?:dw|defw|fdb|word|rmd|blkw|dc\.w|ds\.w)\s/i;
const BYTE_DIRECTIVE = /^\S*\s+\.?(?:d[bmcz]|def[bm]|fc[bcns]|byte|ascii|asciz|text)\s/i;

export interface LineStart {
  readonly file: string;
  readonly line: number;
  readonly kind: "instruction" | Expansion["kind"];
  /** The first instruction that came of it. */
  readonly first: SourceLine;
}

/**
 * Between addresses and source lines, through macros and includes. A line's bank is the one that shows the place where
 * it loads at the address where it runs.
 */
export class SourceMap {
  readonly lines: readonly SourceLine[];
  /** The main file first. */
  readonly files: readonly string[];
  /** Some line loads beyond 64K, or runs where another does. If not, phased code is taken to be copied, not banked. */
  readonly isBanked: boolean;
  readonly #banks: Banks | undefined;
  readonly #texts: ReadonlyMap<string, readonly string[]> | undefined;
  readonly #byAddress = new Map<number, SourceLine[]>();
  /** Each reserved space, by its address. */
  readonly #reserved = new Map<number, { readonly size: number; readonly text: string }>();
  readonly #isReserved = new Uint8Array(0x10000);
  #starts: readonly LineStart[] | undefined = undefined;
  #nestings: ReadonlyMap<SourceLine, Nesting> | undefined = undefined;

  /** `texts` has the whole of any file for which `lines` are only those with code. */
  constructor(lines: readonly SourceLine[], banks: Banks | undefined, texts?: ReadonlyMap<string, readonly string[]>) {
    this.#texts = texts;
    this.lines = lines;
    this.files = [...new Set(lines.map(({ file }) => file))];
    let needsBanks = false;
    for (const line of lines) {
      needsBanks ||= loadAddressOf(line) > 0xffff && (line.bytes.length > 0 || line.kind === "reserve");
      for (let offset = 0; offset < line.bytes.length; offset++) {
        const address = (line.address + offset) & 0xffff;
        const others = this.#byAddress.get(address);
        needsBanks ||= others !== undefined;
        if (others) others.push(line);
        else this.#byAddress.set(address, [line]);
      }
    }
    this.#banks = needsBanks ? banks : undefined;
    this.isBanked = this.#banks !== undefined;
    for (const [index, line] of lines.entries()) {
      // Some tables of lines give no size, and the space then ends where the next line begins.
      const reserved = line.kind === "reserve" ? (line.reserved ?? (lines[index + 1]?.address ?? 0) - line.address) : 0;
      if (reserved <= 0) continue;
      this.#reserved.set(this.addressOf(line), { size: reserved, text: line.text });
      this.#isReserved.fill(1, line.address, line.address + reserved);
    }
  }

  bankOfLine(line: Placed): number | undefined {
    return this.#banks?.bankOf(loadAddressOf(line), line.address & 0xffff);
  }

  /** Where a line or a label runs. It has a bank unless it loads just there, as common code and variables do. */
  addressOf(line: Placed): number {
    return withBank(line.address, loadAddressOf(line) === (line.address & 0xffff) ? undefined : this.bankOfLine(line));
  }

  /** Whether a line of some bank is at this 16-bit address. */
  hasBankAt(address: number): boolean {
    return this.isBanked && (this.#byAddress.get(address)?.some((line) => this.addressOf(line) > 0xffff) ?? false);
  }

  /** Gives a result of `addressOf` its bank, if that is needed to tell it from another line. */
  distinguished(address: number): number {
    return address <= 0xffff && this.hasBankAt(address) ? withBank(address, this.bankOfLine({ address })) : address;
  }

  /**
   * The line that made the byte at `address`. Of several, it is the one that memory holds, from that bank if there is a
   * choice. A line of another bank counts only if it has been copied here.
   */
  lineAt(address: number, peek: Peek): SourceLine | undefined {
    const lines = this.#byAddress.get(address & 0xffff);
    if (!lines || (lines.length === 1 && !this.isBanked)) return lines?.[0];
    const bank = bankOf(address);
    const isInMemory = (line: AssembledLine) => isIntact(line, peek, bank);
    const inBank = lines.filter((line) => this.isBanked && this.bankOfLine(line) === bank);
    const fallback = inBank[0] ?? lines.find((line) => this.addressOf(line) <= 0xffff);
    return inBank.find(isInMemory) ?? lines.find(isInMemory) ?? fallback;
  }

  /** Whether several lines run at this address, each in its own overlay or bank. */
  isOverlaid(address: number): boolean {
    return (this.#byAddress.get(address)?.length ?? 0) > 1;
  }

  /** The file that `name` means: its whole path, or enough of the end of it. */
  findFile(name: string): string {
    if (this.files.includes(name)) return name;
    if (this.files.length === 0) throw new DebuggerError("there is no source: the program was loaded as a binary");
    const wanted = normalised(name);
    const whole = this.files.filter((file) => normalised(file) === wanted);
    const partly = (file: string) => normalised(file).endsWith(`/${wanted}`) || wanted.endsWith(`/${normalised(file)}`);
    const matches = whole.length > 0 ? whole : this.files.filter(partly);
    if (matches.length === 1) return matches[0];
    if (matches.length > 1) throw new DebuggerError(`"${name}" could be ${matches.join(" or ")}`);
    throw new DebuggerError(`"${name}" is not a file of this program`);
  }

  /**
   * Where the code of a line starts, or that of the next line that has any. A line in a macro has an address for each
   * use; a line that calls a macro or includes a file has that of the first instruction that it brings in. A
   * compiled line may be in pieces, as a `for` is, and has the address of its first in each function.
   */
  addressesOf(file: string, line: number): number[] {
    const bound = this.bind(file, line);
    const { addresses } = "refusal" in bound ? this.#codeFrom(file, line) : bound;
    if (addresses.length === 0) throw new DebuggerError(`there is no code at or after ${file}:${line}`);
    return addresses;
  }

  /** The same with the line that it is, but a line of data or one that is not assembled is refused. */
  bind(file: string, line: number): { line: number; addresses: number[] } | { refusal: string } {
    const binding = bindingOf(this.lines, file, line) ?? { line };
    if ("refusal" in binding) return binding;
    const code = this.#codeFrom(file, binding.line);
    return code.addresses.length > 0 ? code : { refusal: "there is no code at or after this line" };
  }

  nestingOf(line: SourceLine | undefined): Nesting {
    this.#nestings ??= nestingsOf(this.lines);
    return (line && this.#nestings.get(line)) ?? NOT_NESTED;
  }

  #codeFrom(file: string, line: number): { line: number; addresses: number[] } {
    this.#starts ??= this.starts();
    const starts = this.#starts.filter((start) => start.file === file && start.line >= line);
    const nearest = starts.reduce((least, start) => Math.min(least, start.line), Number.POSITIVE_INFINITY);
    const pieces = starts.filter((start) => start.line === nearest).map(({ first }) => first);
    const firsts = pieces.flatMap((piece) => {
      const routine = piece.compiled?.routine;
      if (!routine) return [this.addressOf(piece)];
      const isFirst = pieces.find(({ compiled }) => compiled?.routine === routine) === piece;
      return isFirst ? [piece.loadAddress === routine.entry ? this.bodyOf(routine) : this.addressOf(piece)] : [];
    });
    return { line: nearest, addresses: [...new Set(firsts.map((address) => this.distinguished(address)))] };
  }

  /** Where a function is past its prologue, so that its variables are in their places. */
  bodyOf({ body }: CFunction): number {
    return this.addressOf({ address: body & 0xffff, loadAddress: body });
  }

  /** Each time that a line gave rise to code, itself or through a macro, a repeat or an include. */
  starts(): LineStart[] {
    const starts: LineStart[] = [];
    /** For each depth of expansion, the line that is open there, once its first instruction has been seen. */
    const open: string[] = [];
    for (const first of this.lines) {
      open.length = Math.min(open.length, first.chain.length);
      if (first.kind !== "instruction" || first.compiled?.isStart === false) continue;
      [...first.chain.toReversed(), { ...first, kind: "instruction" as const }].forEach(
        ({ file, line, kind }, depth) => {
          if (open[depth] === placeOf({ file, line })) return;
          open.length = depth;
          open.push(placeOf({ file, line }));
          starts.push({ file, line, kind, first });
        },
      );
    }
    return starts;
  }

  /** The data or reserved space that a line places at `address`. A table goes on in like lines, up to the next label. */
  dataAt(address: number, hasLabel: (address: number) => boolean): DataExtent | undefined {
    const dataLine = (at: number) =>
      this.#byAddress.get(at & 0xffff)?.find((each) => each.kind === "data" && this.addressOf(each) === at);
    const line = dataLine(address);
    const first = line ? { text: line.text, size: line.bytes.length } : this.#reserved.get(address);
    if (!first) return undefined;
    const isWords = WORD_DIRECTIVE.test(first.text);
    let { size } = first;
    for (let next = line && dataLine(address + size); next; next = dataLine(address + size)) {
      if (hasLabel(address + size) || WORD_DIRECTIVE.test(next.text) !== isWords) break;
      size += next.bytes.length;
    }
    const isWord = first.size === 2 && size === 2 && !BYTE_DIRECTIVE.test(first.text);
    return { address, size, lineSize: first.size, width: (isWords && size % 2 === 0) || isWord ? 2 : 1 };
  }

  /** Whether a line fills or reserves this address. */
  covers(address: number): boolean {
    return this.#byAddress.has(address) || this.#isReserved[address] === 1;
  }

  /** The text of a file, by line number, as far as it was assembled. */
  textOf(file: string): Map<number, string> {
    const whole = this.#texts?.get(file);
    if (whole) return new Map(whole.map((text, index) => [index + 1, text]));
    const text = new Map<number, string>();
    for (const line of this.lines) if (line.file === file && !text.has(line.line)) text.set(line.line, line.text);
    return text;
  }
}
