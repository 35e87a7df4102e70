import { type OutputFormat, type PagedKind, parseNumber } from "@wyvern8/toolchain";
import { type Command, InvalidArgumentError, Option } from "commander";
import { numberArgument, repeatable } from "../host/arguments.js";
import { addSourceOptions, choiceOption, IMAGE_FORMATS, type SourceFlags } from "../program/options.js";

export interface LinkFlags extends SourceFlags {
  readonly output?: string;
  readonly format?: OutputFormat;
  /** What to call the program on a tape, which only a project says. */
  readonly name?: string;
  readonly library?: readonly string[];
  readonly org?: number;
  readonly data?: number;
  readonly load?: number;
  readonly l80?: boolean;
  readonly paged?: PagedKind;
  readonly section?: ReadonlyMap<string, number>;
  readonly script?: string;
  readonly entry?: string;
  readonly fill?: number;
  readonly map?: string;
  readonly symbols?: string;
  readonly debug?: boolean;
}

function sectionAddress(text: string, earlier: LinkFlags["section"] = new Map()): LinkFlags["section"] {
  const [, name, value = ""] = /^([^\s=]+)\s*=\s*(.*)$/.exec(text) ?? [];
  const address = parseNumber(value);
  if (address === undefined) throw new InvalidArgumentError("Write it as NAME=ADDRESS, such as _DATA=0x8000.");
  return new Map([...earlier, [name, address]]);
}

export function addLinkCommand(program: Command): void {
  const formats = [...IMAGE_FORMATS, "os9", "rel"];
  const command = program
    .command("link")
    .description("join object files into a program")
    .argument("<files...>", "modules, libraries and sources; FILE@ADDRESS gives one an origin")
    .option("-o, --output <file>", "where to write (default: the first file's name, as .com or .bin)")
    .addOption(
      choiceOption("--format <name>", "what to write, if the extension does not say; rel is a library", formats),
    )
    .option("-l, --library <file>", "take from this file only the modules that are needed", repeatable)
    .option("--org <address>", "where the code goes (default: as the format's own linker)", numberArgument(0, 0xffff))
    .option("--data <address>", "where the data goes (default: after the code)", numberArgument(0, 0xffff))
    .option(
      "--load <address>",
      "where a raw file of REL modules starts (default: 0100h for .com)",
      numberArgument(0, 0xffff),
    )
    .addOption(new Option("--l80", "lay REL modules out as LINK-80 does with no /D").conflicts("data"))
    .addOption(
      choiceOption("--paged <kind>", "make a page-relocatable file for CP/M", ["prl", "spr", "bios"]).conflicts([
        "org",
        "data",
        "l80",
        "load",
      ]),
    )
    .option("--section <name=address>", "where the sections of a name go", sectionAddress)
    .option("--script <file>", "lay the sections out by a script of lwlink's")
    .option("--entry <address|symbol>", "where the program starts")
    .option("--fill <byte>", "put this byte in the gaps of a raw file", numberArgument(0, 0xff))
    .option("--map <file>", "also write a map of the modules and symbols")
    .option("--symbols <file>", "also write a .SYM file")
    .option("--debug", "also write NAME.lines beside the program, for the debugger");
  addSourceOptions(command).action(async (files: string[], flags: LinkFlags) => {
    const { linkFiles } = await import("./link.js");
    linkFiles(files, flags);
  });
}
