// Gives a value to a register, a flag, memory, a port or a C variable. Each function says in words what it did.
import { DebuggerError } from "../error.js";
import { bytesFor, type CValue } from "../language/c-values.js";
import { evaluate, typedValueOf } from "../language/expression.js";
import { dollarHex, hexAndDecimal } from "../language/numbers.js";
import { type Place, parseBytes, parsePlace } from "../language/place.js";
import { plural } from "../language/words.js";
import type { Program } from "../program/program.js";
import type { Debugger } from "../session/debugger.js";
import { mapped } from "./command.js";
import { hexBytes, variableRow } from "./format.js";

const MOST_BYTES_ECHOED = 16;

export function assign(session: Debugger, target: string, values: string): string {
  const { program } = session;
  const variable = typedValueOf(target, program);
  // An array takes a list of bytes or a string, as any memory does.
  if (variable && variable.type.kind !== "array") return setVariable(session, target, variable, values);
  const place = targetOf(target, program);
  if (place.kind !== "register") {
    return place.kind === "port"
      ? output(session, place.address, values)
      : store(session, place.address, parseBytes(values, place.width, program));
  }
  const { name, bits, read } = place.register;
  session.setRegister(target, evaluate(values, program));
  return `${name} = ${hexAndDecimal(read(program.machine.cpu), bits)}`;
}

/** Complains if the memory did not take the bytes. */
export function store(session: Debugger, address: number, bytes: ArrayLike<number>): string {
  const { program } = session;
  session.writeMemory(address, bytes);
  const refused = program.peekBytes(address, bytes.length).findIndex((byte, index) => byte !== bytes[index]);
  if (refused >= 0) {
    const [place, byte] = [dollarHex(address + refused, 16), dollarHex(program.peek(address + refused))];
    throw new DebuggerError(`${place} reads ${byte} after the write: it is not RAM`);
  }
  const shown = bytes.length > MOST_BYTES_ECHOED ? plural(bytes.length, "byte") : hexBytes(bytes);
  return `${program.describe(address)} now holds ${shown}`;
}

export function output(session: Debugger, port: number, values: string): string {
  const bytes = parseBytes(values, 1, session.program);
  for (const byte of bytes) session.writePort(port, byte);
  return `wrote ${hexBytes(bytes)} to port ${dollarHex(port)}`;
}

/** Anything that is not a register, a flag or in brackets is the address of memory. */
function targetOf(text: string, program: Program): Place {
  const isLabel = !program.model.registers.has(text.toLowerCase()) && program.symbolValue(text) !== undefined;
  const isSymbol = isLabel || typedValueOf(text, program) !== undefined;
  return (
    (isSymbol ? undefined : parsePlace(text, program)) ?? {
      kind: "memory",
      address: mapped(program.bankedAddress(text), program),
      width: program.dataNamed(text)?.width ?? 1,
    }
  );
}

function setVariable(session: Debugger, text: string, variable: CValue, values: string): string {
  const { program } = session;
  const { address, registers } = variable;
  const bytes = bytesFor(variable, /^-?\d+\.\d+$/.test(values) ? Number(values) : evaluate(values, program));
  if (address) store(session, address(), bytes);
  else if (registers) for (const [index, { name }] of registers.entries()) session.setRegister(name, bytes[index]);
  else throw new DebuggerError(`${text} is not in memory or in registers`);
  return variableRow(text, variable, program);
}
