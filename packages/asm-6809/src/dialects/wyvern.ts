import { directives, type Expression, operators, type Scanner, standardDialect as standard } from "@wyvern8/asm";
import type { M6809Dialect } from "../rules.js";
import { motorolaOperators, setdp } from "./common.js";

/** `#<value` is the low byte of a value, and `#>value` its high byte. */
function immediateByte(scanner: Scanner): Expression | undefined {
  const from = scanner.position;
  if (scanner.text[from - 1] !== "#" || !scanner.match(/[<>]/y)) return undefined;
  const operator = scanner.text[scanner.position - 1] === "<" ? operators.low : operators.high;
  const operand = scanner.expression();
  return { kind: "prefix", from, to: operand.to, operator, operand };
}

/** No value starts with a slash, so `/text/` is a string anywhere. */
const term = (scanner: Scanner) =>
  scanner.peek() === "/" ? directives.readDelimited(scanner) : immediateByte(scanner);

export const wyvern: M6809Dialect = {
  ...standard,
  lines: { ...standard.lines, operandEnd: "prose" },
  names: { ...standard.names, registers: new Set(["a", "b", "d"]) },
  numbers: { ...standard.numbers, prefixes: { ...standard.numbers.prefixes, "&": 10 } },
  strings: { ...standard.strings, openCharacters: true },
  expressions: {
    ...standard.expressions,
    term,
    operators: operators.extend(standard.expressions.operators, { infix: { "*": motorolaOperators } }),
  },
  macros: { ...standard.macros, readArguments: directives.argumentList() },
  directives: { ...standard.directives, setdp },
  instructions: ({ instructions }) => ({ ...instructions, cpx: instructions.cmpx }),
  m6809: { directPage: 0 },
};
