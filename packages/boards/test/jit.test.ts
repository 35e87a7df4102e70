import { expect, it, vi } from "vitest";
import { builtInBoard, createBoard } from "../src/index.js";
import { build } from "./support.js";

const SLICE = 2_000_000;

/** Adds to each byte of the RC2014's third window, in two banks by turns. */
const FIRMWARE = ` org 0
 ld a,1 | out ($7c),a
turn: inc d | ld a,d | and 1 | add a,$20 | out ($7a),a
 ld hl,$8000
fill: ld a,(hl) | add a,l | add a,d | ld (hl),a | inc hl | bit 6,h | jr z,fill
 jr turn`;

/** Runs long enough for translation to begin. Returns the machine's state, and how many regions were installed. */
async function run(jit) {
  const install = vi.spyOn(WebAssembly.Table.prototype, "set");
  const machine = createBoard(builtInBoard("rc2014-512k"), { write() {}, rom: build("z80", FIRMWARE), jit });
  for (let slice = 0; slice < 20; slice++) {
    machine.run(SLICE);
    await vi.dynamicImportSettled();
  }
  const { memory, ...rest } = machine.snapshot();
  const regions = install.mock.calls.filter(([, region]) => region).length;
  install.mockRestore();
  return { state: { ...rest, memory: Buffer.from(memory).toString("base64") }, regions };
}

it("a board translates hot code unless told not to, and ends in the same state", async () => {
  const [interpreted, translated] = [await run(false), await run(undefined)];
  expect(interpreted.regions).toBe(0);
  expect(translated.regions).toBeGreaterThan(0);
  expect(translated.state).toEqual(interpreted.state);
});
