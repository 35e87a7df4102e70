import {
  type Action,
  type Assembly,
  directives,
  escapeReader,
  memoryImage,
  type Operation,
  type Operations,
  operators as op,
  type Scanner,
} from "@wyvern8/asm";
import { documentedRegisters, type Z80Dialect } from "../operands.js";
import { shiftLeft, shiftRight } from "./common.js";

const { named, data, when } = directives;

interface Definition {
  readonly parameters: readonly string[];
  body: string;
}

const definitions = () => ({ byName: new Map<string, Definition>(), last: undefined as Definition | undefined });

const namesADefinition = /^\s*[#.](?:define|defcont|undef|ifn?def)\b/i;
/** A string, a comment, a number or a directive; or a name, as group 1. */
const tokens = /"(?:[^"\\]|\\.)*"|'.'|;.*|[\d$.#]\w*|([a-z_]\w*)/gi;
const deepestExpansion = 32;
const longestExpansion = 1 << 17;

/** The arguments in the parentheses that open at `from`, and where they end. */
function argumentsAt(text: string, from: number): [string[], number] {
  const list = [""];
  let depth = 0;
  for (const match of text.slice(from + 1).matchAll(/"(?:[^"\\]|\\.)*"|'.'|./gs)) {
    const [part] = match;
    if (part === ")" && depth-- === 0) return [list, from + match.index + 2];
    if (part === "(") depth++;
    if (part === "," && depth === 0) list.push("");
    else list[list.length - 1] += part;
  }
  return [[], from];
}

function expandOnce(text: string, byName: ReadonlyMap<string, Definition>): string {
  let result = "";
  let done = 0;
  for (const match of text.matchAll(tokens)) {
    const definition = match.index >= done && result.length < longestExpansion ? byName.get(match[1]) : undefined;
    if (!definition) continue;
    const { parameters, body } = definition;
    const end = match.index + match[0].length;
    const [values, after] = parameters.length > 0 && text[end] === "(" ? argumentsAt(text, end) : [[], end];
    result +=
      text.slice(done, match.index) + body.replace(/[\w.]+/g, (word) => values[parameters.indexOf(word)] ?? word);
    done = after;
  }
  return result + text.slice(done);
}

function rewrite(text: string, assembly: Assembly): string {
  const { byName } = assembly.state(definitions);
  if (byName.size === 0 || namesADefinition.test(text)) return text;
  let current = text;
  for (let depth = 0; depth < deepestExpansion && current.length < longestExpansion; depth++) {
    const next = expandOnce(current, byName);
    if (next === current) break;
    current = next;
  }
  return current;
}

const readBody = (scanner: Scanner) =>
  scanner
    .rest()
    .replace(/("(?:[^"\\]|\\.)*"|'.')|;.*/g, "$1")
    .trim();

const define: Operation = {
  parse(scanner) {
    const [, name, list] = scanner.match(/([a-z_][\w.]*)(?:\(([^)]*)\))?/iy) ?? scanner.expected("a name");
    const parameters = list?.split(",").map((parameter) => parameter.trim()) ?? [];
    const body = readBody(scanner);
    return (assembly) => {
      const state = assembly.state(definitions);
      state.last = { parameters, body };
      state.byName.set(name, state.last);
    };
  },
};

const continueDefinition: Operation = {
  parse(scanner) {
    const more = readBody(scanner);
    return (assembly) => {
      const { last } = assembly.state(definitions);
      if (last) last.body += ` ${more}`;
      else assembly.error("there is no #DEFINE for this line to continue");
    };
  },
};

const defined: directives.ConditionReader = (scanner) => {
  const { text } = scanner.name();
  return (assembly) => assembly.state(definitions).byName.has(text);
};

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

/** Changes what .WORD does. */
const setWordOrder = (order: string, words: Operation): Operation => ({
  parse: () => (assembly) =>
    assembly.amend("word order", order, (dialect) => ({
      ...dialect,
      directives: { ...dialect.directives, ...wordDirectives(words) },
    })),
});

const origin = directives.origin({ labelsOldAddress: true });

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
    if (!first.atEnd()) first.expression();
    if (first.peek() === ",") scanner.warn("uz80as would ignore what follows this comma", first.nextSpan());
    return action;
  },
});

const table: Operations = {
  ...named("byte db", data(1, { trailingComma: true })),
  text: withOneOperand(data(1)),
  ...named("word dw", data(2)),
  ...named("block ds", withOneOperand(directives.space())),
  fill: directives.space({ filler: 0xff }),
  lsfirst: setWordOrder("low byte first", data(2)),
  msfirst: setWordOrder("high byte first", directives.reversedWords),
  org: origin,
  end: directives.end(),
  equ: directives.assign("constant"),
  set: directives.assign("variable"),
  module: directives.forNames(({ text }, { symbols }) => {
    symbols.scope.label = `${text}.`;
  }),
  locallabelchar: localLabelCharacter,
  define,
  defcont: continueDefinition,
  undef: directives.forNames(({ text }, assembly) => assembly.state(definitions).byName.delete(text)),
  if: when(directives.nonZero),
  ifdef: when(defined),
  ifndef: when(directives.negated(defined)),
  else: withRemark(directives.otherwise),
  endif: withRemark(directives.endIf),
  include: directives.include(),
  ...named("addinstr chk", directives.unsupported("write the bytes with .BYTE")),
  ...named(
    "title eject page nopage list nolist codes nocodes echo export sym avsym cseg dseg bseg nseg xseg",
    directives.ignored,
  ),
  // Source that has passed through SB-Assembler has these.
  at: data(1, { ending: "mark-strings" }),
  ...named("cr tf lf sf", directives.ignored),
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
  layout: { origin: 0, forwardSize: "widest", overlap: "warning", raw: memoryImage },
  directives: {
    ...Object.fromEntries(
      Object.entries(table).flatMap(([name, operation]) => [
        [`.${name}`, operation],
        [`#${name}`, operation],
      ]),
    ),
    "=": table.equ,
  },
  predefine: (assembly, name, body) => assembly.state(definitions).byName.set(name, { parameters: [], body }),
  z80: { registers: documentedRegisters, parenthesesGroup: true, addressByParentheses: "first-and-last" },
};
