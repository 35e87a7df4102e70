import type { AssembledLine, Expansion } from "../result.js";
import { readable } from "../text/encoding.js";
import { doubled, type FileLines, Line } from "../text/line.js";
import type { Output } from "./output.js";
import { chainOf, type Origin, type Site } from "./reports.js";

const kinds = ["other", "instruction", "reserve", "skipped", "assignment"] as const;
type Kind = (typeof kinds)[number];

// The columns of a record. An instruction's details are its cycles, and an assignment's first is its value.
const address = 0;
const offset = 1;
const kind = 2;
const lineIndex = 3;
const group = 4;
const detail = 5;
const displacement = 7;
const width = 8;

/** Consecutive lines of one file and one expansion; or a single line whose text is not in its file. */
interface LineGroup {
  readonly source: FileLines | Line;
  readonly origin: Origin | undefined;
}

/** What each line of a pass did. It is kept in columns, since most callers never ask for it. */
export class Records {
  count = 0;
  /** How many records there are, which is less than `count` if some were not kept. */
  length = 0;
  private readonly groups: LineGroup[] = [];
  private current: LineGroup | undefined = undefined;
  private numbers = new Int32Array(256 * width);
  private last = 0;
  /** The bytes that lines have left unfilled, by where their records are in `numbers`. */
  private readonly reserved = new Map<number, number>();
  /** False once the pass is known not to be the last, after which lines are only counted. */
  kept = true;

  /** Starts the record of a line, whose bytes are the next to be output. */
  begin(line: Line, origin: Origin | undefined, output: Output): void {
    this.count++;
    if (!this.kept) return;
    const source = line.source ?? line;
    if (this.current?.source !== source || this.current.origin !== origin) {
      this.current = { source, origin };
      this.groups.push(this.current);
    }
    const at = this.length++ * width;
    if (at === this.numbers.length) this.numbers = doubled(this.numbers);
    const { numbers } = this;
    numbers[at + address] = output.address;
    numbers[at + displacement] = output.displacement;
    numbers[at + offset] = output.length;
    numbers[at + lineIndex] = line.index;
    numbers[at + group] = this.groups.length - 1;
    this.last = at;
  }

  /** A line may hold several instructions. */
  addCycles(min: number, max: number): void {
    this.numbers[this.last + kind] = 1;
    this.numbers[this.last + detail] += min;
    this.numbers[this.last + detail + 1] += max;
  }

  mark(lineKind: Exclude<Kind, "instruction">, value = 0): void {
    this.numbers[this.last + kind] = kinds.indexOf(lineKind);
    this.numbers[this.last + detail] = value;
  }

  reserve(count: number): void {
    this.mark("reserve");
    this.reserved.set(this.last, count + (this.reserved.get(this.last) ?? 0));
  }

  setAddress(output: Output): void {
    this.numbers[this.last + address] = output.address;
    this.numbers[this.last + displacement] = output.displacement;
  }

  /** Moves some lines to where a linker has put their section. In phased code, that changes only where they load. */
  relocate(from: number, to: number, distance: number): void {
    for (let at = from * width; at < to * width; at += width)
      this.numbers[at + (this.numbers[at + displacement] === 0 ? address : displacement)] += distance;
  }

  /** Where something that runs at `runAddress` on a line loads, if that is elsewhere. */
  loadAddressOf(index: number, runAddress: number): number | undefined {
    const shift = this.numbers[index * width + displacement];
    return shift ? runAddress + shift : undefined;
  }

  site(index: number): Site {
    const { source, origin } = this.groups[this.numbers[index * width + group]];
    const line = source instanceof Line ? source : source.at(this.numbers[index * width + lineIndex], false);
    return { line, origin };
  }

  /** The line of a record, if there is one. */
  lineOf(index: number): Line | undefined {
    return index >= 0 && index < this.length ? this.site(index).line : undefined;
  }

  isSkipped(index: number): boolean {
    return kinds[this.numbers[index * width + kind]] === "skipped";
  }

  /** How many bytes had been emitted before a line. */
  offsetOf(index: number): number {
    return this.numbers[index * width + offset];
  }

  /** The line that emitted the byte at an offset in the output. */
  emitterOf(outputOffset: number): number {
    let [low, high] = [0, this.count - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.offsetOf(middle) <= outputOffset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** `switches` has the first record in each section of an object module, after the start of its first. */
  toLines(output: Uint8Array, switches?: readonly { record: number; section: number }[]): AssembledLine[] {
    const sections = switches && new Map(switches.map(({ record, section }) => [record, section]));
    let section = 0;
    const chains = new Map<Origin | undefined, Expansion[]>();
    const none = output.subarray(0, 0);
    return Array.from({ length: this.length }, (_, index) => {
      const at = index * width;
      const { line, origin } = this.site(index);
      const chain = chains.get(origin) ?? chainOf(origin);
      chains.set(origin, chain);
      const start = this.offsetOf(index);
      const end = index + 1 < this.length ? this.offsetOf(index + 1) : output.length;
      const recorded = kinds[this.numbers[at + kind]];
      section = sections?.get(index) ?? section;
      const plain = end > start ? "data" : "other";
      const [first, second] = [this.numbers[at + detail], this.numbers[at + detail + 1]];
      return {
        file: line.file,
        line: line.number,
        text: readable(line.text),
        chain,
        kind: recorded === "other" || recorded === "assignment" ? plain : recorded,
        address: this.numbers[at + address],
        loadAddress: this.loadAddressOf(index, this.numbers[at + address]),
        ...(sections && { section }),
        bytes: end > start ? output.subarray(start, end) : none,
        cycles: recorded === "instruction" && second > 0 ? { min: first, max: second } : undefined,
        reserved: recorded === "reserve" ? this.reserved.get(at) : undefined,
        value: recorded === "assignment" ? first : undefined,
      };
    });
  }
}
