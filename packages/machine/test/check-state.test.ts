import { expect, test } from "vitest";
import { checkState, hex, MachineError } from "../src/index.js";

const like = { cpu: { pc: 0, halted: false }, ram: new Uint8Array(4), due: null, held: 1, queue: [] };

test("a state may differ in its values, its nulls and its lists, and have more members", () => {
  expect(() => checkState({ ...like, due: 5, held: null, queue: [1, 2], more: 1 }, like)).not.toThrow();
});

test.each([
  [undefined, "state should be a record, but is nothing"],
  [null, "state should be a record, but is nothing"],
  [{ ...like, cpu: { pc: 5 } }, "state.cpu.halted should be a boolean, but is nothing"],
  [{ ...like, due: undefined }, "state.due should be a value, but is nothing"],
  [{ ...like, ram: new Uint8Array(2) }, "state.ram should be 4 bytes, but is 2 bytes"],
  [JSON.parse(JSON.stringify(like)), "state.ram should be 4 bytes, but is a record"],
])("a state that does not fit is refused: %#", (state, cause) => {
  expect(() => checkState(state, like)).toThrow(new MachineError(`the snapshot does not fit: ${cause}`));
});

test("a negative number's sign comes before its padding", () => {
  expect([hex(-1, 4), hex(0x1ab, 2)]).toEqual(["-0001", "1AB"]);
});
