import { type CType, pointerTo, type Structure, sizeOf } from "../debug-info/c-types.js";
import { DebuggerError } from "../error.js";
import type { CValue } from "./c-values.js";

/** A type's name in round brackets. Typedefs are not in a debug file, so only those of stdint.h are known. */
export const CAST =
  /\s*\(\s*((?:(?:const|volatile|(?:un)?signed|char|short|int|long|float|void|bool|u?int(?:8|16|32|64)_t|(?:struct|union)\s+\w+)\b\s*)+(?:\*\s*)*)\)/y;

export function typeNamed(text: string, structureOf: (tag: string) => Structure | undefined): CType {
  return [...text.matchAll(/\*/g)].reduce<CType>(pointerTo, baseType(text, structureOf));
}

function baseType(text: string, structureOf: (tag: string) => Structure | undefined): CType {
  const [, tag] = /(?:struct|union)\s+(\w+)/.exec(text) ?? [];
  const structure = tag && structureOf(tag);
  if (structure) return structure;
  if (tag) throw new DebuggerError(`no variable of the program uses a structure "${tag}"`);
  const [, other] = /(float|void|bool)/.exec(text) ?? [];
  if (other) return { kind: other as "float" | "void" | "bool", size: other === "float" ? 4 : 1 };
  const [, bits] = /int(\d+)_t/.exec(text) ?? [];
  const size = bits ? Number(bits) / 8 : /char/.test(text) ? 1 : 2 << (text.match(/long/g)?.length ?? 0);
  // SDCC's plain char is unsigned.
  return { kind: "integer", size, signed: /\bsigned/.test(text) || !/unsigned|uint|char/.test(text) };
}

/** As in C, an integer that does not fit loses its high bits. */
export function cast(type: CType, operand: () => number): CValue {
  if (type.kind === "structure" || type.kind === "void" || sizeOf(type) > 8)
    throw new DebuggerError("a value can be cast only to a number or a pointer");
  const read = () => {
    const view = new DataView(new ArrayBuffer(8));
    const value = type.kind === "bool" ? Number(operand() !== 0) : operand();
    if (type.kind === "float") view.setFloat32(0, value, true);
    else view.setBigInt64(0, BigInt(Number.isFinite(value) ? Math.trunc(value) : 0), true);
    return new Uint8Array(view.buffer).slice(0, sizeOf(type));
  };
  return { type, read };
}
