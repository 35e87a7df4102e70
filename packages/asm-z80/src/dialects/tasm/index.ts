import {
  type Action,
  type Assembly,
  directives,
  type Expression,
  escapeReader,
  memoryImage,
  type Name,
  type Operation,
  type Operations,
  operators as op,
  type Scanner,
} from "@wyvern8/asm";
import { documentedRegisters, type Z80Dialect } from "../../operands.js";
import { besideSource, eachCharacter, hex, shiftLeft, shiftRight, writeText } from "../common.js";
import { defineDirectives, predefine, rewrite } from "./defines.js";

const { named, data, when, droppingRest } = directives;

const localNames = (mark: string): Z80Dialect["names"] => ({
  first: `_${mark}`,
  rest: "_.",
  isLocal: (name) => name[0] === mark,
  qualify: (name, scope) => [scope.label + name],
  ownsLocals: () => false,
  redefinition: "as-variable",
});

const localLabelCharacter: Operation = {
  parse(scanner) {
    const mark = scanner.string()?.[0] ?? scanner.expected("a character in quotes");
    return (assembly) => assembly.amend("local mark", mark, (dialect) => ({ ...dialect, names: localNames(mark) }));
  },
};

const wordDirectives = (operation: Operation) => named(".word #word .dw #dw", operation);

/** A string gives a word for each character. */
const words: Operation = {
  parse(scanner) {
    const items = directives.readItems(scanner, { trailingComma: true, item });
    return directives.emitData(eachCharacter(items), 2);
  },
};

/** Changes what .WORD does. */
const setWordOrder = (order: string, operation: Operation): Operation => ({
  parse: () => (assembly) =>
    assembly.amend("word order", order, (dialect) => ({
      ...dialect,
      directives: { ...dialect.directives, ...wordDirectives(operation) },
    })),
});

const origin = directives.origin();

/** `*=address` and `$=address`. */
function assignOrigin(scanner: Scanner): Action | undefined {
  return scanner.match(/[*$]\s*=/y) && origin.parse(scanner, undefined);
}

/** Any text after the directive is a comment. */
const withRemark = (operation: Operation): Operation => ({
  ...operation,
  parse(scanner, label) {
    if (!scanner.atEnd()) scanner.rest();
    return operation.parse(scanner, label);
  },
});

/** The tool drops what follows the first operand. Here that is assembled, as its writer must have meant. */
const withOneOperand = (operation: Operation): Operation => ({
  parse(scanner, label) {
    const from = scanner.position;
    const action = operation.parse(scanner, label);
    const first = scanner.over(scanner.text);
    first.position = from;
    if (!first.atEnd()) item(first);
    if (first.peek() === ",") scanner.warn("uz80as would ignore what follows this comma", first.nextSpan());
    return action;
  },
});

/** .CHK: the sum of the bytes from an address up to here. */
const checksum: Operation = {
  parse(scanner) {
    const start = scanner.expression();
    return (assembly) => {
      const memory = new Uint8Array(assembly.backend.addressSpace);
      const runs = assembly.readBack(0);
      assembly.input.spend(runs.length + (memory.length >> 7));
      for (const { address, bytes } of runs) if (bytes) memory.set(bytes.subarray(0, memory.length - address), address);
      const summed = memory.subarray(assembly.constant(start) ?? 0, assembly.address);
      assembly.output.byte(summed.reduce((sum, byte) => sum + byte, 0));
    };
  },
};

const exportedNames = () => new Set<string>();

/** The file lists the symbols in the order of their definitions. */
function exportSymbol(name: Name, assembly: Assembly): void {
  const names = assembly.state(exportedNames);
  if (names.size === 0)
    assembly.defer(() => {
      const exported = assembly.symbols.list().filter((entry) => names.has(entry.name));
      const lines = exported.map((entry) => `${entry.name.padEnd(16)} .EQU  $${hex(entry.value ?? 0, 4)}\n`);
      writeText(assembly, besideSource(assembly, "exp"), lines.join(""));
    });
  assembly.value(name);
  names.add(assembly.symbols.resolve(name).name);
}

const symbolFile: Operation = {
  parse(scanner) {
    const given = scanner.atEnd() ? undefined : directives.readFileName(scanner).name;
    return (assembly) =>
      assembly.defer(() => {
        const lines = assembly.symbols
          .list()
          .map(({ name, value = 0 }) => `${name.padEnd(16)}  ${hex(value & 0xffff, 4)}\n`);
        writeText(assembly, given ?? besideSource(assembly, "sym"), lines.join(""));
      });
  },
};

