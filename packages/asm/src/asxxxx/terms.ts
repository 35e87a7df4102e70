import type { Assembly } from "../pass/assembly.js";
import { Constant, type Expression, termsOf } from "../syntax/expression.js";
import { escapeAt, escapeReader } from "../syntax/literals.js";
import * as op from "../syntax/operators.js";
import type { Scanner } from "../syntax/scanner.js";

const readCEscape = escapeReader({ b: 8, f: 12, n: 10, r: 13, t: 9 }, { numeric: true, unknown: "keep" });

/** A few of C's escapes. Before anything else, even a quote or another backslash, a backslash is only itself. */
export const readEscape: typeof readCEscape = (rest) => (/^[bfnrt0-7]/.test(rest) ? readCEscape(rest) : ["\\", 0]);

/** `'a` or `"ab`, whose closing quote may be left out. Two characters lie in memory in their own order. */
function readCharacters(scanner: Scanner, from: number): Expression {
  const { text } = scanner;
  const mark = text[from];
  const codes: number[] = [];
  let to = from + 1;
  for (; codes.length < (mark === '"' ? 2 : 1); to++) {
    const [meaning, length] =
      text[to] === "\\" && to + 1 < text.length ? escapeAt(text, to, readEscape) : [text[to] ?? " ", 0];
    codes.push(scanner.over(meaning).bytes().charCodeAt(0));
    to += length;
  }
  scanner.position = Math.min(text[to] === mark ? to + 1 : to, text.length);
  const highFirst = scanner.grammar.backend.byteOrder === "big" ? codes : codes.reverse();
  return new Constant(
    highFirst.reduce((value, code) => value * 256 + code),
    from,
    scanner.position,
  );
}

const whole = (term: Expression) =>
  term.kind === "prefix" && (term.operator === op.high || term.operator === op.low) ? term.operand : term;

/**
 * `>name+1` takes the byte first if the name is a constant. If it is an address, the linker takes the byte of the sum,
 * since an object file can say nothing else. Of the distance between two addresses no byte is taken at all.
 */
function readByteOfSum(scanner: Scanner, from: number): Expression {
  const operator = scanner.text[from] === ">" ? op.high : op.low;
  scanner.position = from + 1;
  const sum = scanner.expression();
  const byteOf = (operand: Expression): Expression => ({ kind: "prefix", from, to: operand.to, operator, operand });
  const byteFirst = (part: Expression): Expression =>
    part.kind === "infix" ? { ...part, left: byteFirst(part.left) } : byteOf(part);
  const standsFor = ({ symbols }: Assembly) => {
    const isAddress = (part: Expression) => {
      const [first] = termsOf(part);
      const entry = first.kind === "name" ? symbols.resolve(first) : undefined;
      return entry?.kind === "label" || Boolean(entry?.base);
    };
    if (!isAddress(sum)) return byteFirst(sum);
    const isDistance = sum.kind === "infix" && sum.operator === op.subtract && isAddress(sum.right);
    return isDistance ? { ...sum, right: whole(sum.right) } : byteOf(sum);
  };
  return { kind: "computed", from, to: sum.to, standsFor, compute: (assembly) => assembly.value(standsFor(assembly)) };
}

/** `$1A` is a name. Where no symbol has it, it is taken as Motorola's hexadecimal. */
function readNameOrNumber(scanner: Scanner): Expression {
  const name = scanner.name();
  const { from, to } = name;
  const number = new Constant(Number.parseInt(name.text.slice(1), 16), from, to);
  const standsFor = ({ symbols }: Assembly) => (symbols.exists(name) ? name : number);
  return { kind: "computed", from, to, standsFor, compute: (assembly) => assembly.value(standsFor(assembly)) };
}

export function term(scanner: Scanner): Expression | undefined {
  const from = scanner.next();
  const character = scanner.text[from];
  if (character === "'" || character === '"') return readCharacters(scanner, from);
  if (character === "<" || character === ">")
    return /^.\s*(?:[a-z_.$][\w.$]*|\([a-z_.$][\w.$]*\))\s*[-+]/i.test(scanner.text.slice(from))
      ? readByteOfSum(scanner, from)
      : undefined;
  if (character >= "0" && character <= "9") return scanner.match(/(?=\d+\$)/y) && scanner.name();
  return character === "$" && scanner.match(/(?=\$[\da-f]{1,4}(?![\w.$]))/iy) ? readNameOrNumber(scanner) : undefined;
}

const unsigned = (operator: op.Infix): op.Infix => ({ ...operator, apply: (a, b) => operator.apply(a >>> 0, b >>> 0) });

export const operators: readonly op.OperatorLevel[] = [
  { prefix: { "+": op.plus, "#": op.plus, "-": op.negate, "~": op.complement, "<": op.low, ">": op.high } },
  { infix: { "*": op.multiply, "/": unsigned(op.divide), "%": unsigned(op.modulo) } },
  { infix: { "+": op.add, "-": op.subtract } },
  { infix: { "<<": op.shiftLeft, ">>": unsigned(op.shiftRight) } },
  { infix: { "^": op.xor } },
  { infix: { "&": op.and } },
  { infix: { "|": op.or } },
];
