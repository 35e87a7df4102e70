import {
  type Assembly,
  type Backend,
  type Dialect,
  directives,
  type Expression,
  memoryImage,
  type Name,
  type NumberRules,
  type Operation,
  type Operations,
  operators as op,
  type Scanner,
} from "@wyvern8/asm";
import { type InstructionSet, instructionSet } from "../instruction-set.js";
import { intelValue, readOpcode } from "../intel.js";
import { documentedRegisters, readOperands, type Z80Dialect } from "../operands.js";
import { blockComments, moduleDirectives, nul, numberFrom, setDirective } from "./common.js";
import { macroDirectives, macros, markedText, rewrite } from "./m80-macros.js";
import { useMnemonics, zilogInstructions } from "./mnemonics.js";

const { named, data, when, negated } = directives;

/** The bits that TYPE gives: 80H external, 20H defined here, and the section's kind. */
function typeOf(operand: Expression, assembly: Assembly): number {
  const { linkage, symbols } = assembly;
  if (operand.kind === "name" && symbols.resolve(operand).base?.kind === "external") return 0x80;
  if (assembly.tryValue(operand) === undefined) return 0;
  const link = linkage.relocatable ? linkage.linkOf(operand) : undefined;
  if (link?.kind === "external") return 0x80;
  return (
    0x20 |
    ["absolute", "code", "data", "common"].indexOf(
      link?.kind === "section" ? linkage.sections[link.section].kind : "absolute",
    )
  );
}

