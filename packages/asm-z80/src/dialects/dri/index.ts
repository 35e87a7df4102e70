import { type Assembly, directives, memoryImage, operators as op, type Scanner } from "@wyvern8/asm";
import { intelValue } from "../../intel.js";
import type { Z80Dialect } from "../../operands.js";
import { moduleDirectives, nul } from "../common.js";
import { rewrite, split } from "./lines.js";
import { macroDirectives, macros } from "./macros.js";

const { named, data } = directives;

/** Only bit 0 counts. */
const odd: directives.ConditionReader = (scanner) => {
  const condition = scanner.expression();
  return (assembly) => {
    const value = assembly.constant(condition) ?? 0;
    if (value !== 0 && value % 2 === 0)
      assembly.warning(`only bit 0 of a condition counts, so ${value} is false`, condition, "compare it, with NE 0");
    return value % 2 === 1;
  };
};

/** A control for the listing, such as `$-MACRO`. */
const control = (scanner: Scanner) =>
  /^(?:\$|\s+\$[-+*])/.test(scanner.text) && scanner.rest() ? () => {} : undefined;

const PAGE = 0x100;

/** MAC's switch +R raises each origin by a page, so that comparing two HEX files shows the addresses in the code. */
function pragma(assembly: Assembly, text: string): boolean {
  if (text.toUpperCase() !== "+R") return false;
  const org = directives.origin({ offset: PAGE });
  assembly.amend("raised", true, (dialect) => ({ ...dialect, directives: { ...dialect.directives, org } }));
  assembly.output.moveTo(PAGE, PAGE);
  return true;
}

/** Digital Research's ASM, MAC and RMAC, which came with CP/M. */
export const dri: Z80Dialect = {
  name: "dri",
  lines: {
    comments: [";"],
    fieldComments: "*",
    labels: "unless-operation",
    operandEnd: "comment",
    lineNumbers: true,
    sevenBit: true,
    split,
    rewrite,
    special: control,
  },
  names: {
    first: "?@_.",
    rest: "?@_.$",
    fold: (name) => name.toUpperCase().replaceAll("$", ""),
    redefinition: "same-value",
    fallback: intelValue,
  },
  numbers: { radix: 10, prefixes: {}, suffixes: { h: 16, b: 2, q: 8, o: 8, d: 10 }, separators: "$" },
  strings: { quotes: "'", doubled: "'", symbolsAreNumbers: true, packed: 2, packing: "first-low" },
  expressions: {
    operators: [
      { infix: { "*": op.multiply, "/": op.divide, mod: op.modulo, shl: op.shiftLeft, shr: op.shiftRight } },
      { prefix: { "+": op.plus, "-": op.negate }, infix: { "+": op.add, "-": op.subtract } },
      {
        infix: {
          ...{ eq: op.equal, ne: op.unequal, lt: op.less, le: op.atMost, gt: op.greater, ge: op.atLeast },
          ...{ "=": op.equal, "<>": op.unequal, "<": op.less, "<=": op.atMost, ">": op.greater, ">=": op.atLeast },
        },
      },
      { prefix: { not: op.complement } },
      { infix: { and: op.and } },
      { infix: { or: op.or, xor: op.xor } },
      { prefix: { high: op.high, low: op.low } },
    ],
    here: "$",
    brackets: "()",
    truth: -1,
    bits: 16,
    overflow: "warning",
    term: nul,
  },
  macros,
  layout: { origin: 0, forwardSize: "widest", overlap: "warning", raw: memoryImage },
  directives: {
    aseg: moduleDirectives.aseg,
    cseg: moduleDirectives.cseg,
    dseg: moduleDirectives.dseg,
    common: directives.common,
    public: directives.publicNames,
    extrn: directives.externalNames,
    name: directives.moduleName,
    db: data(1, { hereAdvances: true }),
    dw: data(2, { hereAdvances: true }),
    ds: directives.space(),
    org: directives.origin(),
    end: directives.end(),
    equ: directives.assign("constant"),
    set: directives.assign("variable"),
    if: directives.when(odd),
    else: directives.otherwise,
    endif: directives.endIf,
    ...macroDirectives,
    maclib: directives.include([".lib"]),
    ...named("title page", directives.ignored),
  },
  pragma,
  z80: { registers: new Map(), registersAreNumbers: true },
};
