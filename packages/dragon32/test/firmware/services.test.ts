import { expect, test } from "vitest";
import { bytesAt, CYCLES_PER_FIELD } from "../support/programs.js";
import { finish, guest, poke, runGuest } from "./guest.js";

function cyclesOf(source) {
  const dragon = guest(source);
  const start = dragon.cpu.cycles;
  return finish(dragon).cpu.cycles - start;
}

test.each([
  [0, 63, 1, 62],
  [31, 32, 21, 42],
])("the joysticks read %i, %i, %i, %i", (rightX, rightY, leftX, leftY) => {
  const dragon = guest(" jsr [$A00A]");
  dragon.send({ kind: "joystick", side: "right", x: rightX, y: rightY, fire: false });
  dragon.send({ kind: "joystick", side: "left", x: leftX, y: leftY, fire: false });
  expect(bytesAt(finish(dragon), 0x15a, 4)).toEqual([rightX, rightY, leftX, leftY]);
  expect([dragon.peek(0xff01) & 8, dragon.peek(0xff03) & 8, dragon.cpu.y]).toEqual([0, 0, 0x2222]);
});

test.each([
  [" ldb #1\n jsr $BD41", [8, 0, 0, 0]],
  [" ldb #2\n jsr $BD41", [0, 8, 0, 0]],
  [" jsr $8015", [0, 0, 8, 0]],
  [" jsr $8015\n jsr $8018", [0, 0, 0, 0]],
  [" clrb\n jsr $BAEC", [8, 0, 0, 8]],
  [" jsr $BAC5", [0, 0, 0, 8]],
  [" jsr $BAC5\n jsr $BAC3", [0, 0, 0, 0]],
])("%j leaves the four control lines at %j", (source, lines) => {
  const dragon = runGuest(source);
  expect([0xff01, 0xff03, 0xff21, 0xff23].map((port) => dragon.peek(port) & 8)).toEqual(lines);
});

test.each([
  [" ldx #5000\n jsr $BBC8", 40_000],
  [" jsr $BBC5", 0x45e * 8],
  [" jsr $8009", 9000],
  [" ldb #100\npoll jsr $8006\n decb\n bne poll", 8500],
  [" jsr $978E", 2800],
  [" jsr $8015", 0xda5c * 8],
])("%j takes about %i cycles", (source, cycles) => {
  expect(cyclesOf(` orcc #$50\n${source}`) / cycles).toBeCloseTo(1, 1);
});

test("the beep lasts 4 times B fields, at the pitch of BASIC's SOUND", () => {
  const source = `${poke(0x8c, 200)} ldb #10\n jsr $BAA0`;
  expect(Math.ceil(cyclesOf(source) / CYCLES_PER_FIELD)).toBe(40);

  const dragon = guest(source);
  const samples = [];
  dragon.connectSound({ sampleRate: 44_100, play: (more) => samples.push(...more) });
  finish(dragon);
  const halfSecond = samples.slice(8000, 8000 + 22_050);
  const top = Math.max(...halfSecond) / 2;
  const waves = halfSecond.filter((sample, at) => sample > top && halfSecond[at - 1] <= top).length;
  // With the original ROM, a wave of this pitch takes 1,220 cycles.
  expect((2 * waves) / (888_625 / 1220)).toBeCloseTo(1, 1.7);
});

test.each(["$BB97", "$B7CC"])("%s copies B bytes from X to U", (entry) => {
  const dragon = runGuest(`${poke(0x1111, 1, 2, 3)}${poke(0x3335, 9)} ldb #2\n jsr ${entry}`);
  expect(bytesAt(dragon, 0x3333, 3)).toEqual([1, 2, 9]);
  expect(dragon.cpu).toMatchObject({ x: 0x1113, u: 0x3335, b: 0 });
});

test("$8003 restores the defaults", () => {
  const dragon = runGuest(`${poke(0x90, 7)}${poke(0x9b, 7, 7)}${poke(0x149, 0)} jsr $8003`);
  expect([0x90, 0x9b, 0x9c, 0x149].map((address) => dragon.peek(address))).toEqual([0, 0x84, 7, 0xff]);
});

test("the serial entries only return, the last with carry set", () => {
  expect(runGuest(" clra\n jsr $802A\n jsr $802D\n rola\n jsr $8030\n rola").cpu.a).toBe(1);
});

test.each(["", poke(0x116, 0, 0, 0, 0)])("random bytes spread evenly from seed %#", (seed) => {
  const dragon = runGuest(`${seed} ldy #$5000\nnext jsr $978E\n lda $116\n sta ,y+\n cmpy #$5800\n bne next`);
  const bytes = bytesAt(dragon, 0x5000, 0x800);
  expect(new Set(bytes).size).toBeGreaterThan(250);
  expect(bytes.filter((byte, at) => byte > bytes[at - 1]).length / 1024).toBeCloseTo(1, 1);
});

test.each([
  [0, 0x00, 0x0000, 0x00],
  [1, 0x81, 0x8000, 0x00],
  [300, 0x89, 0x9600, 0x00],
  [32_767, 0x8f, 0xfffe, 0x00],
  [-1, 0x81, 0x8000, 0xff],
  [-32_768, 0x90, 0x8000, 0xff],
])("%i goes to the floating-point accumulator and back", (number, exponent, mantissa, sign) => {
  const dragon = runGuest(` ldd #${number}\n jsr $8C37\n ldd #$5555\n jsr $8B2D`);
  expect(bytesAt(dragon, 0x4f, 6)).toEqual([exponent, mantissa >> 8, mantissa & 0xff, 0, 0, sign]);
  expect(dragon.cpu.d).toBe(number & 0xffff);
});

test("a fraction is rounded down, and a number past 16 bits is an error", () => {
  const convert = (exponent, sign) => `${poke(0x4f, exponent, 0xe0, 0, 0, 0, sign)} jsr $8B2D`;
  expect([0, 0xff].map((sign) => runGuest(convert(0x82, sign)).cpu.d)).toEqual([3, -4 & 0xffff]);
  expect(guest(convert(0x90, 0)).runFields(5).message).toContain("?FC");
});

test.each([
  [" 7", 0x37, 0x01],
  ["A", 0x41, 0x00],
  ["/", 0x2f, 0x00],
  [":", 0x3a, 0x04],
  ["\0", 0x00, 0x04],
])("$9F fetches BASIC's next character from %j", (text, a, flags) => {
  const { cpu } = runGuest(`${poke(0x3100, ...Buffer.from(text))}${poke(0xa6, 0x30, 0xff)} jsr <$9F`);
  expect([cpu.a, cpu.cc & 0x05]).toEqual([a, flags]);
});
