import { expect, test } from "vitest";
import { HD6309, M6809 } from "../src/index.js";

const PORT = 0xfe01;
const PERIOD = 211;

/** A port whose top bit flips every PERIOD cycles, and a program that counts the flips in Y by polling it. */
function poller(Core, poll, start, isSteady) {
  const memory = new Uint8Array(0x8000);
  const back = -poll.length - 2;
  memory.set([...poll, 0x2a, back, 0x31, 0x21, ...poll, 0x2b, back, 0x7e, start >> 8, start & 0xff], start);
  const rig = { reads: 0 };
  const read = () => {
    rig.reads++;
    return Math.floor(rig.cpu.cycles / PERIOD) % 2 ? 0x80 : 0;
  };
  const steadyUntil = (address) => (address === PORT ? (Math.floor((rig.cpu.cycles - 3) / PERIOD) + 1) * PERIOD : 0);
  rig.cpu = new Core({ read, write() {}, ...(isSteady && { steadyUntil }) });
  rig.cpu.map(0, memory);
  rig.cpu.mapIdleCycles(0);
  Object.assign(rig.cpu, { pc: start, dp: PORT >> 8, x: PORT, u: PORT + 2, a: 0x80, b: 0x80 });
  return rig;
}

const POLLS = {
  "lda extended": [0xb6, 0xfe, 0x01],
  "ldb direct": [0xd6, 0x01],
  "tst extended": [0x7d, 0xfe, 0x01],
  "tst direct": [0x0d, 0x01],
  "tst ,x": [0x6d, 0x84],
  "bita -2,u": [0xa5, 0x5e],
  "cmpb ,x": [0xe1, 0x84],
};

test.each(Object.entries(POLLS))("leaving out the reads of a loop of %s changes nothing else", (_, poll) => {
  for (const Core of [M6809, HD6309]) {
    const [plain, steady] = [false, true].map((isSteady) => poller(Core, poll, 0x1000, isSteady));
    for (let slice = 1; slice < 600; slice += 7) {
      for (const { cpu } of [plain, steady]) cpu.run(slice);
      expect(steady.cpu.snapshot()).toEqual(plain.cpu.snapshot());
    }
    expect(plain.cpu.y).toBeGreaterThan(50);
    expect(steady.reads).toBeLessThan(plain.reads / 2);
  }
});

test.each([
  ["that moves its pointer", [0xa6, 0x80], () => {}],
  ["that changes its accumulator", [0xbb, 0xfe, 0x01], () => {}],
  ["with a trap on its read", POLLS["lda extended"], (cpu) => cpu.trap(0x1000, () => false, 16)],
  [
    "whose port is watched",
    POLLS["lda extended"],
    (cpu) => cpu.observe({ beforeInstruction: () => false, watchedCode: [], watchedPages: [PORT >> 8] }),
  ],
])("a loop %s makes every read", (_, poll, prepare) => {
  const [plain, steady] = [false, true].map((isSteady) => poller(M6809, poll, 0x1000, isSteady));
  for (const { cpu } of [plain, steady]) {
    prepare(cpu);
    cpu.run(2000);
  }
  expect([steady.reads, steady.cpu.snapshot()]).toEqual([plain.reads, plain.cpu.snapshot()]);
});
