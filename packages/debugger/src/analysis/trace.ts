import { flagLetters, hex } from "@wyvern8/machine";
import type { Register } from "../cpu/model.js";
import { registerCell } from "../cpu/models.js";
import { instructionAt } from "../program/instruction.js";
import type { Program } from "../program/program.js";
import { isIntact, placeOf, squeezed } from "../program/source-map.js";

const CODE_WIDTH = 22;

/** The parts of a line that stay the same for as long as the instruction's bytes do. */
interface Wording {
  readonly address: number;
  readonly bytes: Uint8Array;
  readonly code: string;
  readonly source: string;
}

/** Describes what a CPU is about to do, a line at a time. */
export class Tracer {
  readonly #program: Program;
  readonly #main: readonly Register[];
  readonly #alternates: readonly Register[];
  readonly #wordings = new Map<number, Wording>();
  #lastAlternates = "";

  constructor(program: Program) {
    this.#program = program;
    this.#main = program.model.main.filter(({ name }) => name !== "pc");
    this.#alternates = program.model.other.filter(({ name }) => name.endsWith("'"));
  }

  /** The cycle count, the instruction or interrupt that is next, the registers before it, and its source. */
  line(interrupt: string | undefined): string {
    const { machine, model, cycles } = this.#program;
    const { cpu } = machine;
    const { code, source } = interrupt ? { code: `<${interrupt}>`, source: "" } : this.#wordingAt(cpu.pc);
    const [main, alternates] = [this.#main, this.#alternates].map((set) =>
      set.map((register) => registerCell(register, cpu)).join(" "),
    );
    const columns = [
      String(cycles).padStart(8),
      hex(cpu.pc, 4),
      code.padEnd(CODE_WIDTH),
      main,
      flagLetters(machine.cpuName, model.status.read(cpu)),
    ];
    // The Z80's other set would double the width of every line, so it appears only when it has changed.
    if (alternates !== this.#lastAlternates) columns.push(alternates);
    this.#lastAlternates = alternates;
    if (source) columns.push(source);
    return columns.join("  ");
  }

  #wordingAt(address: number): Wording {
    const known = this.#wordings.get(address);
    if (known && isIntact(known, this.#program.peek) && !this.#program.source.isOverlaid(address)) return known;
    const { bytes, text } = instructionAt(this.#program, address);
    const line = this.#program.lineAt(address);
    const wording = { address, bytes, code: text, source: line ? `${placeOf(line)}  ${squeezed(line.text)}` : "" };
    this.#wordings.set(address, wording);
    return wording;
  }
}
