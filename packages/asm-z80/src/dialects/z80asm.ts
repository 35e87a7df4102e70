import {
  type Assembly,
  type Backend,
  directives,
  type Expression,
  escapeReader,
  type MacroArgument,
  type MacroCall,
  type Operation,
  type Operations,
  type Origin,
  operators as op,
  type Run,
  type Scanner,
  sourceOrder,
} from "@wyvern8/asm";
import { allRegisters, type Z80Dialect } from "../operands.js";
import { numberFrom, shiftLeft, shiftRight } from "./common.js";

const { named, data } = directives;

const escapes = escapeReader({ n: 10, r: 13, a: 7, t: 9 }, { numeric: true, unknown: "drop" });

/** `?name` is whether a label exists, and a leading zero makes a number octal. */
function term(scanner: Scanner): Expression | undefined {
  const from = scanner.next();
  if (scanner.accept("?")) {
    const name = scanner.name();
    return { kind: "computed", from, to: name.to, compute: ({ symbols }) => Number(symbols.isDefined(name)) };
  }
  const [octal] = scanner.match(/0\d+(?!\w)/y) ?? [];
  if (!octal) return undefined;
  if (/[89]/.test(octal))
    scanner.fail(`"${octal}" is not an octal number`, scanner.spanFrom(from), "a leading zero makes a number octal");
  return numberFrom(scanner, from, Number.parseInt(octal, 8) | 0);
}

const scopeNames = () => new Map<Origin, string>();

/** The includes and macro calls that lead to a line, innermost first, each as `#number`. */
function scopeOf(origin: Origin | undefined, names: Map<Origin, string>): string {
  if (!origin) return "";
  const outer = scopeOf(origin.outer, names);
  const name = names.get(origin) ?? `#${names.size}${outer}`;
  names.set(origin, name);
  return name;
}

/** A local label belongs to its file or macro call, and can be seen from those within it. */
function enterScope(text: string, assembly: Assembly): string {
  assembly.symbols.scope.label = scopeOf(assembly.input.origin, assembly.state(scopeNames));
  return text;
}

/** Spaces part arguments, as commas do. */
function readArguments(scanner: Scanner): MacroArgument[] {
  const list: MacroArgument[] = [];
  while (!scanner.atEnd()) {
    const from = scanner.next();
    const [text] = scanner.match(/[^\s,;]+/y) ?? scanner.expected("an argument");
    list.push({ ...scanner.spanFrom(from), text });
    scanner.accept(",");
  }
  return list;
}

/** A parameter is replaced wherever its letters stand, even inside a word or a string. */
function substitute(text: string, { parameters, bindings }: MacroCall): string {
  let result = "";
  for (let index = 0; index < text.length; ) {
    const parameter = parameters.find((name) => text.startsWith(name, index));
    result += parameter ? bindings.get(parameter) : text[index];
    index += parameter?.length ?? 1;
  }
  return result;
}

/** The tool stops at the end of a register that is a whole operand, so it reads `AND A,n` as `AND A`, and `RLA A` as `RLA`. */
function instructions({ instructions: usual }: Backend): Operations {
  const withOneOperand = (mnemonic: string): [string, Operation] => [
    mnemonic,
    {
      parse(scanner) {
        const [, register] = scanner.match(/([a-ehl]|af|bc|de|hl|sp|i[xy])\s*(?=,)/iy) ?? [];
        if (!register) return usual[mnemonic].parse(scanner, undefined);
        const from = scanner.next();
        scanner.rest();
        const message = `z80asm ignores this, and assembles ${mnemonic.toUpperCase()} ${register.toUpperCase()}`;
        scanner.warn(message, scanner.spanFrom(from), "write one operand");
        const first = scanner.over(scanner.text.slice(0, from));
        first.position = scanner.operationTo;
        return usual[mnemonic].parse(first, undefined);
      },
    },
  ];
  const withNone = (mnemonic: string) => [
    mnemonic,
    directives.droppingRest({ parse: (scanner) => usual[mnemonic].parse(scanner.over(""), undefined) }),
  ];
  return {
    ...usual,
    ...Object.fromEntries("and or xor cp inc dec push pop".split(" ").map(withOneOperand)),
    ...Object.fromEntries("rla rra rlca rrca cpl neg daa".split(" ").map(withNone)),
  };
}

