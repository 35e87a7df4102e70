// A client knows an address as text, which it may read as a number. A bank is in the digits above the lowest four.
import { DebuggerError } from "@wyvern8/debugger";
import { hex } from "@wyvern8/machine";

export const referenceOf = (address: number): string => `0x${hex(address, address > 0xffff ? 6 : 4)}`;

export function addressOf(reference: string): number {
  if (/^(0x[\da-f]+|\d+)$/i.test(reference)) return Number(reference);
  throw new DebuggerError(`"${reference}" is not an address, such as 0x8000`);
}
