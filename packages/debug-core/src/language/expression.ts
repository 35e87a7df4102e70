import type { Machine } from "@wyvern8/machine";
import { sizeOf } from "../debug-info/c-types.js";
import { DebuggerError } from "../error.js";
import { findRegister } from "../program/cpu-model.js";
import type { Program } from "../program/program.js";
import { CAST, cast, typeNamed } from "./c-casts.js";
import { formatValue } from "./c-format.js";
import { addressOf, type CValue, elementOf, memberOf, numberOf, offsetPointer, targetOf } from "./c-values.js";
import { hexAndDecimal, parseNumber } from "./numbers.js";
import { unquote } from "./words.js";

/** Gives the value that an expression has now. It disturbs no device. */
export interface Expression {
  (): number;
  /** Present if it has a C type. */
  readonly typed?: CValue;
}

export interface ExpressionContext {
  /** What a watchpoint's condition knows as `$value`. */
  readonly accessedValue?: Expression | undefined;
  /** The place in the code whose C variables it sees, if that is not the present one. */
  readonly address?: number | undefined;
}

const withType = (typed: CValue): Expression => Object.assign(() => numberOf(typed), { typed });

/** A pointer moves by whole elements, as in C. */
function sum(sign: 1 | -1, left: Expression, right: Expression): Expression {
  const [first, second] = [left, right].map(({ typed }) => typed && targetOf(typed));
  if (first && second && sign < 0) return () => Math.trunc((left() - right()) / divisor(sizeOf(first)));
  if (first && left.typed) return withType(offsetPointer(left.typed, () => sign * right()));
  return second && sign > 0 ? sum(sign, right, left) : () => left() + sign * right();
}

type Operator = readonly [precedence: number, apply: (left: Expression, right: Expression) => Expression];

const arithmetic = (precedence: number, apply: (left: number, right: number) => number | boolean): Operator => [
  precedence,
  (left, right) => () => Number(apply(left(), right())),
];

function divisor(value: number): number {
  if (value === 0) throw new DebuggerError("division by zero");
  return value;
}

/** As in C, but that comparisons bind less tightly than the bit operators: `f&1 == 0` means what it seems to. */
const BINARY = new Map<string, Operator>([
  ["||", [1, (left, right) => () => Number(left() !== 0 || right() !== 0)]],
  ["&&", [2, (left, right) => () => Number(left() !== 0 && right() !== 0)]],
  ["==", arithmetic(3, (a, b) => a === b)],
  ["!=", arithmetic(3, (a, b) => a !== b)],
  ["<", arithmetic(4, (a, b) => a < b)],
  ["<=", arithmetic(4, (a, b) => a <= b)],
  [">", arithmetic(4, (a, b) => a > b)],
  [">=", arithmetic(4, (a, b) => a >= b)],
  ["|", arithmetic(5, (a, b) => a | b)],
  ["^", arithmetic(6, (a, b) => a ^ b)],
  ["&", arithmetic(7, (a, b) => a & b)],
  ["<<", arithmetic(8, (a, b) => a << b)],
  [">>", arithmetic(8, (a, b) => a >> b)],
  ["+", [9, (left, right) => sum(1, left, right)]],
  ["-", [9, (left, right) => sum(-1, left, right)]],
  ["*", arithmetic(10, (a, b) => a * b)],
  ["/", arithmetic(10, (a, b) => Math.trunc(a / divisor(b)))],
  ["%", arithmetic(10, (a, b) => a % divisor(b))],
]);
const SYNONYMS = new Map(Object.entries({ "=": "==", "<>": "!=", and: "&&", or: "||" }));

