import type { RomWindow } from "@wyvern8/boards";
import type { CpuName } from "@wyvern8/machine";
import { cpuNames, dialectNames, machineNames, parseNumber } from "@wyvern8/toolchain";
import { type Command, InvalidArgumentError, Option } from "commander";
import { numberArgument, repeatable } from "../host/arguments.js";

export const IMAGE_FORMATS = "raw ihex srec decb dragondos cas wav".split(" ");

export interface SourceFlags {
  readonly cpu?: CpuName;
  readonly dialect?: string;
  readonly include?: readonly string[];
  readonly pragma?: readonly string[];
  readonly define?: Readonly<Record<string, number | string>>;
  /** No option sets this: it is the CPU of a project's machine. */
  readonly defaultCpu?: CpuName;
  /** Nor this: the source has just been assembled for another output, and its warnings shown. */
  readonly isRepeat?: boolean;
}

export interface MachineFlags {
  readonly machine?: string;
  readonly rom?: readonly string[];
  readonly romWindow?: RomWindow;
  readonly date?: Date;
  readonly voltage?: Readonly<Record<string, number>>;
  readonly dosRom?: string;
  readonly ram?: "32" | "64";
  readonly artefacts?: "blue" | "red" | "off";
  readonly disk?: readonly string[];
  readonly fastLoad?: boolean;
  readonly autostart?: boolean;
  readonly jit?: boolean;
  readonly folder?: string;
  /** No option sets this: it is a project's folder, which stands in for the current one. */
  readonly defaultFolder?: string;
  readonly org?: number;
  readonly entry?: string;
  readonly symbols?: string;
}

/** An option that takes one of a few names, in any letter case. A function is called only when the names are needed. */
export function choiceOption(
  flags: string,
  description: string,
  choices: readonly string[] | (() => string[]),
): Option {
  const names = typeof choices === "function" ? choices : () => choices;
  const option = new Option(flags, description).argParser((text) => {
    if (names().includes(text.toLowerCase())) return text.toLowerCase();
    throw new InvalidArgumentError(`Choose from ${names().join(", ")}.`);
  });
  return Object.defineProperty(option, "argChoices", { get: names });
}

export const cpuOption = (): Option =>
  choiceOption("--cpu <name>", "the processor, if the file does not say", cpuNames);

export const originOption = (): Option =>
  new Option("--org <address>", "where a raw binary loads (default: 100h for CP/M, else 0)").argParser(
    numberArgument(0, 0xffff),
  );

function definition(text: string, earlier: SourceFlags["define"] = {}): SourceFlags["define"] {
  const [, name, value = "1"] = /^(\d+|[^\s=\d][^\s=]*)(?:=(.*))?$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Write it as NAME or NAME=VALUE.");
  return { ...earlier, [name]: parseNumber(value) ?? value };
}

function machineName(text: string): string {
  if (machineNames.includes(text.toLowerCase())) return text.toLowerCase();
  if (/[./\\]/.test(text)) return text;
  throw new InvalidArgumentError(`Choose from ${machineNames.join(", ")}, or give a board's .json file.`);
}

function romWindow(text: string): RomWindow {
  const [size, offset = 0, ...rest] = text.split("@").map((part) => {
    const value = /^\d+k$/i.test(part) ? Number.parseInt(part, 10) * 1024 : parseNumber(part);
    return value ?? -1;
  });
  if (size > 0 && offset >= 0 && rest.length === 0) return { size, offset };
  throw new InvalidArgumentError("Write it as SIZE@OFFSET, as in 8K@8000h.");
}

function localDate(text: string): Date {
  const [, day, time = "00:00"] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?))?$/.exec(text) ?? [];
  const date = new Date(`${day}T${time}`);
  if (date.getDate() === Number(day?.slice(-2))) return date;
  throw new InvalidArgumentError("Write a real date as 2025-12-31 or 2025-12-31T23:59:30.");
}

function voltage(text: string, earlier: MachineFlags["voltage"] = {}): MachineFlags["voltage"] {
  const [, input, volts] = /^([^=]+)=(-?\d*\.?\d+)v?$/i.exec(text) ?? [];
  if (!input) throw new InvalidArgumentError("Write it as INPUT=VOLTS, as in adc.0=2.5.");
  return { ...earlier, [input]: Number(volts) };
}

export function addSourceOptions(command: Command): Command {
  return command
    .optionsGroup("Source:")
    .addOption(cpuOption())
    .addOption(choiceOption("--dialect <name>", "the assembler that the source was written for", dialectNames))
    .option("-I, --include <folder>", "also look here for included files", repeatable)
    .option("-D, --define <name[=value]>", "define a symbol (as 1, with no value)", definition)
    .option("--pragma <names>", "set the dialect's pragmas, as on its tool's command line", repeatable);
}

export function addMachineOptions(command: Command): Command {
  return command
    .optionsGroup("Machine:")
    .option("--machine <name|board.json>", machineNames.join(", "), machineName)
    .option("--rom <file>", "the system ROM, or a zip of it; twice for two chips (or set WYVERN_ROM)", repeatable)
    .option("--rom-window <size@offset>", "the part of a board's EPROM that its jumpers select", romWindow)
    .option("--date <date>", "where a board's clock chip starts (default: now)", localDate)
    .option("--voltage <input=volts>", "the level at one of a board's analog inputs", voltage)
    .option("--dos-rom <file>", "the disk cartridge's ROM (or set WYVERN_DOS_ROM)")
    .addOption(choiceOption("--ram <K>", "64 upgrades a Dragon 32", ["32", "64"]))
    .addOption(
      choiceOption("--artefacts <phase>", "NTSC's false colours (default: blue on NTSC machines)", [
        "blue",
        "red",
        "off",
      ]),
    )
    .option("--disk <file>", "put a disk, or a board's card, in the next drive", repeatable)
    .option("--no-fast-load", "play tapes at their true speed")
    .option("--no-autostart", "put the tape or disk in, but type nothing")
    .option("--no-jit", "interpret all Z80 code, and translate none to WebAssembly")
    .option("--folder <folder>", "the host folder that is CP/M's drive A (default: the current one)")
    .addOption(originOption())
    .option("--entry <address>", "start here")
    .option("--symbols <file>", "read names for a binary's addresses");
}
