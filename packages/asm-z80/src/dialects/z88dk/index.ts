import {
  type Assembly,
  directives,
  type Expression,
  escapeReader,
  type MacroArgument,
  memoryImage,
  type Operation,
  type Operations,
  operators as op,
  type Scanner,
} from "@wyvern8/asm";
import { allRegisters, type Z80Dialect } from "../../operands.js";
import { numberFrom, shiftLeft, shiftRight } from "../common.js";
import { localNames } from "../local-names.js";
import { conditions, instructions } from "./instructions.js";
import { rewrite, split, textMacroDirectives } from "./lines.js";
import { checkListsClosed, defined, nonZero, symbolDirectives, valueNow } from "./values.js";

const { named, data, when, elseWhen, negated } = directives;

/** ASMPC, and a bitmap such as `@"--##"`. */
function term(scanner: Scanner): Expression | undefined {
  const from = scanner.next();
  if (scanner.match(/asmpc\b/iy)) return { kind: "here", from, to: scanner.position };
  const [, bits] = scanner.match(/[@%]"([-#]+)"/y) ?? [];
  return bits
    ? numberFrom(scanner, from, Number.parseInt(bits.replaceAll("-", "0").replaceAll("#", "1"), 2))
    : undefined;
}

/** In phased code z80asm's linker gets the current address wrong, unless it is used at once or for a relative jump. */
function phasedTerm(scanner: Scanner): Expression | undefined {
  const from = scanner.next();
  if (!scanner.match(/asmpc\b|\$(?!\w)/iy)) return term(scanner);
  if (!/^(?:jr|djnz|defs|ds|(?:el)?if|assert)$/i.test(scanner.operationName))
    scanner.warn("in phased code z80asm may give this another value", scanner.spanFrom(from), "a label suits both");
  return { kind: "here", ...scanner.spanFrom(from) };
}

/** A directive after which terms are read by `read`. */
const withTerm = (operation: Operation, read: typeof term): Operation => ({
  parse(scanner, label) {
    const action = operation.parse(scanner, label);
    return (assembly) => {
      action?.(assembly);
      assembly.amend("term", read === term, (dialect) => ({
        ...dialect,
        expressions: { ...dialect.expressions, term: read },
      }));
    };
  },
});

/** The arguments of a call may stand in parentheses. */
function readArguments(scanner: Scanner): MacroArgument[] {
  const [, inner] = scanner.match(/\((.*)\)\s*(?=;|$)/y) ?? [];
  const isWhole = inner !== undefined && !/^[^(]*\)/.test(inner);
  const list = isWhole || inner === undefined ? scanner : scanner.over(`(${inner})`);
  return [...directives.argumentList()(isWhole ? scanner.over(inner) : list)];
}

/** z80asm has turned each number into decimal before a macro sees it, which shows where it is joined to a name. */
function pass({ text }: MacroArgument, assembly: Assembly): string {
  const isNumber = /^(?:[$%@]|0x)?\d\w*$|^\$[\da-f]+$/i.test(text);
  const number = isNumber ? assembly.scan(text, 0, (scanner) => scanner.expression()) : undefined;
  return number?.kind === "number" ? String(number.value) : text;
}

const local = localNames(
  (name, earlier) => `${name}__${earlier + 1}`,
  (name) => name,
);

/** The codes of the characters of a string, or of a name or a number as it is written. */
function readCodes(scanner: Scanner): MacroArgument[] {
  const from = scanner.next();
  const text = scanner.string() ?? scanner.match(/\w*/y)?.[0] ?? "";
  return [...text].map((character) => ({ ...scanner.spanFrom(from), text: String(character.charCodeAt(0)) }));
}

const origins = () => new Set<unknown>();

/** ORG gives the whole of its section an address, wherever in it it stands. */
const org: Operation = {
  parse(scanner) {
    const address = scanner.expression();
    return (assembly) => {
      const origin = valueNow(address, assembly) ?? 0;
      const known = assembly.state(origins);
      if (known.size === known.add(assembly.output.section).size)
        assembly.error("this section already has an ORG", undefined, "start another with SECTION, or use PHASE");
      else if (origin < -1) assembly.error(`${origin} is not an address`, address);
      else assembly.linkage.describe({ origin: origin === -1 ? "next" : origin });
    };
  },
};

/** At the start of a section it is for the linker. Further on, it counts from that start. */
const align: Operation = {
  parse(scanner) {
    const [boundary, filler = 0] = scanner.list(() => scanner.expression());
    return (assembly) => {
      const alignment = valueNow(boundary, assembly) ?? 1;
      if (alignment < 1 || alignment > 0xffff) assembly.error("an alignment is from 1 to 65535", boundary);
      else if (assembly.address === 0) assembly.linkage.describe({ alignment });
      else directives.advance(assembly, (alignment - (assembly.address % alignment)) % alignment, filler);
    };
  },
};

