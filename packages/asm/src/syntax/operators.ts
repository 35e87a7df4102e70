import type { LinkExpression } from "../object-module.js";

type LinkOperator<Kind> = Extract<LinkExpression, { kind: Kind; operator: string }>["operator"];

export interface Prefix {
  apply(operand: number): number;
  /** It gives 0 or 1, and the dialect's value for truth takes the place of 1. */
  readonly logical?: boolean;
  /** Its name to a linker, if one can do it. */
  readonly link?: LinkOperator<"prefix">;
}

export interface Infix {
  /** A result that is not finite is reported. */
  apply(left: number, right: number): number;
  readonly logical?: boolean;
  readonly link?: LinkOperator<"infix">;
  /** Its result is exact however large, so may be more than 53 bits long. */
  readonly isExact?: boolean;
  /** It also orders two strings, or two addresses in one section. */
  readonly compares?: boolean;
  /** In a row of them, the last is worked first. */
  readonly rightToLeft?: boolean;
  /** The right side is ignored when the left has this truth. */
  readonly decidedBy?: boolean;
  /** With a known 0 on either side it is a known 0, even if the other side looks ahead. */
  readonly vanishes?: boolean;
}

/** Operators of one precedence, by their tokens in lower case. */
export interface OperatorLevel {
  readonly prefix?: Readonly<Record<string, Prefix>>;
  readonly infix?: Readonly<Record<string, Infix>>;
}

/** JavaScript's bit operators keep only 32 bits. */
function bitwise(
  link: Infix["link"],
  narrow: (a: number, b: number) => number,
  wide: (a: bigint, b: bigint) => bigint,
): Infix {
  return {
    link,
    apply: (a, b) =>
      (a | 0) === a && (b | 0) === b ? narrow(a, b) : Number(wide(BigInt(Math.trunc(a)), BigInt(Math.trunc(b)))),
  };
}

const comparison = (link: Infix["link"], test: (a: number, b: number) => boolean): Infix => ({
  apply: (a, b) => Number(test(a, b)),
  logical: true,
  compares: true,
  link,
});

const shift = (value: number, places: number) => Math.floor(Math.trunc(value) * 2 ** Math.min(Math.trunc(places), 64));

export const plus: Prefix = { apply: (a) => a };
export const negate: Prefix = { apply: (a) => 0 - a, link: "negate" };
export const complement: Prefix = { apply: (a) => -1 - Math.trunc(a), link: "not" };
export const not: Prefix = { apply: (a) => Number(a === 0), logical: true };
export const high: Prefix = { apply: (a) => (a >> 8) & 0xff, link: "high" };
export const low: Prefix = { apply: (a) => a & 0xff, link: "low" };

export const add: Infix = { apply: (a, b) => a + b, link: "add" };
export const subtract: Infix = { apply: (a, b) => a - b, link: "subtract" };
export const multiply: Infix = { apply: (a, b) => a * b + 0, link: "multiply" };
export const divide: Infix = { apply: (a, b) => Math.trunc(a / b) + 0, link: "divide" };
export const modulo: Infix = { apply: (a, b) => (Math.trunc(a) % Math.trunc(b)) + 0, link: "modulo" };
export const shiftLeft: Infix = { apply: shift, link: "shiftLeft" };
export const shiftRight: Infix = { apply: (a, b) => shift(a, -b), link: "shiftRight" };
export const and = bitwise(
  "and",
  (a, b) => a & b,
  (a, b) => a & b,
);
export const or = bitwise(
  "or",
  (a, b) => a | b,
  (a, b) => a | b,
);
export const xor = bitwise(
  "xor",
  (a, b) => a ^ b,
  (a, b) => a ^ b,
);
export const equal = comparison("equal", (a, b) => a === b);
export const unequal = comparison("unequal", (a, b) => a !== b);
export const less = comparison("less", (a, b) => a < b);
export const atMost = comparison("atMost", (a, b) => a <= b);
export const greater = comparison("greater", (a, b) => a > b);
export const atLeast = comparison("atLeast", (a, b) => a >= b);
export const both: Infix = {
  apply: (a, b) => Number(a !== 0 && b !== 0),
  logical: true,
  decidedBy: false,
  link: "both",
};
export const either: Infix = {
  apply: (a, b) => Number(a !== 0 || b !== 0),
  logical: true,
  decidedBy: true,
  link: "either",
};

/** Raises to a power, modulo 65536. */
export const power: Infix = {
  apply(base, exponent) {
    let result = 1;
    for (let bit = 0x8000; bit > 0; bit >>= 1) {
      result = Math.imul(Math.imul(result, result), exponent & bit ? base : 1) & 0xffff;
    }
    return result;
  },
};

/** The same operator over 16-bit operands read as signed. */
export function signed(operator: Infix): Infix {
  return { ...operator, apply: (a, b) => operator.apply((a << 16) >> 16, (b << 16) >> 16) };
}

/** C's operators and precedence. */
export const cLevels: readonly OperatorLevel[] = [
  { prefix: { "+": plus, "-": negate, "~": complement, "!": not } },
  { infix: { "*": multiply, "/": divide, "%": modulo } },
  { infix: { "+": add, "-": subtract } },
  { infix: { "<<": shiftLeft, ">>": shiftRight } },
  { infix: { "<": less, "<=": atMost, ">": greater, ">=": atLeast } },
  { infix: { "==": equal, "!=": unequal } },
  { infix: { "&": and } },
  { infix: { "^": xor } },
  { infix: { "|": or } },
  { infix: { "&&": both } },
  { infix: { "||": either } },
];

/** `levels` with more operators, each at the level of the existing token that it is listed under. */
export function extend(
  levels: readonly OperatorLevel[],
  more: { prefix?: Record<string, OperatorLevel["prefix"]>; infix?: Record<string, OperatorLevel["infix"]> },
): OperatorLevel[] {
  const widen = <T>(own: Readonly<Record<string, T>> = {}, added: Record<string, typeof own | undefined> = {}) =>
    Object.keys(own).reduce((all, token) => Object.assign(all, added[token]), { ...own });
  return levels.map((level) => ({ prefix: widen(level.prefix, more.prefix), infix: widen(level.infix, more.infix) }));
}
