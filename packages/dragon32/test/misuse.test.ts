import { MachineError } from "@wyvern8/machine";
import { describe, expect, it } from "vitest";
import {
  DosCartridge,
  Dragon32,
  emptyDragon,
  Joysticks,
  Keyboard,
  Pia,
  Resampler,
  RomCartridge,
  readTextRow,
  Sam,
  SoundLine,
  TapeDeck,
  Vdg,
} from "../src/index.js";
import { encodePng, GifRecorder } from "../src/pictures/index.js";

const blankFrame = () => new Uint8Array(320 * 240);
const program = (address, entry) => ({ segments: [{ address, bytes: Uint8Array.of(0x39) }], entry });

describe("a state that does not fit", () => {
  it.each([
    ["a part of one", ({ cpu }) => ({ cpu }), "state.clock"],
    ["one that went through JSON", (state) => JSON.parse(JSON.stringify(state)), "state.ram"],
    ["too little RAM", (state) => ({ ...state, ram: new Uint8Array(4) }), "should be 32768 bytes"],
    ["that of a Dragon with a tape deck", () => emptyDragon().snapshot(), "cassette socket"],
  ])("is refused with nothing changed: %s", (_, spoil, cause) => {
    const dragon = new Dragon32();
    const spoilt = spoil(dragon.snapshot());
    dragon.run(100);
    const before = dragon.cpu.snapshot();
    expect(() => dragon.restore(spoilt)).toThrow(cause);
    expect(dragon.cpu.snapshot()).toEqual(before);
  });

  it("is refused by each chip", () => {
    const chips = [Pia, Sam, Vdg, Keyboard, Joysticks, SoundLine].map((Chip) => new Chip());
    for (const chip of [...chips, new Resampler(8000)]) expect(() => chip.restore({})).toThrow(MachineError);
  });
});

it.each([
  ["a negative address", () => new Dragon32().load(program(-1)), "-1 is not an address"],
  ["an entry point past 64K", () => new Dragon32().load(program(0x4000, 0x10000)), "$10000 is outside the 64K"],
  ["no sample rate", () => new Dragon32().connectSound({ play() {} }), "a sample rate is from"],
  ["a PNG of a short frame", () => encodePng(new Uint8Array(10)), "a frame has 76800 pixels, but this has 10"],
  ["a PNG of an unknown colour", () => encodePng(blankFrame().fill(12)), "holds 12"],
  ["a GIF of a short frame", () => new GifRecorder().add(new Uint8Array(10)), "a frame has 76800 pixels"],
  ["a row below the text", () => readTextRow(blankFrame(), 16), "from 0 to 15, not 16"],
  [
    "a cartridge with a part of a page",
    () => new Dragon32({ cartridge: Object.assign(new RomCartridge(Uint8Array.of(0)), { rom: new Uint8Array(100) }) }),
    "but this has 100",
  ],
])("refuses %s", (_, misuse, cause) => {
  expect(misuse).toThrow(MachineError);
  expect(misuse).toThrow(cause);
});

it("lets a plug-in serve only one Dragon", () => {
  for (const plugIn of [{ cassette: new TapeDeck() }, { cartridge: new DosCartridge(Uint8Array.of(0x44, 0x4b)) }]) {
    new Dragon32(plugIn);
    expect(() => new Dragon32(plugIn)).toThrow("already plugged into a Dragon");
  }
});

it("gives the same GIF each time that it is finished, and takes no more frames", () => {
  const gif = new GifRecorder();
  gif.add(blankFrame());
  expect(gif.finish()).toEqual(gif.finish());
  expect(() => gif.add(blankFrame())).toThrow(MachineError);
});

it("lets the SAM see every write, and heed only its own addresses", () => {
  const sam = new Sam();
  for (const address of [0x0001, 0xffa1, 0xffe1, 0xffc3]) sam.write(address);
  expect(sam.videoMode).toBe(2);
});

it("takes a VDG's row below the frame to be out of sight", () => {
  const vdg = new Vdg({ fetch() {} });
  vdg.startLine(240);
  expect(vdg.snapshot().y).toBeNull();
});