/** `count[,value]` or `count,"text"`. */
const defs: Operation = {
  parse(scanner) {
    const size = scanner.expression();
    const filler = scanner.accept(",") ? scanner.expression() : undefined;
    const text = filler?.kind === "string" && scanner.text[filler.from] === '"' ? filler : undefined;
    return (assembly) => {
      const count = (valueNow(size, assembly) ?? 0) - (text?.text.length ?? 0);
      if (count < 0)
        return assembly.error(
          text ? "the text is longer than this" : `a count cannot be negative, and this one is ${count}`,
          size,
        );
      if (text) directives.emitData([text], 1)(assembly);
      directives.advance(assembly, count, text ? 0 : (filler ?? 0));
    };
  },
};

const assert: Operation = {
  parse(scanner) {
    const condition = scanner.expression();
    const message =
      (scanner.accept(",") ? scanner.string() : undefined) ?? scanner.text.slice(condition.from, condition.to);
    return (assembly: Assembly) => {
      if (valueNow(condition, assembly) === 0) assembly.error(`assertion failed: ${message}`, condition);
    };
  },
};

const section: Operation = {
  parse(scanner) {
    const { text } = scanner.name();
    return ({ linkage }) => linkage.select("code", text);
  },
};

function buildDirectives(): Operations {
  const conditionals = {
    if: when(nonZero),
    ifdef: when(defined),
    ifndef: when(negated(defined)),
    elif: elseWhen(nonZero),
    elifdef: elseWhen(defined),
    elifndef: elseWhen(negated(defined)),
    else: directives.otherwise,
    endif: directives.endIf,
    include: directives.include(),
  };
  return {
    ...named("defb db defm dm byte", data(1)),
    ...named("defw dw word", data(2)),
    ...named("defp dp ptr", data(3)),
    ...named("defq dq dword", data(4)),
    ...named("defdb ddb", directives.reversedWords),
    ...named("defs ds", defs),
    ...named("binary incbin", directives.includeBinary),
    org,
    align,
    section,
    phase: withTerm(directives.phase, phasedTerm),
    dephase: withTerm(directives.dephase, term),
    module: directives.moduleName,
    ...symbolDirectives(),
    ...conditionals,
    ...Object.fromEntries(Object.entries(conditionals).map(([name, operation]) => [`#${name}`, operation])),
    ...textMacroDirectives,
    macro: directives.macro(),
    rept: directives.repeat("text"),
    repti: directives.repeatOver(directives.argumentList()),
    reptc: directives.repeatOver(readCodes),
    ...named("endm endr", directives.endBlock),
    exitm: directives.exitBlock,
    local,
    assert,
    ...named("float setfloat", directives.unsupported("floating-point data is not made")),
    ...named("line c_line lston lstoff", directives.ignored),
  };
}

let built: Operations | undefined;

/** The z80asm of z88dk. */
export const z88dk: Z80Dialect = {
  name: "z88dk",
  lines: {
    comments: [";"],
    fieldComments: "",
    labels: "colon",
    operandEnd: "comment",
    separator: "\\",
    split,
    rewrite,
  },
  names: {
    first: "_@",
    rest: "_@",
    isLocal: (name) => name[0] === "@",
    qualify: (name, { label }) => [label + name],
  },
  numbers: { radix: 10, prefixes: { $: 16, "0x": 16, "%": 2, "@": 2, "0b": 2 }, suffixes: { h: 16, b: 2, d: 10 } },
  strings: {
    quotes: `"'`,
    doubled: "",
    escapes: {
      quotes: `"'`,
      read: escapeReader({ a: 7, b: 8, e: 27, f: 12, n: 10, r: 13, t: 9, v: 11 }, { numeric: true, unknown: "drop" }),
    },
    symbolsAreNumbers: true,
    packed: 1,
    packing: "first-low",
  },
  expressions: {
    operators: [
      { prefix: { "+": op.plus, "-": op.negate, "~": op.complement, "!": op.not } },
      { infix: { "**": { apply: (base, exponent) => Math.trunc(base ** exponent), rightToLeft: true } } },
      { infix: { "*": op.multiply, "/": op.divide, "%": op.modulo } },
      { infix: { "+": op.add, "-": op.subtract } },
      { infix: { "<<": { ...shiftLeft, link: "shiftLeft" }, ">>": { ...shiftRight, link: "shiftRight" } } },
      {
        infix: {
          ...{ "=": op.equal, "==": op.equal, "!=": op.unequal, "<>": op.unequal },
          ...{ "<": op.less, "<=": op.atMost, ">": op.greater, ">=": op.atLeast },
        },
      },
      { infix: { "&": op.and } },
      { infix: { "|": op.or, "^": op.xor } },
      { infix: { "&&": op.both } },
      { infix: { "||": op.either } },
    ],
    conditional: true,
    here: "$",
    brackets: "()[]",
    truth: 1,
    bits: 32,
    overflow: "warning",
    term,
  },
  macros: {
    readArguments,
    pass,
    substitute: directives.replaceNamed,
    caseSensitive: true,
    caseSensitiveParameters: true,
    countsArguments: true,
  },
  layout: { origin: 0, forwardSize: "widest", overlap: "warning", raw: memoryImage },
  linking: { format: "z88dk", linksAlone: true, sourcesAreModules: true },
  get directives() {
    built ??= buildDirectives();
    return built;
  },
  finish: checkListsClosed,
  instructions,
  z80: { registers: allRegisters, conditions, parenthesesGroup: true },
};