/** A string in double quotes is never part of an expression. The end of the line closes it too. */
function item(scanner: Scanner): Expression {
  const from = scanner.next();
  const [unclosed] = scanner.match(/"(?:[^"\\]|\\.)*$/y) ?? [];
  if (unclosed) scanner.warn('this string has no closing ", so it takes the rest of the line', scanner.spanFrom(from));
  const text = unclosed ? scanner.over(`${unclosed}"`).string() : scanner.peek() === '"' ? scanner.string() : undefined;
  return text === undefined ? scanner.expression() : { kind: "string", ...scanner.spanFrom(from), text };
}

const table: Operations = {
  ...named("byte db", data(1, { trailingComma: true, item })),
  text: withOneOperand(data(1, { item })),
  ...named("word dw", words),
  ...named("block ds", withOneOperand(directives.space())),
  fill: directives.space({ filler: 0xff }),
  lsfirst: setWordOrder("low byte first", words),
  msfirst: setWordOrder("high byte first", directives.reversedWords),
  org: origin,
  end: directives.end(),
  equ: directives.assign("constant"),
  set: directives.assign("variable"),
  module: directives.forNames(({ text }, { symbols }) => {
    symbols.scope.label = `${text}.`;
  }),
  locallabelchar: localLabelCharacter,
  ...defineDirectives,
  if: when(directives.nonZero),
  else: withRemark(directives.otherwise),
  endif: withRemark(directives.endIf),
  include: directives.include(),
  chk: checksum,
  export: directives.forNames(exportSymbol),
  addinstr: directives.unsupported("write the bytes with .BYTE"),
  sym: symbolFile,
  avsym: directives.unsupported(".SYM writes a plain list of the symbols"),
  // These shape only the listing, the console's text and .AVSYM's file.
  ...named("title eject page nopage list nolist codes nocodes echo cseg dseg bseg nseg xseg", directives.ignored),
  // Source that has passed through SB-Assembler has these.
  at: data(1, { ending: "mark-strings" }),
  cr: directives.ignored,
  ...named("tf lf sf", directives.unsupported("the command line names the files to write", "warning")),
};

/** The Telemark Assembler. */
export const tasm: Z80Dialect = {
  name: "tasm",
  lines: {
    comments: [";"],
    fieldComments: "",
    labels: "column",
    operandEnd: "comment",
    separator: "\\",
    rewrite,
    special: assignOrigin,
  },
  names: localNames("_"),
  numbers: {
    radix: 10,
    prefixes: { $: 16, "%": 2, "@": 8, "0x": 16, "0b": 2 },
    suffixes: { h: 16, b: 2, o: 8, q: 8, d: 10 },
  },
  strings: {
    quotes: `"'`,
    doubled: "",
    escapes: {
      quotes: '"',
      read: escapeReader({ n: 10, r: 13, b: 8, t: 9, f: 12 }, { numeric: true, unknown: "drop" }),
    },
    packed: 1,
    packing: "first-low",
  },
  expressions: {
    operators: [
      { prefix: { "+": op.plus, "-": op.negate, "~": op.complement, "!": op.not } },
      // There is no precedence: all is worked from left to right.
      {
        infix: {
          ...{ "+": op.add, "-": op.subtract, "*": op.multiply, "/": op.divide, "%": op.modulo },
          ...{ "<<": shiftLeft, ">>": shiftRight, "&": op.and, "|": op.or, "^": op.xor },
          ...{
            "=": op.equal,
            "==": op.equal,
            "!=": op.unequal,
            "<": op.less,
            "<=": op.atMost,
            ">": op.greater,
            ">=": op.atLeast,
          },
        },
      },
    ],
    here: "$*",
    brackets: "()",
    truth: 1,
    bits: 32,
    overflow: "warning",
  },
  macros: { readArguments: () => [], substitute: (text) => text },
  layout: { origin: 0, forwardSize: "widest", overlap: "warning", packedSequence: true, raw: memoryImage },
  directives: {
    ...Object.fromEntries(
      Object.entries(table).flatMap(([name, operation]) => [
        [`.${name}`, droppingRest(operation)],
        [`#${name}`, droppingRest(operation)],
      ]),
    ),
    "=": table.equ,
  },
  predefine,
  z80: { registers: documentedRegisters, parenthesesGroup: true, addressByParentheses: "first-and-last" },
};
