// Lists of symbols and breakpoints for other assemblies and for emulators, and messages for the console.
import { type Assembly, directives, type Operation, type Operations, type SymbolEntry } from "@wyvern8/asm";
import { besideSource, hex, writeText } from "../../common.js";
import { hidden } from "../hidden-values.js";
import { askAbout, listedName, NO_PAGE } from "../labels.js";
import { deviceOf } from "../memory.js";
import { readCommand, readFileName, withFile } from "../operands.js";

type LabelLine = (name: string, entry: SymbolEntry, page: number | undefined) => string;

/** Writes a line for each symbol, once all are known. */
function listLabels(assembly: Assembly, file: string, lineFor: LabelLine): void {
  askAbout("page", assembly);
  assembly.defer(() => {
    const named = assembly.symbols.list().map((entry) => [listedName(entry, assembly), entry] as const);
    const lines = named
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, entry]) => {
        const page = hidden(assembly, `page of ${entry.name}`) ?? NO_PAGE;
        return `${lineFor(name, entry, page < NO_PAGE ? page : undefined)}\n`;
      });
    writeText(assembly, file, lines.join(""));
  });
}

const unrealLabels = withFile((name, operands, assembly) => {
  const { model } = deviceOf(assembly);
  const isVirtual = operands.optional("a choice of addresses");
  // The emulator numbers the pages of a 48K Spectrum as those of a 128K one.
  const shown = (page: number) => (model.name === "ZXSPECTRUM48" ? [undefined, 5, 2, 0][page] : page);
  listLabels(assembly, name, (label, { value = 0 }, page) => {
    const number = isVirtual || page === undefined ? undefined : shown(page);
    const offset = isVirtual ? value & 0xffff : value & (model.pageSize - 1);
    return `${number === undefined ? "" : String(number).padStart(2, "0")}:${hex(offset, 4)} ${label}`;
  });
});

const cspectLabels: Operation = {
  parse(scanner) {
    const given = scanner.atEnd() ? undefined : readFileName(scanner).name;
    return readCommand(scanner, (_, assembly) => {
      const { pageSize } = deviceOf(assembly).model;
      const { symbols, outputFiles } = assembly;
      listLabels(assembly, given ?? `${outputFiles.sourceName}.map`, (name, { kind, value = 0 }, page) => {
        const span = { from: 0, to: 0 };
        const isStructure =
          kind === "constant" && symbols.isDefined(symbols.derived(directives.sizeName(name.split(".")[0]), span));
        const type = isStructure
          ? 4
          : kind === "label" && page === undefined
            ? 3
            : ["label", "constant", "variable"].indexOf(kind);
        const stored = (kind === "label" ? (page ?? 0) * pageSize : 0) + (value & (pageSize - 1));
        const dots = [...name.matchAll(/\./g)].map(({ index }) => index);
        const ownerEnd = dots.findLast((index) => symbols.isDefined(symbols.derived(name.slice(0, index), span)));
        const shown = ownerEnd ? `${name.slice(0, ownerEnd)}@${name.slice(ownerEnd + 1)}` : name;
        return `${hex(value & 0xffff, 8)} ${hex(stored, 8)} ${hex(type, 2)} ${shown.toUpperCase()}`;
      });
    });
  },
};

interface Breakpoint {
  readonly address: number;
  readonly condition: string | undefined;
}

const each = (list: readonly Breakpoint[], command: string, beforeCondition: string) =>
  list
    .map(
      ({ address, condition }) =>
        `${command}0x${hex(address, 4)}${condition && beforeCondition ? beforeCondition + condition : ""}\n`,
    )
    .join("");

const ZESARUX_BREAKPOINTS = 100;

const breakpointFormats: Readonly<Record<string, (list: readonly Breakpoint[]) => string>> = {
  unreal: (list) => each(list, "x0=", ""),
  zesarux: (list) =>
    list
      .slice(0, ZESARUX_BREAKPOINTS)
      .map(
        ({ address }, index) =>
          `${index === 0 ? " --enable-breakpoints " : ""}--set-breakpoint ${index + 1} "PC=${address}" `,
      )
      .join(""),
  mame: (list) => `${each(list, "bp ", ",")}g\n`,
  fuse: (list) => `del\n${each(list, "br ", " if ")}`,
};

const breakpoints = (): Breakpoint[] => [];

const listBreakpoints: Operation = {
  parse(scanner) {
    const { name } = readFileName(scanner);
    return readCommand(scanner, (operands, assembly) => {
      const format = operands.keyword(Object.keys(breakpointFormats)) ?? "unreal";
      const list = assembly.state(breakpoints);
      assembly.defer(() => {
        if (format === "zesarux" && list.length > ZESARUX_BREAKPOINTS)
          assembly.warning(`ZEsarUX takes only the first ${ZESARUX_BREAKPOINTS} breakpoints`);
        writeText(assembly, name, breakpointFormats[format](list));
      });
    });
  },
};

const setBreakpoint: Operation = {
  parse(scanner) {
    const place = scanner.atEnd() || scanner.peek() === '"' ? undefined : scanner.expression();
    const condition = !place || scanner.accept(",") ? scanner.string() : undefined;
    return (assembly) => {
      const address = place ? (assembly.constant(place) ?? 0) : assembly.address;
      assembly.state(breakpoints).push({ address: address & 0xffff, condition });
    };
  },
};

const numberFormats: Readonly<Record<string, (value: number) => string>> = {
  h: (value) => `0x${hex(value, 4)}`,
  d: (value) => String(value >>> 0),
  a: (value) => `0x${hex(value, 4)}, ${value >>> 0}`,
  b: (value) => `0b${(value & 0xff).toString(2).padStart(8, "0")}`,
  c: (value) => `'${String.fromCharCode(value & 0xff)}'`,
};

/** DISPLAY's text becomes a note. A letter after a slash sets the format of the next number. */
const display: Operation = {
  parse(scanner) {
    const items = scanner.list(
      () => scanner.match(/\/([a-z])/iy)?.[1].toLowerCase() ?? (scanner.atEnd() ? "" : scanner.expression()),
    );
    return (assembly) => {
      let format = numberFormats.h;
      let text = "";
      for (const item of items) {
        if (typeof item === "string") format = numberFormats[item] ?? format;
        else if (item.kind === "string") text += item.text;
        else [text, format] = [text + format(assembly.value(item) ?? 0), numberFormats.h];
      }
      assembly.report("note", text);
    };
  },
};

const exportFile = () => ({ name: undefined as string | undefined, text: "" });

function startExports(assembly: Assembly, name: string): void {
  const file = assembly.state(exportFile);
  if (file.name === undefined) assembly.defer(() => writeText(assembly, file.name ?? name, file.text));
  file.name = name;
}

/** Takes the switch `exp=FILE`. Returns false for any other. */
export function nameExportFile(assembly: Assembly, word: string): boolean {
  const [, name] = /^-{0,2}exp=(.+)/.exec(word) ?? [];
  if (name) startExports(assembly, name);
  return name !== undefined;
}

export const debuggingDirectives: Operations = {
  export: directives.forNames((name, assembly) => {
    const file = assembly.state(exportFile);
    startExports(assembly, file.name ?? besideSource(assembly, "exp"));
    file.text += `${name.text}: EQU 0x${hex(assembly.value(name) ?? 0, 8)}\n`;
  }),
  labelslist: unrealLabels,
  cspectmap: cspectLabels,
  bplist: listBreakpoints,
  ...directives.named("setbp setbreakpoint", setBreakpoint),
  display,
  // It shapes only the file of sjasmplus's --sld switch.
  sldopt: directives.ignored,
};
