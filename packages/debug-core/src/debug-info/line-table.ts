// Wyvern's own debug file, NAME.lines: the lines and names of a program or an object module, as JSON.
import type { AssembledLine, AssembledSymbol, AssemblyResult, LinkResult, ObjectSection, Setting } from "@wyvern8/asm";
import { crc32, writeImage } from "@wyvern8/formats";
import { hex } from "@wyvern8/machine";
import { DebugFileError } from "../error.js";
import { bytesIn } from "./contents.js";

const FORMAT = "wyvern-lines";
const VERSION = 1;

type Section = Pick<ObjectSection, "kind" | "name">;
type Line = Omit<AssembledLine, "cycles" | "value">;
type Name = Omit<AssembledSymbol, "place">;

interface Table {
  readonly cpu?: string | undefined;
  /** In an object module's table, the sections to which `section` in a line or a symbol refers. */
  readonly sections: readonly Section[];
  /** The CRC-32 of that object file. A program is checked by the bytes of its lines. */
  readonly checksum?: number | undefined;
  readonly symbols: readonly Name[];
  readonly lines: readonly Line[];
  /** These are not stored. */
  readonly settings?: readonly Setting[];
}

/** The source of a program or of an object module, to be kept in a file beside it. */
export class LineTable {
  /** @internal */
  readonly table: Table;

  private constructor(table: Table) {
    this.table = table;
  }

  /** `objectFile` is what was written, if the result is an object module. */
  static of({ object, symbols, lines, settings }: AssemblyResult, cpu: string, objectFile?: Uint8Array): LineTable {
    return new LineTable({
      cpu,
      settings,
      sections: object?.sections.map(({ kind, name }) => ({ kind, name })) ?? [],
      checksum: object && objectFile && crc32(objectFile),
      symbols: symbols.map(({ place, ...symbol }) => symbol),
      lines: lines.map(({ cycles, value, ...line }) => line),
    });
  }

  /** The table of a linked program, from those of its modules, by the files that the linker was given. */
  static link(tables: ReadonlyMap<string, LineTable>, { regions, segments, symbols }: LinkResult): LineTable {
    const parts = [...tables].flatMap(([file, { table }]) => {
      const own = regions.filter(({ module }) => module === file || module.endsWith(` (${file})`));
      const baseOf = (section: number | undefined) => {
        const { kind, name } = table.sections[section ?? -1] ?? { kind: "absolute" };
        const isIt = (other: Section) =>
          other.name.toLowerCase() === name.toLowerCase() && (name || other.kind === kind);
        return kind === "absolute" ? 0 : (kind === "common" ? regions : own).find(isIt)?.address;
      };
      const bases = new Map([undefined, ...table.sections.keys()].map((section) => [section, baseOf(section)]));
      // A library's module that was not needed has no place.
      return own.length > 0 ? [{ ...table, bases }] : [];
    });
    const lines = parts.flatMap(({ lines, bases }) =>
      lines.map(({ section, ...line }, index): Line => {
        const base = bases.get(section);
        // Phased code runs where it says, and only loads elsewhere.
        const loadAddress = (line.loadAddress ?? line.address) + (base ?? 0);
        const bytes = bytesIn(segments, loadAddress, base === undefined ? 0 : line.bytes.length);
        // Where its size is not given, reserved space ends at the next line, which must be in the same module.
        const hasEnd = line.reserved !== undefined || index + 1 < lines.length;
        const isEmpty = bytes.length === 0 && (line.kind !== "reserve" || base === undefined || !hasEnd);
        const place = line.loadAddress === undefined ? { address: loadAddress } : { loadAddress };
        return { ...line, ...place, bytes, kind: isEmpty && line.kind !== "skipped" ? "other" : line.kind };
      }),
    );
    const placed = parts.map(({ symbols, bases }) =>
      symbols.flatMap(({ section, ...symbol }) => {
        const base = bases.get(section);
        return base === undefined ? [] : [{ ...symbol, value: symbol.value + base }];
      }),
    );
    const own = placed.flat();
    const settings = parts.flatMap(({ settings = [] }, index) =>
      settings.map(({ label, ...setting }) => {
        const moved = label && placed[index].find(({ name }) => name === label.name);
        return moved ? { ...setting, label: moved } : setting;
      }),
    );
    // Where a module has a private name that another makes public, the later counts.
    const known = new Set(own.map(({ name, value }) => `${name.toLowerCase()} ${value}`));
    const exported = new Set(symbols.map(({ name, value }) => `${name.toLowerCase()} ${value}`));
    const isPublic = ({ name, value }: Name) => Number(exported.has(`${name.toLowerCase()} ${value}`));
    const others = symbols
      .filter(({ name, value }) => !known.has(`${name.toLowerCase()} ${value}`))
      .map(({ name, value }) => ({ name, value, kind: "label" as const, local: false }));
    const all = [...own.sort((a, b) => isPublic(a) - isPublic(b)), ...others];
    return new LineTable({ cpu: parts[0]?.cpu, sections: [], symbols: all, lines, settings });
  }

