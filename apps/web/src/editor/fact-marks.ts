import type { AssembledLine } from "@wyvern8/asm";
import { factsByLine, type LineFacts } from "@wyvern8/language";
import { hex } from "@wyvern8/machine";
import type { Cell, Marks } from "./margin.js";

const MOST_BYTES = 4;

/** Each line's address, bytes and cycles. */
export function factMarks(lines: readonly AssembledLine[], file: string): Marks {
  return new Map(Array.from(factsByLine(lines, file), ([line, facts]) => [line, cellsOf(facts)]));
}

function cellsOf({ address, size, bytes, cycles, value = 0 }: LineFacts): Cell[] {
  const code =
    bytes
      .slice(0, MOST_BYTES)
      .map((byte) => hex(byte, 2))
      .join("") + (size > MOST_BYTES ? "…" : "");
  const time = !cycles ? "" : cycles.min === cycles.max ? `${cycles.min}` : `${cycles.min}/${cycles.max}`;
  return [
    { class: "address", title: "Address", text: address === undefined ? "" : hex(address, 4) },
    { class: "bytes", title: "Bytes", text: address === undefined ? `=${value < 0 ? value : hex(value, 4)}` : code },
    { class: "cycles", title: "Cycles", text: time },
  ];
}
