import type { BoardDescription } from "./description.js";

/** What Small Computer Central's Z180 boards have in common. */
const SC_Z180 = {
  cpu: "z180",
  clockHz: 18_432_000,
  dividesAtReset: true,
  memory: [
    { type: "rom", start: "0x00000", size: "512K" },
    { type: "ram", start: "0x80000", size: "512K" },
  ],
  console: "asci0",
  bootSeconds: 20,
  endWhenHalted: false,
} as const;

const BOARDS: readonly BoardDescription[] = [
  {
    version: 1,
    name: "z80",
    description: "A Z80 with 64K of RAM and an MC6850",
    cpu: "z80",
    clockHz: 7_372_800,
    memory: [{ type: "ram", start: "0x0000", size: "64K" }],
    chips: [{ name: "acia", type: "mc6850", port: "0x80" }],
    console: "acia",
  },
  {
    version: 1,
    name: "z180",
    description: "A Z180 with 1 MB of RAM and its console on ASCI 0",
    cpu: "z180",
    clockHz: 18_432_000,
    memory: [{ type: "ram", start: "0x00000", size: "1M" }],
    console: "asci0",
  },
  {
    version: 1,
    name: "ab180",
    description: "An AB180-20 with 1 MB of RAM and an MC6850",
    cpu: "ab180",
    clockHz: 20_000_000,
    memory: [{ type: "ram", start: "0x00000", size: "1M" }],
    chips: [{ name: "acia", type: "mc6850", port: "0x80" }],
    console: "acia",
  },
  {
    version: 1,
    name: "6809",
    description: "A 6809 with 64K of RAM and an MC6850",
    cpu: "6809",
    clockHz: 2_000_000,
    memory: [{ type: "ram", start: "$0000", size: "64K" }],
    chips: [{ name: "acia", type: "mc6850", address: "$FF00" }],
    console: "acia",
  },
  {
    version: 1,
    name: "rc2014",
    description: "The RC2014 Classic: one 8K bank of ROM, 32K of RAM and an MC6850",
    cpu: "z80",
    clockHz: 7_372_800,
    memory: [
      { type: "rom", start: "0x0000", size: "8K", bank: 0 },
      { type: "ram", start: "0x8000", size: "32K" },
    ],
    chips: [{ name: "acia", type: "mc6850", port: "0x80", span: 64, clock: 7_372_800 }],
    console: "acia",
    endWhenHalted: false,
  },
  {
    version: 2,
    name: "rc2014-512k",
    description: "An RC2014 with 512K each of ROM and RAM, an SIO, CompactFlash and a clock",
    cpu: "z80",
    clockHz: 7_372_800,
    memory: [
      { type: "rom", start: "0x00000", size: "512K" },
      { type: "ram", start: "0x80000", size: "512K" },
    ],
    paging: {
      registers: [
        { name: "page0", port: "0x78", undecoded: "0x08" },
        { name: "page1", port: "0x79", undecoded: "0x08" },
        { name: "page2", port: "0x7A", undecoded: "0x08" },
        { name: "page3", port: "0x7B", undecoded: "0x08" },
        { name: "enable", port: "0x7C", undecoded: "0x0B" },
      ],
      windows: [
        { start: "0x0000", size: "16K", register: "page0", mask: "0x3F", enable: "enable" },
        { start: "0x4000", size: "16K", register: "page1", mask: "0x3F", enable: "enable" },
        { start: "0x8000", size: "16K", register: "page2", mask: "0x3F", enable: "enable" },
        { start: "0xC000", size: "16K", register: "page3", mask: "0x3F", enable: "enable" },
      ],
    },
    chips: [
      {
        name: "sio",
        type: "z80-sio",
        port: "0x80",
        registers: ["a.control", "a.data", "b.control", "b.data"],
        clockA: 7_372_800,
        clockB: 7_372_800,
      },
      { name: "cf", type: "ide", port: "0x10" },
      { name: "rtc", type: "ds1302", port: "0xC0" },
      { name: "leds", type: "leds", port: "0x00" },
    ],
    console: "sio.a",
    bootSeconds: 20,
    endWhenHalted: false,
  },
  {
    version: 2,
    name: "rc2014-paged",
    description: "An RC2014 with a pageable ROM, 64K of RAM, an MC6850 and CompactFlash",
    cpu: "z80",
    clockHz: 7_372_800,
    memory: [
      { type: "ram", start: "0x00000", size: "64K" },
      { type: "rom", start: "0x10000", size: "8K", bank: 0, largest: "32K" },
    ],
    paging: {
      registers: [
        { name: "page", port: "0x38", undecoded: "0x87", toggles: true },
        { name: "page", port: "0x30", undecoded: "0x87", sets: 0 },
      ],
      windows: [{ start: "0x0000", size: "32K", register: "page", pages: ["0x10000", "0x00000"], over: "0x00000" }],
    },
    chips: [
      { name: "acia", type: "mc6850", port: "0x80", span: 64, clock: 7_372_800 },
      { name: "cf", type: "ide", port: "0x10" },
    ],
    console: "acia",
    endWhenHalted: false,
  },
  {
    version: 2,
    name: "sc126",
    description: "The SC126: a Z8S180 with 512K each of flash and RAM, an SD card, a clock, LEDs and CompactFlash",
    ...SC_Z180,
    chips: [
      { name: "sd", type: "sd-card", port: "0x0C", selectBit: 2 },
      { name: "rtc", type: "ds1302", port: "0x0C" },
      { name: "leds", type: "leds", port: "0x0D" },
      { name: "cf", type: "ide", port: "0x10" },
    ],
  },
  {
    version: 2,
    name: "sc130",
    description: "The SC130: a Z8S180 with 512K each of flash and RAM, an SD card, a status LED and CompactFlash",
    ...SC_Z180,
    chips: [
      { name: "sd", type: "sd-card", port: "0x0C", selectBit: 2 },
      { name: "leds", type: "leds", port: "0x0E" },
      { name: "cf", type: "ide", port: "0x10" },
    ],
  },
  {
    version: 1,
    name: "sbc6809",
    description: "Grant Searle's 6809 board: 32K of RAM, 16K of ROM and an MC6850",
    cpu: "6809",
    clockHz: 1_843_200,
    memory: [
      { type: "ram", start: "$0000", size: "32K" },
      { type: "rom", start: "$C000", size: "16K" },
    ],
    chips: [{ name: "acia", type: "mc6850", address: "$A000", span: "8K", clock: 1_843_200 }],
    console: "acia",
    endWhenHalted: false,
  },
  {
    version: 2,
    name: "nanocomputer",
    description: "The SGS-ATES Nanocomputer: a trainer with 4K of RAM, a keypad and a monitor",
    cpu: "z80",
    clockHz: 2_457_600,
    memory: [
      { type: "ram", start: "0x0000", size: "4K" },
      { type: "rom", start: "0xF800", size: "2K" },
    ],
    paging: {
      registers: [{ name: "starting", port: "0x04", initial: 1, sets: 0 }],
      windows: [{ start: "0x0000", size: 256, register: "starting", pages: ["0x0000", "0xFC00"] }],
    },
    chips: [
      { name: "keypad", type: "nbz80-keypad", port: "0x04", interruptPin: "nmi" },
      { name: "tape", type: "mc6850", port: "0x06" },
      { name: "pio", type: "z80-pio", port: "0x08" },
    ],
  },
];

export const builtInBoardNames: readonly string[] = BOARDS.map((board) => board.name);

export function builtInBoard(name: string): BoardDescription | undefined {
  return BOARDS.find((board) => board.name === name);
}
