import { limits } from "../limits.js";
import { applyInfix } from "../pass/evaluate.js";
import { Constant, type Expression, type Span } from "./expression.js";
import { digit, letter, namePart, space } from "./grammar.js";
import { readNumber, readText } from "./literals.js";
import type { Infix } from "./operators.js";
import type { Scanner } from "./scanner.js";
import { SyntaxFault } from "./syntax-fault.js";

export function parseExpression(scanner: Scanner): Expression {
  if (scanner.depth === 0) scanner.operators = 0;
  const condition = parseLevel(scanner, 0);
  if (!scanner.dialect.expressions.conditional || !scanner.accept("?")) return condition;
  descend(scanner);
  const then = parseExpression(scanner);
  scanner.expect(":");
  const otherwise = parseExpression(scanner);
  scanner.depth--;
  return {
    kind: "computed",
    from: condition.from,
    to: otherwise.to,
    compute(assembly) {
      const value = assembly.constant(condition);
      return value === undefined ? undefined : assembly.constant(value ? then : otherwise);
    },
  };
}

function descend(scanner: Scanner): void {
  if (++scanner.depth > limits.bracketDepth) {
    scanner.fail(`brackets are nested deeper than the limit of ${limits.bracketDepth}`, scanner.nextSpan());
  }
}

/** Parses operators that bind tighter than `floor`. */
function parseLevel(scanner: Scanner, floor: number): Expression {
  let left = parseOperand(scanner);
  while (scanner.position < scanner.text.length) {
    const next = scanner.next();
    const token = scanner.tokenAt(next, scanner.grammar.infixes);
    if (token === undefined || token.level <= floor || scanner.atEnd(next)) return left;
    if (next > scanner.position && scanner.depth === 0 && startsComment(scanner, next, token.text.length)) return left;
    scanner.position = next + token.text.length;
    const ambiguous = floor > 0 ? scanner.dialect.expressions.precedenceWarning : undefined;
    if (ambiguous?.operators.includes(token.text))
      scanner.warn(ambiguous.message, scanner.spanFrom(next), "parentheses suit both");
    const right = parseLevel(scanner, token.meaning.rightToLeft ? token.level - 1 : token.level);
    left = combine(scanner, token.meaning, left, right);
  }
  return left;
}

function combine(scanner: Scanner, operator: Infix, left: Expression, right: Expression): Expression {
  const { from } = left;
  const { to } = right;
  const rules = scanner.dialect.expressions;
  if (left.kind === "number" && right.kind === "number" && !operator.compares) {
    const value = applyInfix(operator, left.value, right.value, rules);
    if (value !== undefined) return new Constant(value, from, to);
  }
  if (++scanner.operators > limits.operators) {
    scanner.fail(`this expression has more than the limit of ${limits.operators} operators`, right);
  }
  return { kind: "infix", from, to, operator, left, right };
}

/**
 * Where comments need no mark, decides whether the operator at `at`, which follows a space, begins one. `TABLE + 1` is
 * arithmetic; `#5   * count` and `#5 - the count` are not.
 */
function startsComment(scanner: Scanner, at: number, length: number): boolean {
  if (scanner.dialect.lines.operandEnd !== "prose") return false;
  const { text, position } = scanner;
  const isWide = (from: number, to: number) => /\t|..+/.test(text.slice(from, to));
  const setApart = isWide(position, at);
  const operand = scanner.endOf(at + length, space);
  const numeric = !scanner.is(operand, letter);

  const end = endOfOperand(scanner, operand);
  if (end === undefined) return true;
  const after = scanner.endOf(end, space);
  const continues = scanner.atEnd(end) || ",]".includes(text[after]) || scanner.tokenAt(after, scanner.grammar.infixes);
  const closed = Boolean(continues) || isWide(end, after);
  const comment = setApart ? text[at] === "*" || !continues : !closed && !numeric;
  if (numeric && (comment || !closed)) {
    const hint = "put a semicolon before a comment, and no space before an operator";
    scanner.warn(`this is taken as ${comment ? "a comment" : "part of the operand"}`, { from: at, to: end }, hint);
  }
  return comment;
}

