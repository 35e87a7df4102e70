import { MachineError } from "@wyvern8/machine";
import { decode } from "fast-png";
import { GifReader } from "omggif";
import { describe, expect, it } from "vitest";
import { Colour, Dragon32, PALETTE, readTextRow, screenText } from "../src/index.js";
import { encodePng, GifRecorder } from "../src/pictures/index.js";
import { bytesAt, CYCLES_PER_FIELD, loaded, probeFile, probeRom, program, runProbe } from "./support/programs.js";

const image = (address, length) => ({ segments: [{ address, bytes: new Uint8Array(length) }] });

describe("ROMs", () => {
  it("takes 16K whole or in halves", () => {
    const rom = probeRom("");
    const [whole, halves] = [rom, [rom.subarray(0, 8192), rom.subarray(8192)]].map(
      (each) => new Dragon32({ rom: each }),
    );
    expect([halves.romKind, halves.romCrc]).toEqual(["other", whole.romCrc]);
  });

  it.each([
    [new Uint8Array(8192), "but this has 8192"],
    [[new Uint8Array(8192), new Uint8Array(100)], "but this has 8192 and 100"],
  ])("refuses another size", (rom, cause) => {
    expect(() => new Dragon32({ rom })).toThrow(cause);
  });
});

describe("load", () => {
  it("leaves the CPU before the first instruction, in EXEC's state, a few fields after reset", () => {
    const dragon = loaded(" rts");
    expect(dragon.cpu).toMatchObject({ pc: 0x4000, s: 0x7f33, dp: 0 });
    expect(dragon.cpu.cc & 0x50).toBe(0);
    expect([0xff01, 0xff03, 0xff21, 0xff23].map((at) => dragon.peek(at) & 0x3f)).toEqual([0x34, 0x35, 0x34, 0x37]);
    expect(dragon.fields).toBeLessThan(8);
  });

  it("lets the program return", () => {
    const dragon = loaded(" rts");
    expect([dragon.runFields(3), dragon.waitingForInput]).toEqual([undefined, true]);
  });

  it("moves the stack out of the way of a program at the top of RAM", () => {
    const dragon = new Dragon32();
    const top = program(" org $7E00\n bsr *+2\n rts\n zmb $8000-*\n");
    dragon.load(top);
    expect([dragon.runFields(3), dragon.waitingForInput]).toEqual([undefined, true]);
    expect(bytesAt(dragon, 0x7e00, 0x200)).toEqual([...top.segments[0].bytes]);
  });

  it("calls the program from a ROM that it does not know", () => {
    const dragon = loaded(" inc $01FF\n rts", { rom: probeRom("") });
    dragon.runFields(1);
    expect([dragon.peek(0x01ff), dragon.peek(dragon.cpu.pc)]).toEqual([0xa6, 0x20]);
  });

  it.each([
    [0x7fff, 2, "$7FFF-$8000 overlaps the ROM at $8000"],
    [0xc000, 1, "overlaps the cartridge ROM space at $C000"],
    [0xc000, 2, "assemble it to a .rom file"],
    [0xff20, 4, "$FF20-$FF23 overlaps the I/O area at $FF00"],
    [0x4000, 0, "the program is empty"],
  ])("refuses %i, %i bytes long", (address, length, cause) => {
    expect(() => new Dragon32().load(image(address, length))).toThrow(cause);
  });

  it("stops at a call to a routine that the firmware does not have", () => {
    const stop = loaded(" nop\n jsr $9123").runFields(1);
    expect(stop).toMatchObject({
      kind: "fault",
      message: expect.stringMatching(/\$4001.*\$9123/),
      needs: ["system-rom"],
    });
  });
});

describe("running", () => {
  it.each([
    ["slow", "", 1],
    ["fast", " sta $FFD9", 2],
  ])("counts fields from reset at the %s rate", (_, body, speed) => {
    const dragon = runProbe(body, { fields: 50 });
    expect(dragon.fields).toBe(50);
    expect(dragon.cpu.cycles / (50 * CYCLES_PER_FIELD)).toBeCloseTo(speed, 3);
    expect(dragon.seconds).toBeCloseTo(50 / 49.968, 4);
  });

  it("gives the speed that the address-dependent rate has turned out to have", () => {
    const dragon = runProbe(" sta $FFD7");
    expect(dragon.clockHz / 888_625).toBeCloseTo(2, 2);
    dragon.poke(0x1000, 0x20);
    dragon.poke(0x1001, 0xfe);
    dragon.cpu.pc = 0x1000;
    dragon.runFields(2);
    expect(dragon.clockHz / 888_625).toBeCloseTo(1, 2);
  });

  it("pauses for a trap, and resumes", () => {
    const dragon = loaded(" nop\n nop\n bra *");
    const remove = dragon.cpu.trap(0x4001, () => true);
    expect([dragon.run(1000)?.kind, dragon.cpu.pc]).toEqual(["paused", 0x4001]);
    remove();
    expect(dragon.run(1000)).toBeUndefined();
  });

  it("sends every outside effect through the host", () => {
    const dragon = loaded(" lda #'P\n jsr $800F\n rts");
    const heard = new Set();
    dragon.onField(() => heard.add("field"));
    dragon.connectSound({ sampleRate: 8000, play: () => heard.add("sound") });
    dragon.connectPrinter((byte) => heard.add(String.fromCharCode(byte)));
    const held = [];
    dragon.host.interceptor = { tell: (effect) => held.push(effect), ask: (question) => question() };
    dragon.runFields(2);
    expect(heard.size).toBe(0);
    for (const effect of held) effect();
    expect(heard).toEqual(new Set(["P", "sound", "field"]));
  });

  it("describes its chips and the beam", () => {
    const dragon = runProbe(" lda #$F8\n sta $FF22\n sta $FFC3\n sta $FFC5");
    dragon.run(106 * 57 + 30);
    const reports = Object.fromEntries(dragon.describe().map(({ name, facts }) => [name, Object.fromEntries(facts)]));
    expect(reports).toMatchObject({
      SAM: { "video mode": "6: rows of 32 bytes, shown once", "video base": "$0400" },
      PIA1: { "port B": "output $F8, direction $F8", CB2: "output, low" },
      VDG: { mode: "RG6, 256x192 in 2 colours", "colour set": "1" },
      Beam: { position: expect.stringMatching(/^picture row 10, pixel 1\d\d$/) },
    });
  });
});