  get cpu(): string | undefined {
    return this.table.cpu;
  }

  /** The linked program whose table this is, as if it had been assembled whole. */
  asAssembly({ segments, entry }: LinkResult): AssemblyResult {
    const { symbols, lines, settings = [] } = this.table;
    const raw = { address: segments.at(0)?.address ?? 0, bytes: writeImage({ segments }, "raw") };
    const files = [...new Set(lines.map(({ file }) => file))];
    return {
      ...{ ok: true, abandoned: false, diagnostics: [], missingFiles: [], object: undefined },
      ...{ segments, raw, entry, symbols, lines, settings, files },
    };
  }

  /** Throws `DebuggerError` if the text is damaged, or is not the table of `objectFile`. */
  static parse(text: string, path: string, objectFile?: Uint8Array): LineTable {
    const refuse = (cause: string): never => {
      throw new DebugFileError(path, cause);
    };
    let data: Record<string, unknown> | null = null;
    try {
      data = JSON.parse(text);
    } catch {
      refuse("it is damaged: it is not JSON");
    }
    if (data?.format !== FORMAT) return refuse("it is not a table of lines of Wyvern's");
    if (data.version !== VERSION) refuse(`it is of version ${data.version}, and this Wyvern reads version ${VERSION}`);
    const listOf = (name: keyof typeof SHAPES) => {
      const list = Array.isArray(data[name]) ? data[name] : refuse(`it is damaged: it has no ${name}`);
      const wrong = list.findIndex((item) => !fits(item, SHAPES[name]));
      return wrong < 0 ? list : refuse(`it is damaged: entry ${wrong + 1} of its ${name} is wrong`);
    };
    if (objectFile && data.checksum !== crc32(objectFile)) refuse("it is from another build of the module");
    if (!objectFile && data.checksum !== undefined) refuse("it is of an object module, and not of the linked program");
    const lines = listOf("lines").map(({ bytes = "", chain = [], ...line }) => ({
      ...line,
      chain,
      bytes: Uint8Array.from(bytes.match(/../g) ?? [], (pair: string) => Number.parseInt(pair, 16)),
    }));
    const cpu = typeof data.cpu === "string" ? data.cpu : undefined;
    return new LineTable({ cpu, sections: listOf("sections"), symbols: listOf("symbols"), lines });
  }

  /** The file's text. */
  toString(): string {
    const { cpu, checksum, sections, symbols, lines } = this.table;
    const stored = lines.map(({ bytes, chain, ...line }) => ({
      ...line,
      bytes: bytes.length > 0 ? Array.from(bytes, (byte) => hex(byte, 2)).join("") : undefined,
      chain: chain.length > 0 ? chain : undefined,
    }));
    const head = JSON.stringify({ format: FORMAT, version: VERSION, cpu, checksum, sections }).slice(0, -1);
    const rows = (list: readonly object[]) => list.map((item) => JSON.stringify(item)).join(",\n");
    return `${head},\n"symbols":[\n${rows(symbols)}],\n"lines":[\n${rows(stored)}]}\n`;
  }
}

type Check = (value: unknown) => boolean;
type Shape = Readonly<Record<string, Check>>;

function fits(item: unknown, shape: Shape): boolean {
  return Object.entries(shape).every(([name, check]) => check((item as Record<string, unknown> | null)?.[name]));
}

const isText: Check = (value) => typeof value === "string";
const isCount: Check = (value) => Number.isInteger(value) && (value as number) >= 0 && (value as number) < 2 ** 24;
const isCountOrAbsent: Check = (value) => value === undefined || isCount(value);
const EXPANSION: Shape = { kind: isText, name: isText, file: isText, line: isCount };
const PLACE: Shape = { loadAddress: isCountOrAbsent, section: isCountOrAbsent };
const SHAPES = {
  sections: { kind: isText, name: isText },
  symbols: { ...PLACE, name: isText, kind: isText, value: Number.isInteger },
  lines: {
    ...{ ...PLACE, file: isText, line: isCount, text: isText, kind: isText, address: isCount },
    reserved: isCountOrAbsent,
    bytes: (value = "") => typeof value === "string" && value.length % 2 === 0 && !/[^\da-f]/i.test(value),
    chain: (value = []) => Array.isArray(value) && value.every((step) => fits(step, EXPANSION)),
  },
} satisfies Record<string, Shape>;