/** Where an operand that starts at `from` would end, if there is one. */
function endOfOperand(scanner: Scanner, from: number): number | undefined {
  const { position, depth } = scanner;
  try {
    scanner.position = from;
    const operand = parseOperand(scanner);
    return operand.kind === "here" ? undefined : scanner.position;
  } catch (fault) {
    if (fault instanceof SyntaxFault) return undefined;
    throw fault;
  } finally {
    scanner.position = position;
    scanner.depth = depth;
  }
}

/** A word such as LOW is an operator only when an operand follows it. */
function hasOperand(scanner: Scanner, from: number, end: number): boolean {
  if (!scanner.is(from, letter)) return true;
  if (scanner.atEnd(end)) return false;
  const next = scanner.text[scanner.endOf(end, space)];
  return !",)]*/".includes(next) && !(scanner.dialect.expressions.wordsBeforeSignsAreNames && "+-".includes(next));
}

function parseOperand(scanner: Scanner): Expression {
  const { term, here, brackets } = scanner.dialect.expressions;
  const special = term?.(scanner);
  if (special) return special;

  const from = scanner.next();
  const prefix = scanner.tokenAt(from, scanner.grammar.prefixes);
  if (prefix && hasOperand(scanner, from, from + prefix.text.length)) {
    scanner.position = from + prefix.text.length;
    descend(scanner);
    const operand = parseLevel(scanner, prefix.level);
    scanner.depth--;
    return { kind: "prefix", from, to: operand.to, operator: prefix.meaning, operand };
  }
  if (scanner.is(from, letter)) return scanner.nameAt(from);

  const literal = readTemporaryLabel(scanner, from) ?? readNumber(scanner, from) ?? readText(scanner, from);
  if (literal) return literal;

  const character = scanner.peek() || "\n";
  const bracket = brackets.indexOf(character);
  if (bracket % 2 === 0) {
    scanner.position = from + 1;
    descend(scanner);
    const inner = parseExpression(scanner);
    scanner.depth--;
    scanner.expect(brackets[bracket + 1]);
    return { ...inner, from, to: scanner.position };
  }
  if (here.includes(character) && scanner.endOfName(from) <= from + 1) {
    scanner.position = from + 1;
    return { kind: "here", from, to: from + 1 };
  }
  return scanner.optionalName() ?? scanner.expected("a value");
}

/** Reads `1f` or `1b`. Where `1b` could also be binary, it is the label if there has been one of that number. */
function readTemporaryLabel(scanner: Scanner, from: number): Expression | undefined {
  if (!scanner.dialect.names.temporaryLabels) return undefined;
  const end = scanner.endOf(from, digit);
  const direction = scanner.codeAt(end) | 0x20;
  if (end === from || (direction !== 98 && direction !== 102) || scanner.is(end + 1, namePart)) return undefined;
  const digits = scanner.text.slice(from, end);
  const canBeBinary = direction === 98 && scanner.dialect.numbers.suffixes.b && /^[01]+$/.test(digits);
  if (canBeBinary && digits.length > 1) return undefined;
  scanner.position = end + 1;
  return temporaryLabel(digits, direction === 102, scanner.spanFrom(from), canBeBinary ? Number(digits) : undefined);
}

/** The nearest label of a number. `otherwise` is the value if no such label has been defined so far. */
export function temporaryLabel(digits: string, forward: boolean, span: Span, otherwise?: number): Expression {
  return {
    kind: "computed",
    ...span,
    standsFor: ({ symbols }) => symbols.temporary(digits, forward ? 1 : 0, span),
    compute(assembly) {
      const name = assembly.symbols.temporary(digits, forward ? 1 : 0, span);
      if (name) return assembly.value(name);
      if (otherwise === undefined) assembly.symbols.reportNoTemporary(digits, "before", span);
      return otherwise;
    },
  };
}