/** Moves in the raw file, and leaves the address as it is. */
const seek: Operation = {
  parse(scanner) {
    const position = scanner.expression();
    return (assembly) => {
      const { output, address } = assembly;
      const runs = assembly.readBack(0);
      assembly.input.spend(runs.length);
      const size = runs.reduce((sum, { length }) => sum + length, 0);
      const gap = (assembly.constant(position) ?? size) - size;
      if (gap < 0) assembly.error(`SEEK cannot go back, and ${size} bytes are written already`, position);
      else output.reserve(gap);
      output.moveTo(address, address);
    };
  },
};

/** A SEEK that nothing follows does not lengthen the file. */
const raw = (runs: readonly Run[]) => sourceOrder(runs.slice(0, runs.findLastIndex(({ bytes }) => bytes) + 1));

/** Bas Wijnen's z80asm, which Debian packages. */
export const z80asm: Z80Dialect = {
  name: "z80asm",
  lines: { comments: [";"], fieldComments: "", labels: "colon", operandEnd: "comment", rewrite: enterScope },
  names: {
    first: "_.",
    rest: "_.",
    isLocal: (name) => name[0] === ".",
    qualify: (name, { label }) => [...(label.match(/#\d+/g) ?? []).map((scope) => name + scope), name],
    ownsLocals: () => false,
  },
  numbers: {
    radix: 10,
    prefixes: { $: 16, "0x": 16, "%": 2, "&h": 16, "&o": 8, "&b": 2 },
    suffixes: { h: 16, b: 2, q: 8, o: 8, d: 10 },
  },
  strings: {
    quotes: `"'`,
    doubled: "",
    escapes: { quotes: `"'`, read: (rest) => (rest[0] === "x" ? ["x", 1] : escapes(rest)) },
    symbolsAreNumbers: true,
    packed: 1,
    packing: "first-low",
  },
  expressions: {
    operators: [
      { prefix: { "+": op.plus, "-": op.negate, "~": op.complement } },
      { infix: { "*": op.multiply, "/": op.divide, "%": op.modulo } },
      { infix: { "+": op.add, "-": op.subtract } },
      { infix: { "<<": shiftLeft, ">>": shiftRight } },
      { infix: { "<": op.less, "<=": op.atMost, ">": op.greater, ">=": op.atLeast } },
      { infix: { "=": op.equal, "==": op.equal, "!=": op.unequal } },
      { infix: { "&": op.and } },
      { infix: { "^": op.xor } },
      { infix: { "|": op.or } },
    ],
    conditional: true,
    here: "$",
    brackets: "()",
    truth: 1,
    bits: 32,
    overflow: "warning",
    term,
  },
  macros: {
    readArguments,
    substitute,
    caseSensitive: true,
    caseSensitiveParameters: true,
    yieldsToBuiltIns: true,
    countsArguments: true,
  },
  layout: { origin: 0, forwardSize: "widest", overlap: "warning", raw },
  directives: {
    ...named("db defb dm defm", data(1)),
    ...named("dw defw", data(2)),
    ...named("ds defs", directives.space({ filler: 0 })),
    org: directives.origin({ labelsOldAddress: true }),
    // It ends only the file that it is in.
    end: { parse: () => (assembly) => assembly.input.exit() },
    equ: directives.assign("constant"),
    if: directives.when(directives.nonZero),
    else: directives.otherwise,
    endif: directives.endIf,
    macro: directives.macro(),
    endm: directives.endBlock,
    include: directives.include(),
    incbin: directives.includeBinary,
    seek,
  },
  instructions,
  z80: { registers: allRegisters, parenthesesGroup: true },
};