function term(scanner: Scanner): Expression | undefined {
  const from = scanner.next();
  const hex = scanner.match(/x'([\da-f]{1,4})'/iy);
  if (hex) return numberFrom(scanner, from, Number.parseInt(hex[1], 16));
  if (scanner.match(/type(?=\s+[\w$.?@(])(?!\s+(?:and|or|xor|mod|sh[lr]|eq|ne|[lg][te])\b)/iy)) {
    const operand = scanner.optionalName() ?? scanner.expression();
    return { kind: "computed", from, to: operand.to, compute: (assembly) => typeOf(operand, assembly) };
  }
  const end = scanner.endOfName(from);
  if (end === from || !scanner.text.startsWith("##", end)) return nul(scanner);
  const name = scanner.name();
  scanner.expect("##");
  scanner.before((assembly) => assembly.linkage.declareExternal(name));
  return name;
}

/** A hexadecimal number of more than the usual 16 bits. */
function longNumber(scanner: Scanner): Expression {
  const match = scanner.match(/(?:\$|0x)([\da-f]{5,8})\b|(\d[\da-f]{4,8})h\b/iy);
  return match ? numberFrom(scanner, match.index, Number.parseInt(match[1] ?? match[2], 16)) : scanner.expression();
}

const readText = (scanner: Scanner) => directives.readArgument(scanner, { angleBrackets: true }).text;

const blank: directives.ConditionReader = (scanner) => {
  const isBlank = /^\0?$/.test(readText(scanner));
  return () => isBlank;
};

const identical: directives.ConditionReader = (scanner) => {
  const first = readText(scanner);
  scanner.expect(",");
  // The zero byte of an empty argument matches nothing, not even another.
  const same = first === readText(scanner) && first !== "\0";
  return () => same;
};

const equalValues: directives.ConditionReader = (scanner) => {
  const [left, right] = scanner.list(() => scanner.expression());
  return (assembly) => assembly.constant(left) === (right ? assembly.constant(right) : 0);
};

/** B and D are suffixes only where they cannot be digits. */
const numbersIn = (radix: number): NumberRules => ({
  radix,
  prefixes: { "0x": 16 },
  suffixes: { h: 16, q: 8, o: 8, ...(radix <= 11 && { b: 2 }), ...(radix <= 13 && { d: 10 }) },
});

/** Its sign is the quotient's. */
const remainder = op.signed({ ...op.modulo, apply: (a, b) => (a % b) * Math.sign(b) });

/** M80's second pass sees the symbols that are defined further on, but must not change the layout because of them. */
const definedAbove: directives.ConditionReader = (scanner) => {
  const name = scanner.name();
  return (assembly) => {
    const above = assembly.symbols.isDefined(name);
    if (!above && assembly.symbols.exists(name))
      assembly.warning(`"${name.text}" is defined only later, so this is taken as false`, name);
    return above;
  };
};

/** A condition that M80 finds true in its first pass only. Since the second makes the bytes, that can change them. */
function firstPassOnly(readName?: (scanner: Scanner) => Name): Operation {
  return {
    role: "if",
    parse(scanner) {
      const name = readName?.(scanner);
      return (assembly) => {
        const { conditions, output, symbols } = assembly;
        const start = output.length;
        const truth = !name || !symbols.isDefined(name);
        conditions.open(truth, () => {
          const changesBytes = output.length > start || (name && symbols.resolve(name).kind === "variable");
          if (truth && changesBytes && (!name || symbols.exists(name)))
            assembly.warning("the block that ends here is assembled, but M80 would skip it in its second pass");
        });
      };
    },
  };
}

/** A line that starts with a number, a string or a list of names is data. */
const bareData = (scanner: Scanner) =>
  scanner.match(/(?=[\d'"]|[\w.?@$]+\s*,)/y) ? bytes.parse(scanner, undefined) : undefined;

/** A name alone is data to M80. Here it is a label, as in zmac, unless the file also defines it with a colon. */
function bareNames(lines: readonly string[]): string[] {
  const bare = lines.map((line) => /^([\w.?@$]+)\s*(?:;|$)/.exec(line)?.[1].toUpperCase());
  if (!bare.some(Boolean)) return [...lines];
  const labels = new Set(lines.flatMap((line) => /^\s*([\w.?@$]+):/.exec(line)?.[1].toUpperCase() ?? []));
  return lines.map((line, index) => (labels.has(bare[index] ?? "") ? ` DB ${line}` : line));
}

function byteItem(scanner: Scanner): Expression {
  const item = scanner.expression();
  if (item.kind === "string" && item.text === "" && scanner.peek() === ",") {
    scanner.warn("M80 ignores all that follows an empty string", item);
    scanner.rest();
  }
  return item;
}

const bytes = data(1, { hereAdvances: true, emptyItems: true, item: byteItem });

const warnings = () => ({ given: false });

function warnOfAccumulator(assembly: Assembly): void {
  const state = assembly.state(warnings);
  if (!state.given)
    assembly.warning("here and below, A is taken as the destination; M80 itself would take it as the only operand");
  state.given = true;
}

/** A symbol named I, R, M or PSW hides that register, so they are left out. */
const registers = new Map([...documentedRegisters].filter(([name]) => name !== "i" && name !== "r"));
const unhidden = { registers: new Map([...documentedRegisters, ["m", "(hl)"], ["psw", "af"]]) };

/** An instruction whose operand may be such a register. An I or R that is loaded always is. */
const withHiddenRegisters = (mnemonic: string, zilog: Operation, set: InstructionSet): Operation => ({
  ...zilog,
  parse(scanner) {
    const { position, text } = scanner;
    const [, before] = scanner.match(/((?:[^;,'"]*,)??\s*)(?=(?:[irm]|psw)\s*(?:[,;]|$))/iy) ?? [];
    if (before === undefined) return zilog.parse(scanner, undefined);
    const name = scanner.name();
    scanner.rest();
    const isLoaded = mnemonic === "ld" && !before.includes(",") && /[ir]/i.test(name.text);
    return (assembly) =>
      assembly.scan(text, position, (operands) =>
        !isLoaded && assembly.symbols.exists(name)
          ? zilog.parse(operands, undefined)
          : set.encode(operands, mnemonic, readOperands(operands, mnemonic, unhidden)),
      )?.(assembly);
  },
});

/** `SUB A,x` is taken as `SUB x`, which is what its writer means and not what M80 makes of it. */
function instructions(backend: Backend): Operations {
  const zilog = { ...zilogInstructions(backend) };
  const set = instructionSet(backend.name === "8080" ? "z80" : backend.name);
  for (const mnemonic of "ld add adc sub sbc and or xor cp inc dec bit set res rl rr rlc rrc sla sra srl push pop".split(
    " ",
  ))
    zilog[mnemonic] = withHiddenRegisters(mnemonic, zilog[mnemonic], set);
  const warning = (mnemonic: string): [string, Operation] => [
    mnemonic,
    {
      parse(scanner) {
        if (scanner.match(/(?=a\s*,)/iy)) scanner.before(warnOfAccumulator);
        return zilog[mnemonic].parse(scanner, undefined);
      },
    },
  ];
  return {
    ...zilog,
    ...Object.fromEntries(["sub", "and", "or", "xor", "cp"].map(warning)),
  };
}

const radix: Operation = {
  parse(scanner) {
    const decimal = scanner.match(/\d+(?=\s*(;|$))/y);
    const operand = decimal ? numberFrom(scanner, decimal.index, Number(decimal[0])) : scanner.expression();
    return (assembly) => {
      const base = assembly.constant(operand) ?? 10;
      if (base < 2 || base > 16) assembly.error("a radix must be from 2 to 16", operand);
      else assembly.amend("radix", base, (dialect) => ({ ...dialect, numbers: numbersIn(base) }));
    };
  },
};

/** TITLE also names the module, unless NAME does. */
const title: Operation = {
  parse(scanner) {
    const name = /[\w$.?@]+/.exec(scanner.rest())?.[0];
    return (assembly) => {
      assembly.linkage.name ??= name;
    };
  },
};

const dollarHexadecimal = (name: string) =>
  /^\$[\da-f]{1,4}$/i.test(name) ? Number.parseInt(name.slice(1), 16) : undefined;

/** With Intel's mnemonics, they and the registers are also values. */
const intelValues = ({ names, expressions }: Dialect) => ({
  expressions: { ...expressions, term: (scanner: Scanner) => readOpcode(scanner) ?? term(scanner) },
  names: { ...names, fallback: (name: string) => intelValue(name) ?? dollarHexadecimal(name) },
});

const zilogValues = ({ names, expressions }: Dialect) => ({
  expressions: { ...expressions, term },
  names: { ...names, fallback: dollarHexadecimal },
  instructions,
});

/** Microsoft's MACRO-80, with the few additions of zmac and ZSM that source in its style has come to use. */
export const m80: Z80Dialect = {
  name: "m80",
  lines: {
    comments: [";"],
    fieldComments: "*",
    labels: "column-unless-operation",
    operandEnd: "comment",
    sevenBit: true,
    split: (lines) => blockComments(bareNames(lines)),
    rewrite,
    unknown: bareData,
  },
  names: {
    first: "_.?@$",
    rest: "_.?@$",
    fold: (name) => name.toUpperCase(),
    significant: 16,
    redefinition: "same-value",
    fallback: dollarHexadecimal,
  },
  numbers: numbersIn(10),
  strings: { quotes: `"'`, doubled: `"'`, symbolsAreNumbers: true, packed: 2, packing: "first-high" },
  expressions: {
    operators: [
      { prefix: { high: op.high, low: op.low, "+": op.plus, "-": op.negate } },
      {
        infix: {
          "*": op.multiply,
          "/": op.signed(op.divide),
          mod: remainder,
          shl: op.shiftLeft,
          shr: op.shiftRight,
        },
      },
      { infix: { "+": op.add, "-": op.subtract } },
      { infix: { "<<": op.shiftLeft, ">>": op.shiftRight } },
      {
        infix: {
          "=": op.equal,
          "==": op.equal,
          "!=": op.unequal,
          "<": op.less,
          "<=": op.atMost,
          ">": op.greater,
          ">=": op.atLeast,
        },
      },
      { infix: { eq: op.equal, ne: op.unequal, lt: op.less, le: op.atMost, gt: op.greater, ge: op.atLeast } },
      { prefix: { not: op.complement, "~": op.complement } },
      { infix: { and: op.and, "&": op.and } },
      { infix: { or: op.or, xor: op.xor, "|": op.or, "^": op.xor } },
    ],
    here: "$",
    brackets: "()",
    truth: -1,
    bits: 16,
    overflow: "warning",
    term,
  },
  macros,
  layout: { origin: 0x100, forwardSize: "widest", overlap: "warning", raw: memoryImage },
  directives: {
    ...moduleDirectives,
    common: directives.common,
    ...named("entry global", directives.publicNames),
    ext: directives.externalNames,
    name: directives.moduleName,
    ".request": directives.forNames((name, assembly) => assembly.linkage.libraries.push(name.key)),
    ...named("db defb defm", bytes),
    ...named("dw defw", data(2, { hereAdvances: true })),
    defd: data(4, { item: longNumber }),
    dc: data(1, { ending: "mark-strings", item: markedText }),
    ...named("ds defs", directives.space()),
    org: directives.origin({ labelsOldAddress: true }),
    end: directives.end(),
    equ: directives.assign("constant"),
    ...named("defl aset", directives.assign("variable")),
    set: setDirective,
    ".radix": radix,

    ...named("if ift cond", when(directives.nonZero)),
    ...named("ife iff", when(directives.zero)),
    // Each pass does the work of both of M80's.
    if1: firstPassOnly(),
    if2: when(() => () => true),
    ifdef: when(definedAbove),
    ifndef: firstPassOnly((scanner) => scanner.name()),
    ifb: when(blank),
    ifnb: when(negated(blank)),
    ifidn: when(identical),
    ifdif: when(negated(identical)),
    ifeq: when(equalValues),
    ifne: when(negated(equalValues)),
    else: directives.otherwise,
    ...named("endif endc", directives.endIf),

    ...macroDirectives,
    ...named("include $include maclib", directives.include([".mac", ".lib"])),
    error: directives.message("error"),
    ".8080": { parse: () => useMnemonics("intel", intelValues) },
    ...named(".z80 z80 .z180", { parse: () => useMnemonics("zilog", zilogValues) }),
    title,
    ...named(".printx page subttl $eject $title .list .xlist .cref .xcref", directives.ignored),
    ...named(".lall .sall .xall .sfcond .lfcond .tfcond", directives.ignored),
  },
  instructions,
  z80: {
    registers,
    parenthesesGroup: true,
    addressByParentheses: "first",
    registersAreNumbers: true,
  },
};

/** As M80 itself starts, before any `.Z80`. */
export const m80For8080: Z80Dialect = { ...m80, ...intelValues(m80), instructions: (backend) => backend.instructions };