describe("input", () => {
  const echo = (wait) => `next ldx #${wait}\nbusy leax -1,x\n bne busy\n jsr $8006\n beq next\n sta ,u+\n bra next`;

  it.each([
    ["an eager", 1],
    ["a busy", 20_000],
  ])("types every character for %s program", (_, wait) => {
    const text = "AAB 0019:;,-./@!\"#$%&'()*+<=>?[\\]^_\r\b\f\x03";
    const dragon = loaded(` ldu #$5000\n${echo(wait)}`);
    dragon.send({ kind: "type", text });
    while (dragon.typing && dragon.fields < 2000) dragon.runFields(1);
    dragon.runFields(2);
    expect(String.fromCharCode(...bytesAt(dragon, 0x5000, dragon.cpu.u - 0x5000))).toBe(text);
  });

  it("types text as a clipboard holds it", () => {
    const dragon = loaded(` ldu #$5000\n${echo(1)}`);
    dragon.send({ kind: "type", text: "\ufeff“a”\r\nb\u00a0\n" });
    dragon.runFields(40);
    expect(String.fromCharCode(...bytesAt(dragon, 0x5000, dragon.cpu.u - 0x5000))).toBe('"A"\rB \r');
  });

  it("goes on past a key that the program never looks for", () => {
    const dragon = loaded(" lda #$7F\n sta $FF02\nwait lda $FF00\n bita #$20\n bne wait\n rts");
    dragon.send({ kind: "type", text: "A " });
    dragon.runFields(30);
    expect(dragon.waitingForInput).toBe(true);
  });

  it("refuses a character that has no key, and types none of that text", () => {
    const dragon = new Dragon32();
    expect(() => dragon.send({ kind: "type", text: "10 £" })).toThrow(
      new MachineError('a Dragon has no key for "£" (U+00A3)'),
    );
    expect(dragon.typing).toBe(false);
  });

  it("reads both joysticks through the DAC, and their buttons on the keyboard's rows", () => {
    const dragon = loaded(" jsr $8012\n ldb #$FF\n stb $FF02\n ldb $FF00\n bra *");
    dragon.send({ kind: "joystick", side: "right", x: 0, y: 17, fire: false });
    dragon.send({ kind: "joystick", side: "left", x: 63, y: 40, fire: true });
    dragon.runFields(2);
    expect([...bytesAt(dragon, 0x015a, 4), dragon.cpu.b & 3]).toEqual([0, 17, 63, 40, 0b01]);
  });
});

describe("the screen", () => {
  const charset = () => runProbe(`${probeFile("charset.asm")}`);

  it("reads as text, from memory and from the pixels", () => {
    const dragon = charset();
    const lines = screenText(dragon).split("\n");
    expect(lines).toHaveLength(17);
    expect(lines.slice(2, 5)).toEqual([
      "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]↑←",
      " !\"#$%&'()*+,-./0123456789:;<=>?",
      " ▗▖▄▝▐▞▟▘▚▌▙▀▜▛█ ▗▖▄▝▐▞▟▘▚▌▙▀▜▛█",
    ]);
    expect(readTextRow(dragon.frame, 0)[1]).toEqual({ character: "A", ink: Colour.green, paper: Colour.darkGreen });
    expect(readTextRow(dragon.frame, 3)[0]).toMatchObject({ character: " ", paper: Colour.green });
    expect(readTextRow(dragon.frame, 5)[9]).toEqual({ character: "▚", ink: Colour.blue, paper: Colour.black });
  });

  it("is saved as a PNG", () => {
    const { frame } = charset();
    const png = decode(encodePng(frame));
    expect([png.width, png.height]).toEqual([320, 240]);
    expect(Buffer.from(png.data).equals(Buffer.from([...frame].flatMap((colour) => PALETTE[colour])))).toBe(true);
  });

  it("is recorded as a GIF in which a frame lasts until the picture changes", () => {
    const first = charset().frame;
    const second = first.slice().fill(Colour.red, 320 * 100 + 7, 320 * 102 + 9);
    const recorder = new GifRecorder();
    for (const frame of [first, first, first, second]) recorder.add(frame);
    const gif = new GifReader(recorder.finish());
    const shown = new Uint8Array(320 * 240 * 4);
    const delays = Array.from({ length: gif.numFrames() }, (_, index) => {
      gif.decodeAndBlitFrameRGBA(index, shown);
      return gif.frameInfo(index).delay;
    });
    expect(delays).toEqual([6, 2]);
    expect(Buffer.from([...second].flatMap((colour) => [...PALETTE[colour], 255])).equals(shown)).toBe(true);
  });
});
