import {
  type Action,
  type Assembly,
  directives,
  type MacroArgument,
  type MacroCall,
  memoryImage,
  operators as op,
  type Scanner,
} from "@wyvern8/asm";
import { documentedRegisters, type Z80Dialect } from "../operands.js";
import { bareHexadecimal, blockComments, moduleDirectives } from "./common.js";

const { named, data, when } = directives;

const extensions = [".gen"];

/** Shifts are logical, and go the other way when the count is negative. */
const shift = (direction: 1 | -1): op.Infix => ({
  apply: (value, places) => op.shiftLeft.apply(value, direction * ((places << 16) >> 16)),
});

/** Zilog's own operators, which HiSoft and Mostek both took. */
export const dottedOperators: readonly op.OperatorLevel[] = [
  { prefix: { "+": op.plus, "-": op.negate, ".not.": op.complement, ".high.": op.high, ".low.": op.low } },
  { infix: { ".exp.": op.power } },
  {
    infix: {
      "*": op.multiply,
      "/": op.signed(op.divide),
      ".mod.": op.signed(op.modulo),
      ".shl.": shift(1),
      ".shr.": shift(-1),
    },
  },
  { infix: { "+": op.add, "-": op.subtract } },
  { infix: { "&": op.and, ".and.": op.and } },
  { infix: { ".or.": op.or, ".xor.": op.xor } },
  {
    infix: {
      ...{ "=": op.equal, "<": op.signed(op.less), ">": op.signed(op.greater) },
      ...{
        ".eq.": op.equal,
        ".lt.": op.signed(op.less),
        ".gt.": op.signed(op.greater),
        ".ult.": op.less,
        ".ugt.": op.greater,
      },
    },
  },
];

/** Replaces parameters wherever their text appears, and `$YM` after `mark` with the number of the call. */
export function replaceMarked(text: string, { bindings, serial }: MacroCall, mark: string): string {
  const names = [...bindings.keys()].sort((a, b) => b.length - a.length);
  const [start, ...parts] = text.split(mark);
  const replaced = parts.map((part) => {
    if (/^\$ym/i.test(part)) return serial.toString(16).toUpperCase().padStart(4, "0") + part.slice(3);
    const name = names.find((candidate) => part.startsWith(candidate));
    return name === undefined ? mark + part : bindings.get(name) + part.slice(name.length);
  });
  return start + replaced.join("");
}

/** Spaces part arguments as commas do. Single quotes hold one together, and are removed. */
export function spacedArguments(scanner: Scanner): MacroArgument[] {
  const list: MacroArgument[] = [];
  while (!scanner.atEnd()) {
    const from = scanner.next();
    const [, quoted, bare] = scanner.match(/'((?:[^']|'')*)'|([^\s,;]*)/y) ?? [];
    list.push({ ...scanner.spanFrom(from), text: quoted?.replaceAll("''", "'") ?? bare });
    scanner.accept(",");
  }
  return list;
}

const labelOptions = () => ({ length: 10, upperCase: false });

function setLabelOption(change: Partial<ReturnType<typeof labelOptions>>): Action {
  return (assembly) => {
    const { length, upperCase } = Object.assign(assembly.state(labelOptions), change);
    const fold = (name: string) => (upperCase ? name.toUpperCase() : name).slice(0, length);
    assembly.amend("labels", `${length} ${upperCase}`, (dialect) => ({
      ...dialect,
      names: { ...dialect.names, fold },
    }));
  };
}

function relocate(assembly: Assembly): void {
  if (assembly.output.length > 0) assembly.error("the Relocate option must come before any code");
  else assembly.linkage.becomeRelocatable();
}

/** Reads one command or option. Only the first letter of its name counts. */
function readCommand(scanner: Scanner): Action | undefined {
  const span = scanner.nextSpan();
  const [word] = scanner.match(/[a-z_]+/iy) ?? scanner.expected("an assembler command");
  const initial = word[0].toUpperCase();
  if (initial === "U") scanner.match(/case\b/iy);
  const setting = scanner.match(/[+-]|o(?:n|ff)\b/iy)?.[0];
  const on = setting === "+" || setting?.length === 2;
  const number = () => Number((scanner.match(/,?\s*(\d+)/y) ?? scanner.expected("a number"))[1]);

  if (initial === "I" || (initial === "M" && setting === undefined))
    return directives.includeFile(directives.readFileName(scanner), extensions);
  if (initial === "S") return setLabelOption({ length: Math.max(1, number()) });
  if (initial === "U") return setLabelOption({ upperCase: on });
  if (initial === "R") return on ? relocate : undefined;
  if ("BCG".includes(initial)) number();
  else if ("HW".includes(initial)) scanner.rest();
  else if (!"DEFKLMNPQTVZ".includes(initial))
    scanner.fail(`there is no assembler command "${word}"`, span, "a comment starts with a semicolon");
  return undefined;
}

function commands(scanner: Scanner): Action | undefined {
  if (scanner.text[0] !== "*") return undefined;
  scanner.position = 1;
  const actions: (Action | undefined)[] = [];
  while (!scanner.atEnd()) {
    actions.push(readCommand(scanner));
    scanner.accept(",");
  }
  return (assembly) => {
    for (const action of actions) action?.(assembly);
  };
}

/** In a .COM file, ORG changes the address that code is made for, and not where it lies. */
const loadAddress = (_: number, { linkage, output }: Assembly) =>
  linkage.relocatable || output.length === 0 ? undefined : output.loadAddress;

/** HiSoft's GEN80, of Devpac80. */
export const gen80: Z80Dialect = {
  name: "gen80",
  lines: {
    comments: [";"],
    fieldComments: "",
    labels: "column",
    operandEnd: "comment",
    split: blockComments,
    special: commands,
  },
  names: {
    first: ".$[\\]^_`",
    rest: "$[\\]^_`",
    fold: (name) => name.slice(0, 10),
    redefinition: "as-variable",
    fallback: bareHexadecimal,
  },
  numbers: { radix: 10, prefixes: { "#": 16, "%": 2 }, suffixes: { h: 16, b: 2 } },
  strings: { quotes: `"'`, doubled: `"'`, packed: 1, packing: "first-low" },
  expressions: {
    operators: op.extend(dottedOperators, { infix: { "*": { "?": op.signed(op.modulo) } } }),
    here: "$",
    brackets: "()",
    truth: -1,
    bits: 16,
    linksOnlySums: true,
    overflow: "error",
  },
  macros: {
    readArguments: spacedArguments,
    substitute: (text, call) => replaceMarked(text, call, "@"),
    caseSensitiveParameters: true,
  },
  layout: { origin: 0x100, forwardSize: "widest", overlap: "warning", raw: memoryImage },
  directives: {
    ...moduleDirectives,
    ...named("db defb defm", data(1)),
    ...named("dw defw", data(2)),
    dc: data(1, { ending: "mark-strings" }),
    ...named("ds defs", directives.space({ filler: 0 })),
    org: directives.origin({ labelsOldAddress: true, loadAddress }),
    end: directives.end(),
    equ: directives.assign("constant"),
    ...named("defl aset", directives.assign("variable")),
    ...named("if cond", when(directives.nonZero)),
    else: directives.otherwise,
    ...named("endc endif", directives.endIf),
    macro: directives.macro({ mark: "@" }),
    endm: directives.endBlock,
    ...named("include maclib", directives.include(extensions)),
    ".z80": directives.ignored,
  },
  z80: { registers: documentedRegisters, parenthesesGroup: true },
};
