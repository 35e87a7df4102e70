import { directives, type Expression, type Operation, operators as op, type Scanner, sourceOrder } from "@wyvern8/asm";
import { type M6809Dialect, setDirectPage } from "../rules.js";
import { m6800, withCompounds } from "./compound.js";

const { named, data } = directives;

/** A move forward leaves zeros in the raw binary, and a move back leaves no trace. */
const origin = directives.origin({
  loadAddress(address, { output }) {
    if (address > output.address) output.reserve(address - output.address);
    return undefined;
  },
});

/** The operand is a page, or the address at which one starts. */
const setdp: Operation = {
  parse(scanner) {
    const operand = scanner.expression();
    return (assembly) => {
      const value = assembly.constant(operand) ?? 0;
      setDirectPage(assembly, value < 0x100 ? value : value & 0xff ? -1 : value >> 8);
    };
  },
};

/** A hexadecimal number may have both its marks, as in `$80H`. */
function term(scanner: Scanner): Expression | undefined {
  const from = scanner.next();
  const [, digits] = (scanner.peek() === "$" && scanner.match(/\$([\da-f]{1,4})h\b/iy)) || [];
  return digits ? { kind: "number", ...scanner.spanFrom(from), value: Number.parseInt(digits, 16) } : undefined;
}

const [signs, ...infixLevels] = op.cLevels;

/** C's, on 16 bits with a sign. */
const operatorLevels = op.extend(
  [
    signs,
    ...infixLevels.slice(0, -2).map(({ infix = {} }) => ({
      infix: Object.fromEntries(Object.entries(infix).map(([token, operator]) => [token, op.signed(operator)])),
    })),
  ],
  { infix: { "==": { "=": op.equal } } },
);

/** Lennart Benschop's a09, of the sbc09 project. */
export const a09: M6809Dialect = {
  name: "a09",
  lines: {
    comments: [";"],
    fieldComments: "*!\"#$%&'()+,-/<=>?@[\\]^`{|}~",
    labels: "column",
    operandEnd: "unreadable",
  },
  names: { first: "", rest: "_", fold: (name) => name.slice(0, 16).toUpperCase(), redefinition: "same-value" },
  numbers: { radix: 10, prefixes: { $: 16, "%": 2, "@": 8, "&": 8 }, suffixes: {} },
  strings: { quotes: '"', doubled: "", openCharacters: true, packed: 1, packing: "first-high" },
  expressions: { operators: operatorLevels, here: "*", brackets: "()", truth: 1, bits: 16, overflow: "warning", term },
  macros: { readArguments: directives.argumentList(), substitute: (text) => text },
  layout: {
    origin: 0,
    forwardSize: "widest",
    numbersAreNeverLater: true,
    overlap: "warning",
    raw: (runs) =>
      sourceOrder(
        runs.slice(
          Math.max(
            0,
            runs.findIndex(({ bytes }) => bytes),
          ),
        ),
      ),
  },
  directives: {
    fcb: data(1),
    ...named("fdb fcw", data(2)),
    fcc: directives.delimitedText(),
    rmb: directives.space(),
    org: origin,
    equ: directives.assign("constant"),
    set: directives.assign("variable"),
    setdp,
    if: directives.when(directives.nonZero),
    else: directives.otherwise,
    endif: directives.endIf,
    include: directives.include(),
    end: directives.end(),
    ...named("title public extern", directives.ignored),
  },
  instructions: ({ instructions }) => withCompounds(instructions, m6800),
  m6809: { directPage: 0, keepsZeroOffset: "always", pcIsRelative: true, mixesRegisters: true },
};
