import type { JsonSchema } from "@wyvern8/formats/json";
import type { ChipType } from "../chip-types/chip-type.js";
import { CHIP_TYPES, type ChipVariant } from "../chip-types/index.js";
import { LARGEST_PAGED_MEMORY } from "./layout.js";

const QUANTITY: JsonSchema = {
  title: 'an address or size, such as 32768, "0x8000", "$8000" or "32K"',
  type: ["integer", "string"],
  minimum: 0,
  maximum: LARGEST_PAGED_MEMORY,
  pattern: "^(0[xX][0-9a-fA-F]+|\\$[0-9a-fA-F]+|[0-9a-fA-F]+[hH]|[0-9]+[kKmM]?)$",
};

const WAIT_STATES: JsonSchema = {
  title: "a number of wait states from 0 to 255",
  description: "Added to each access.",
  type: "integer",
  minimum: 0,
  maximum: 255,
};

const REGION: JsonSchema = {
  type: "object",
  required: ["type", "start", "size"],
  additionalProperties: false,
  properties: {
    type: { enum: ["ram", "rom"] },
    start: { ...QUANTITY, description: "A multiple of 256. On a Z180, or with paging, a physical address." },
    size: { ...QUANTITY, description: "A multiple of 256." },
    span: { ...QUANTITY, description: 'How much of the address space it answers in, repeating every "size" bytes.' },
    bank: {
      title: "a bank number from 0 to 255",
      description: 'For a ROM chip that is larger than "size": which part of its image the jumpers select.',
      type: "integer",
      minimum: 0,
      maximum: 255,
    },
    largest: { ...QUANTITY, description: 'With "bank": the jumpers can change "size" to any power of two up to this.' },
    waitStates: WAIT_STATES,
  },
};

const CHIP_NAME: JsonSchema = {
  title: 'a name of letters, digits, "-" and "_"',
  type: "string",
  pattern: "^[A-Za-z0-9_-]+$",
};

const PAGE_REGISTER: JsonSchema = {
  type: "object",
  required: ["name"],
  additionalProperties: false,
  properties: {
    name: { ...CHIP_NAME, description: "Entries with the same name are one register." },
    port: { ...QUANTITY, description: 'Where it is written. It has either this or "address".' },
    address: { ...QUANTITY, description: "Where it is written, in memory." },
    undecoded: { ...QUANTITY, description: "The bits of the port or address that make no difference." },
    initial: { ...QUANTITY, description: "What it holds after a reset. By default 0." },
    toggles: { description: "A write inverts bit 0, whatever its value.", type: "boolean" },
    sets: { ...QUANTITY, description: "A write stores this, whatever its value." },
  },
};

const PAGE_WINDOW: JsonSchema = {
  type: "object",
  required: ["start", "size"],
  additionalProperties: false,
  properties: {
    start: { ...QUANTITY, description: "As the CPU sees it. A multiple of 256." },
    size: { ...QUANTITY, description: "A multiple of 256." },
    register: { ...CHIP_NAME, description: "The register that holds the page's number. Without one, it is always 0." },
    mask: { ...QUANTITY, description: "The bits of the register that hold it, which are adjacent. By default all." },
    enable: { ...CHIP_NAME, description: "While bit 0 of this register is clear, the page is 0." },
    base: { ...QUANTITY, description: "The physical address of page 0, which the others follow. By default 0." },
    pages: listOf("physical addresses", QUANTITY),
    over: { ...QUANTITY, description: "The physical address of what shows where the page has no memory." },
    writeThrough: { description: 'Writes to a page\'s ROM go to "over".', type: "boolean" },
  },
};

function listOf(what: string, items: JsonSchema): JsonSchema {
  return { title: `a list of 1 to 256 ${what}`, type: "array", minItems: 1, maxItems: 256, items };
}

const CHIP_PLACEMENT: Record<string, JsonSchema> = {
  port: { ...QUANTITY, description: 'Its first I/O port. A chip has either this or "address".' },
  address: { ...QUANTITY, description: "Its first address in memory." },
  span: { ...QUANTITY, description: "How many ports or addresses it answers at, its registers repeating throughout." },
  interruptPin: {
    description: 'The CPU pin that it interrupts on: "int" by default, or "irq" on a 6809.',
    enum: ["int", "int1", "int2", "nmi", "irq", "firq"],
  },
  waitStates: WAIT_STATES,
};

function registerList(names: readonly string[]): JsonSchema {
  return {
    title: `a list of the ${names.length} registers, each named once`,
    description: "The registers in order of address.",
    type: "array",
    minItems: names.length,
    maxItems: names.length,
    uniqueItems: true,
    items: { enum: names },
  };
}

function chipSchema(type: string, { title, registers, ram, properties }: ChipType<ChipVariant>): JsonSchema {
  return {
    description: title,
    type: "object",
    required: ["name", "type", ...(ram ? ["ram"] : [])],
    additionalProperties: false,
    properties: {
      name: CHIP_NAME,
      type: { const: type },
      ...CHIP_PLACEMENT,
      ...(typeof registers === "number" ? {} : { registers: registerList(registers) }),
      ...(ram && { ram: { ...QUANTITY, description: ram.description } }),
      ...properties,
    },
  };
}

/** Published as board.schema.json, which this package's tests rewrite when they are run with `--update`. */
export const BOARD_SCHEMA: JsonSchema = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "a Wyvern board",
  type: "object",
  required: ["version", "name", "cpu", "clockHz", "memory"],
  additionalProperties: false,
  properties: {
    $schema: { type: "string" },
    version: { description: "The version of this format.", enum: [1, 2] },
    name: { title: "a name", type: "string", pattern: "\\S" },
    description: { type: "string" },
    cpu: { enum: ["z80", "z180", "ab180", "6809", "6309"] },
    clockHz: {
      title: "a frequency in Hz, from 1000 to 1000000000",
      description: "CPU cycles in a second. On a 6809 this is E, a quarter of the crystal.",
      type: "number",
      minimum: 1000,
      maximum: 1000000000,
    },
    dividesAtReset: {
      description:
        'A Z8S180 that leaves reset at half of "clockHz". Otherwise a Z180 runs at "clockHz" until CCR is written.',
      type: "boolean",
    },
    memory: listOf("regions", REGION),
    paging: {
      type: "object",
      required: ["registers", "windows"],
      additionalProperties: false,
      properties: { registers: listOf("registers", PAGE_REGISTER), windows: listOf("windows", PAGE_WINDOW) },
    },
    chips: {
      title: "a list of up to 64 chips",
      type: "array",
      maxItems: 64,
      items: { oneOf: Object.entries(CHIP_TYPES).map(([name, type]) => chipSchema(name, type)) },
    },
    interrupts: {
      title: "a list of chips, each named once",
      description:
        "The chips whose interrupt pin is wired, highest priority first. By default all are, in their order.",
      type: "array",
      maxItems: 64,
      uniqueItems: true,
      items: CHIP_NAME,
    },
    console: {
      description: 'An MC6850\'s name, an SIO channel such as "sio.a", or a Z180\'s "asci0" or "asci1".',
      type: "string",
    },
    serialLine: {
      description:
        "The serial port that can be connected to a file or a socket. By default the first that is not the console.",
      type: "string",
    },
    bootSeconds: {
      title: "a number of seconds from 0 to 600",
      description:
        "How long its firmware may take to reach a prompt. Input that it has not asked for is held back until then.",
      type: "number",
      minimum: 0,
      maximum: 600,
    },
    endWhenHalted: {
      description: "Whether a run ends when the firmware stops for good. True by default.",
      type: "boolean",
    },
  },
};
