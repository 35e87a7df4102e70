import { expect, test } from "vitest";
import { assemble } from "../src/index.js";
import { toy } from "./toy-cpu.js";

const source = `delay   macro count
        load r1,count+BIAS
.wait   loop .wait
        endm
start   delay LIMIT
        if 0
        dw start
        endif
        include "io.inc"
BIAS    equ 1`;
const options = { backend: toy, file: "main.asm", files: { read: (path) => ({ "io.inc": "LIMIT equ 300" })[path] } };

test("a cross-reference is made only on request, and changes nothing else", () => {
  const [plain, asked] = [assemble(source, options), assemble(source, { ...options, crossReference: true })];
  expect(plain.crossReference).toBeUndefined();
  expect({ ...asked, crossReference: undefined }).toEqual(plain);
});

test("it has each name where it was typed, and the includes, blocks and false branches", () => {
  const { crossReference } = assemble(source, { ...options, crossReference: true });
  const uses = crossReference.uses.filter(({ defines }) => !defines);
  const described = uses.map(({ line, column, length, definition: { kind, places } }) => {
    return `${line}:${column}+${length} ${kind} at ${places[0].file}:${places[0].line}`;
  });
  expect(described.sort()).toEqual([
    "2:23+4 constant at main.asm:10",
    "3:14+5 label at main.asm:3",
    "5:15+5 constant at io.inc:1",
    "5:9+5 macro at main.asm:1",
  ]);
  expect(crossReference).toMatchObject({
    sources: ["main.asm", "io.inc"],
    files: [{ line: 9, column: 17, length: 8, path: "io.inc" }],
    blocks: [{ first: 1, last: 4, macro: { name: "delay", parameters: ["count"] } }],
    skipped: [{ first: 7, last: 7 }],
  });
  const meaning = (word, line) => crossReference.lookUp(word, { file: "main.asm", line })?.kind;
  expect([meaning("count", 2), meaning("count", 5), meaning("start", 7)]).toEqual(["parameter", undefined, "label"]);
});