const OPERATOR = /\s*(\|\||&&|[=!<>]=|<>|<<|>>|[-+*/%&|^<>=]|(?:and|or)\b)/iy;
const PREFIX = /\s*([-+~!*(#]|&(?!h?[\da-f]+\b)|(?:byte|word|port|b|w)?\[)/iy;
const ATOM = /\s*('(?:[^'\\]|\\x..|\\.)'|'[^'](?![\w'])|"(?:[^"\\]|\\x..|\\.)"|[%&]?[\p{L}\w.$?@]+'?)/uy;
/** `total`, `&total`, or a static or local from elsewhere: `file.c::total`, `function::total`. */
const VARIABLE = /\s*(&\s*)?(?:'?([\w.]+)'?::)?([a-z_]\w*)(?![\w'$?@])/iy;
/** Also bounds the depth of the parser's recursion, and of the expression's. */
const MOST_OPERANDS = 256;

export function compile(text: string, program: Program, context: ExpressionContext = {}): Expression {
  return new Parser(text, program, context).parse();
}

/** Text in which each `{expression}` stands for its value. */
export function compileTemplate(text: string, program: Program, context?: ExpressionContext): () => string {
  const parts = text.split(/\{([^{}]*)\}/).map((part, index) => {
    if (index % 2 === 0) return () => part;
    const expression = compile(part, program, context);
    const { typed } = expression;
    return () => tryEvaluating(() => (typed ? formatValue(typed, program) : hexAndDecimal(expression()))) ?? "?";
  });
  return () => parts.map((part) => part()).join("");
}

/** Undefined where the expression has no value just now, as after a division by zero. */
export function tryEvaluating<Value>(expression: () => Value): Value | undefined {
  try {
    return expression();
  } catch (error) {
    if (error instanceof DebuggerError) return undefined;
    throw error;
  }
}

export function evaluate(text: string, program: Program): number {
  return compile(text, program)();
}

/** What `text` is in C, if it is an expression with a type. */
export function typedValueOf(text: string, program: Program): CValue | undefined {
  return tryEvaluating(() => compile(text, program).typed);
}

export function portsOf(machine: Machine): NonNullable<Machine["ports"]> {
  if (!machine.ports) throw new DebuggerError(`the ${machine.cpuName} has no ports: its devices are in memory`);
  return machine.ports;
}

class Parser {
  #position = 0;
  #operands = 0;

  constructor(
    readonly text: string,
    readonly program: Program,
    readonly context: ExpressionContext,
  ) {}

  parse(): Expression {
    const expression = this.#binary(1);
    const rest = this.text.slice(this.#position).trim();
    if (rest) throw new DebuggerError(`unexpected "${rest}" in "${this.text.trim()}"`);
    return expression;
  }

  #take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#position;
    const match = pattern.exec(this.text);
    if (match) this.#position = pattern.lastIndex;
    return match?.[1];
  }

  #binary(lowest: number): Expression {
    let left = this.#operand();
    for (;;) {
      const start = this.#position;
      const spelling = this.#take(OPERATOR)?.toLowerCase() ?? "";
      const operator = BINARY.get(SYNONYMS.get(spelling) ?? spelling);
      if (!operator || operator[0] < lowest) {
        this.#position = start;
        return left;
      }
      left = operator[1](left, this.#binary(operator[0] + 1));
    }
  }

  #operand(): Expression {
    if (++this.#operands > MOST_OPERANDS)
      throw new DebuggerError(`an expression may have ${MOST_OPERANDS} terms at most`);
    const variable = this.#variable();
    if (variable) return variable;
    const { program } = this;
    const typeName = program.functions.length > 0 ? this.#take(CAST) : undefined;
    const type = typeName && typeNamed(typeName, (tag) => program.scope.structure(tag));
    if (type) return withType(cast(type, this.#operand()));
    const prefix = this.#take(PREFIX)?.toLowerCase();
    if (prefix === undefined) return this.#atom();
    if (prefix === "(") return this.#selected(this.#enclosed(")"));
    const { machine } = program;
    const inner = prefix.endsWith("[") ? this.#enclosed("]") : this.#operand();
    if (inner.typed && prefix === "*") return withType(elementOf(inner.typed, () => 0, program));
    if (inner.typed && prefix === "&") return withType(addressOf(inner.typed));
    switch (prefix) {
      case "-":
        return () => 0 - inner();
      case "~":
        return () => ~inner();
      case "!":
        return () => Number(inner() === 0);
      case "+":
      case "#":
      case "&":
        return inner;
      case "w[":
      case "word[":
        return () => program.peekWord(inner() & 0xffff);
      case "port[": {
        const ports = portsOf(machine);
        return () => ports.peek(inner() & 0xffff);
      }
      default:
        return () => machine.peek(inner() & 0xffff);
    }
  }

  /** A C variable comes ahead of everything else of its name, since so many are called `i`, `c` or `b`. */
  #variable(): Expression | undefined {
    VARIABLE.lastIndex = this.#position;
    const [whole = "", ampersand, qualifier, name] = VARIABLE.exec(this.text) ?? [];
    const value = name ? this.program.scope.find(name, this.context.address, qualifier) : undefined;
    if (qualifier && !value) throw new DebuggerError(`${qualifier} has no variable "${name}"`);
    if (!value) return undefined;
    this.#position += whole.length;
    const selected = this.#selected(withType(value));
    return ampersand && selected.typed ? withType(addressOf(selected.typed)) : selected;
  }

  /** Takes any `.member`, `->member` and `[index]` that follow a value with a type. */
  #selected(operand: Expression): Expression {
    let value = operand.typed;
    while (value && ++this.#operands <= MOST_OPERANDS) {
      const member = this.#take(/\s*(?:\.|->)\s*([a-z_]\w*)/iy);
      if (member) value = memberOf(value, member, this.program);
      else if (this.#take(/\s*(\[)/y)) value = elementOf(value, this.#enclosed("]"), this.program);
      else return withType(value);
    }
    return operand;
  }

  #enclosed(closer: string): Expression {
    const inner = this.#binary(1);
    if (this.#take(/\s*([)\]])/y) !== closer) throw new DebuggerError(`"${this.text.trim()}" lacks a ${closer}`);
    return inner;
  }

  #atom(): Expression {
    const word = this.#take(ATOM);
    if (word === undefined) {
      const rest = this.text.slice(this.#position).trim();
      if (this.text.trim() === "") throw new DebuggerError("a value is missing");
      throw new DebuggerError(
        rest ? `expected a value at "${rest}"` : `a value is missing after "${this.text.trim()}"`,
      );
    }
    const character = /^'.$/.test(word) ? word[1] : unquote(word);
    const constant = character?.charCodeAt(0) ?? (/^[\d$%&]/.test(word) ? parseNumber(word) : undefined);
    return constant === undefined ? this.#name(word) : () => constant;
  }

  /** Registers come first, then the program's symbols, then the many names of flags. */
  #name(word: string): Expression {
    const { program } = this;
    const { machine, model, symbols } = program;
    const { cpu } = machine;
    const key = word.toLowerCase();
    if (key === "$value") {
      if (this.context.accessedValue) return this.context.accessedValue;
      throw new DebuggerError("$value is known only in a watchpoint's condition");
    }
    const register = findRegister(word === "$" ? "pc" : word, model);
    const value = model.registers.has(key) ? undefined : program.symbolValue(word);
    if (value !== undefined) return () => value;
    if (register) return () => register.read(cpu);
    if (key === "cycles" || key === "$cycles") return () => program.cycles;
    const owner = program.scope.ownerOf(word);
    if (owner) throw new DebuggerError(`${word} is not in scope here; a local of that name is ${owner}::${word}`);
    const bareHex = parseNumber(word);
    if (bareHex !== undefined) return () => bareHex;
    const isHexDigits = /^[\da-f]+$/i.test(word);
    if (/^\d/.test(word))
      throw new DebuggerError(`"${word}" is not a number${isHexDigits ? `; for hex write $${word}` : ""}`);
    const hint = symbols.suggest(word) ?? (isHexDigits ? `$${word}` : undefined);
    throw new DebuggerError(`there is no symbol or register "${word}"${hint ? `; did you mean ${hint}?` : ""}`);
  }
}
