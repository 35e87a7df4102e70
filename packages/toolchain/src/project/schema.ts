import type { JsonSchema } from "@wyvern8/formats/json";
import { cpuNames, dialectNames } from "../cpus.js";
import { machineNames } from "../machines/index.js";
import { type OutputFormat, outputFormats } from "../output.js";

type Address = number | string;

/** What a program may set, and what the file may set for all of its programs. */
export interface StoredSettings {
  readonly cpu?: string;
  readonly dialect?: string;
  readonly include?: readonly string[];
  readonly defines?: Readonly<Record<string, number | string>>;
  readonly pragmas?: readonly string[];
  readonly outputFolder?: string;
  readonly machine?: string;
  readonly testMachine?: string;
  readonly roms?: readonly string[];
  readonly dosRom?: string;
  readonly disks?: readonly string[];
  readonly ram?: 32 | 64;
  readonly folder?: string;
}

export interface StoredOutput {
  readonly file: string;
  readonly format?: OutputFormat;
  readonly name?: string;
  readonly fill?: number;
  readonly layout?: "image" | "sequence";
}

export interface StoredProgram extends StoredSettings {
  readonly name: string;
  readonly sources: readonly string[];
  readonly link?: {
    readonly libraries?: readonly string[];
    readonly data?: Address;
    readonly sections?: Readonly<Record<string, Address>>;
    readonly script?: string;
    readonly l80?: boolean;
    readonly map?: string;
  };
  readonly origin?: Address;
  readonly entry?: Address;
  readonly arguments?: readonly string[];
  readonly outputs?: readonly (string | StoredOutput)[];
  readonly listing?: string;
  readonly symbols?: string;
}

export interface StoredProject extends StoredSettings {
  readonly programs: readonly StoredProgram[];
}

const path = (description: string): JsonSchema => ({
  title: "a path",
  description,
  type: "string",
  pattern: "^[^\\u0000-\\u001f]+$",
});

const list = (title: string, description: string, items: JsonSchema): JsonSchema => ({
  title: `a list of ${title}`,
  description,
  type: "array",
  items,
});

const paths = (description: string) => list("paths", description, path("From the project's folder."));
const words = (description: string) => list("texts", description, { type: "string" });

const address = (description: string): JsonSchema => ({
  title: 'an address, such as 32768, "0x8000", "$8000" or "8000h"',
  description,
  type: ["integer", "string"],
  minimum: 0,
  pattern: "^(0[xX][0-9a-fA-F]{1,8}|\\$[0-9a-fA-F]{1,8}|[0-9a-fA-F]{1,8}[hH]|[0-9]{1,9})$",
});

const object = (properties: Record<string, JsonSchema>, more: JsonSchema = {}): JsonSchema => ({
  type: "object",
  ...more,
  additionalProperties: false,
  properties,
});

/** Published as wyvern.schema.json. A function, since the dialects' names are known only once their backends are loaded. */
export function projectSchema(): JsonSchema {
  const settings: Record<keyof StoredSettings, JsonSchema> = {
    cpu: { description: "The processor, if the source does not say.", enum: cpuNames },
    dialect: { description: "The assembler that the source was written for.", enum: dialectNames() },
    include: paths("More folders in which to look for included files."),
    defines: {
      description: "Symbols that the source starts with.",
      type: "object",
      additionalProperties: { title: "a whole number or text", type: ["integer", "string"] },
    },
    pragmas: words("The dialect's pragmas, as on its tool's command line."),
    outputFolder: path("Where the files that the source itself names go. By default, its own folder."),
    machine: { ...path("A built-in machine, or a board's .json file."), examples: machineNames },
    testMachine: { description: "The machine for wyvern test, if that must be another.", enum: machineNames },
    roms: paths("The system ROM, in one piece or two, or a board's firmware."),
    dosRom: path("The disk cartridge's ROM."),
    disks: paths("The disks, or a board's cards, from the first drive on."),
    ram: { description: "64 upgrades a Dragon 32.", enum: [32, 64] },
    folder: path("The folder that is CP/M's drive A. By default, the project's."),
  };
  const output: Record<keyof StoredOutput, JsonSchema> = {
    file: path("Where to write."),
    format: { description: "What to write, if the extension does not say.", enum: outputFormats },
    name: { description: "What to call the program on a tape.", type: "string" },
    fill: {
      title: "a byte",
      description: "Goes in the gaps between blocks.",
      type: "integer",
      minimum: 0,
      maximum: 255,
    },
    layout: { description: "Raw output as it lies in memory, or in source order.", enum: ["image", "sequence"] },
  };
  const link: Record<keyof NonNullable<StoredProgram["link"]>, JsonSchema> = {
    libraries: paths("Files from which only the modules that are needed are taken."),
    data: address("Where the data goes. By default, after the code."),
    sections: { description: "Where the sections of each name go.", type: "object", additionalProperties: address("") },
    script: path("A script of lwlink's."),
    l80: { description: "Lays REL modules out as LINK-80 does with no /D.", type: "boolean" },
    map: path("Where to write a map of the modules and symbols."),
  };
  const program: Record<keyof StoredProgram, JsonSchema> = {
    name: { title: 'a name of letters, digits, ".", "-" and "_"', type: "string", pattern: "^\\w[\\w.-]*$" },
    sources: {
      ...paths('Assembled in order, as one. With "link", each is a module: source, or an object file.'),
      title: "a list of one or more paths",
      minItems: 1,
      uniqueItems: true,
    },
    link: object(link, { description: "Makes a module of each source, and links them. It may be empty." }),
    origin: address("Where the linker puts the code, or where a raw binary loads."),
    entry: { title: "an address or a symbol", description: "Where the program starts.", type: ["integer", "string"] },
    outputs: list("outputs", "What wyvern build writes.", {
      ...path("A path, or an object that also says how to write it."),
      ...object(output, { title: "a path or an object", type: ["string", "object"], required: ["file"] }),
    }),
    listing: path("Where to write a listing."),
    symbols: path("Where to write the symbols."),
    arguments: words("A CP/M program's command tail."),
    ...settings,
  };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    ...object(
      {
        $schema: { type: "string" },
        version: { description: "The version of this format.", enum: [1] },
        programs: {
          ...list(
            "one or more programs",
            "The first that is no library runs, unless another is named.",
            object(program, { required: ["name", "sources"] }),
          ),
          minItems: 1,
        },
        ...settings,
      },
      { title: "a Wyvern project", required: ["version", "programs"] },
    ),
  };
}
