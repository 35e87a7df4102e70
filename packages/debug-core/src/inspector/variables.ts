// The machine and the program as a tree of named values.
import { flagLetters, type Register } from "@wyvern8/machine";
import { type CType, sizeOf } from "../debug-info/c-types.js";
import { DebuggerError } from "../error.js";
import { offsetAddress } from "../language/addresses.js";
import { formatValue, textIn } from "../language/c-format.js";
import { type CValue, elementOf, memberOf, numberOf } from "../language/c-values.js";
import { dollarHex, hexAndDecimal } from "../language/numbers.js";
import { isPrintable } from "../monitor/format.js";
import type { Program } from "../program/program.js";
import type { DataExtent } from "../program/source-map.js";

/** A value as it was when it was asked for. */
export interface Variable {
  readonly name: string;
  /** In words. Where there is no value just now, it is the reason. */
  readonly value: string;
  readonly type?: string | undefined;
  /** What `evaluate`, `assign` and `watchTrigger` know it by. Absent if it can only be looked at. */
  readonly expression?: string | undefined;
  /** The memory that it points at, or else that it is in. */
  readonly address?: number | undefined;
  /** How many parts it has, if they are the elements of an array. */
  readonly length?: number | undefined;
  /** Its parts. Of an array, it gives only those asked for. */
  readonly parts?: ((start?: number, count?: number) => Variable[]) | undefined;
}

const MOST_ELEMENTS_SHOWN = 16;

export const group = (name: string, parts: () => Variable[], value = ""): Variable => ({ name, value, parts });

function elements(length: number, element: (index: number) => Variable): Pick<Variable, "length" | "parts"> {
  const parts = (start = 0, count = length) =>
    Array.from({ length: Math.min(count, length - start) }, (_, index) => element(start + index));
  return { length, parts };
}

/** `$41 (65) 'A'`, or `$8003 (32771) <table+3>`. */
export function numberText(value: number, bits: number | undefined, program: Program): string {
  const isWord = bits === undefined ? value > 0xff && value <= 0xffff : bits === 16;
  const name = isWord && value !== 0 ? program.nameOfData(value) : undefined;
  const character = !isWord && isPrintable(value) ? ` '${String.fromCharCode(value)}'` : "";
  return `${hexAndDecimal(value, bits)}${name ? ` <${name}>` : character}`;
}

export function registerVariable({ name, bits, read }: Register, program: Program): Variable {
  const { architecture, registers } = program.model;
  const value = read(program.machine.cpu);
  const halves = architecture.registers.find((each) => each.name === name)?.pair;
  const isStatus = name === architecture.status;
  return {
    name: name.toUpperCase(),
    // A C variable may have its name in lower case.
    expression: name.toUpperCase(),
    value: isStatus ? `${dollarHex(value)} ${flagLetters(architecture, value)}` : numberText(value, bits, program),
    address: bits === 16 ? value : undefined,
    parts: halves && (() => halves.map((half) => registerVariable(registers.get(half) as Register, program))),
  };
}

/** What a label of data or of reserved space holds. */
export function dataVariable(name: string, { address, size, width }: DataExtent, program: Program): Variable {
  const type = width === 1 ? "byte" : "word";
  const label = /^[\p{L}_.?@][\p{L}\w.$?@]*$/u.test(name) && program.dataNamed(name) ? name : program.hex(address, "$");
  const read = (index: number) =>
    width === 1 ? program.peek(offsetAddress(address, index)) : program.peekWord(offsetAddress(address, 2 * index));
  const element = (index: number): Variable => ({
    name: `[${index}]`,
    type,
    value: numberText(read(index), 8 * width, program),
    // Square brackets reach only what the CPU sees.
    expression: program.isMapped(address) ? `${width === 1 ? "" : type}[${label}+${index * width}]` : undefined,
    address: offsetAddress(address, index * width),
  });
  const length = Math.floor(size / width);
  if (length === 1) return { ...element(0), name, ...(label === name && { expression: name }) };

  const shown = Array.from({ length: Math.min(length, MOST_ELEMENTS_SHOWN) }, (_, index) => read(index));
  const list = [...shown.map((value) => dollarHex(value, 8 * width)), ...(length > shown.length ? ["..."] : [])];
  const value = (width === 1 && textIn(program.peekBytes(address, size))) || list.join(",");
  return { name, value, type: `${type}[${length}]`, expression: label, address, ...elements(length, element) };
}

export function typedVariable(name: string, expression: string, value: CValue, program: Program): Variable {
  const known = { name, type: typeName(value.type) };
  try {
    const where = value.registers ? ` (in register ${value.where})` : "";
    const address = value.type.kind === "pointer" ? numberOf(value) : value.address?.();
    const text = formatValue(value, program) + where;
    return { ...known, expression, value: text, address, ...partsOf(expression, value, program) };
  } catch (error) {
    if (error instanceof DebuggerError) return { ...known, value: error.message };
    throw error;
  }
}

function partsOf(whole: string, value: CValue, program: Program): Pick<Variable, "length" | "parts"> {
  const { type } = value;
  const operand = /^\w(?:[\w:.[\]]|->)*$/.test(whole) ? whole : `(${whole})`;
  const element = (name: string, expression: string, index: number) =>
    typedVariable(
      name,
      expression,
      elementOf(value, () => index, program),
      program,
    );
  if (type.kind === "array") return elements(type.length, (at) => element(`[${at}]`, `${operand}[${at}]`, at));
  const target = type.kind === "pointer" && numberOf(value) !== 0 ? type.target : undefined;
  const structure = target ?? type;
  if (structure.kind === "structure") {
    const member = ({ name }: { name: string }) =>
      typedVariable(name, `${operand}${target ? "->" : "."}${name}`, memberOf(value, name, program), program);
    return { parts: () => structure.members.filter(({ name }) => name).map(member) };
  }
  const isData = target && target.kind !== "void" && target.kind !== "function";
  return isData ? { parts: () => [element(`*${operand}`, `*${operand}`, 0)] } : {};
}

const INTEGER_NAMES: Readonly<Record<number, string>> = { 1: "char", 2: "int", 4: "long", 8: "long long" };

function typeName(type: CType): string {
  switch (type.kind) {
    case "integer":
      return `${type.signed ? "" : "unsigned "}${INTEGER_NAMES[sizeOf(type)] ?? "int"}`;
    case "pointer":
      return `${typeName(type.target)} *`;
    case "array":
      return typeName(type.element).replace(/(?=\[)|$/, `[${type.length}]`);
    case "structure":
      return `struct ${type.tag}`;
    default:
      return type.kind;
  }
}
