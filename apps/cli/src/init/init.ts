import { existsSync, mkdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { cpuOfMachine, describeMachine, PROJECT_FILE } from "@wyvern8/toolchain";
import { InputError, systemCause } from "../host/failure.js";
import { oneLine, printNote } from "../host/messages.js";
import { writeOutputs } from "../host/output-files.js";
import { checkNamed } from "../host/paths.js";
import { mainSource } from "./main-source.js";
import { platformOf } from "./platforms.js";

export function init(folder: string, machineName: string): void {
  checkNamed(folder);
  const machine = describeMachine(machineName);
  const cpu = cpuOfMachine(machineName) ?? "z80";
  const platform = platformOf(machine);
  const name =
    basename(resolve(folder))
      .replace(/[^\w.-]+/g, "-")
      .replace(/^[.-]+|-+$/g, "") || "main";
  const program = {
    ...{ name, sources: ["main.asm"], cpu, machine: machine.name, testMachine: platform.testMachine },
    outputs: [`build/${name}.${platform.extension}`],
    listing: `build/${name}.lst`,
  };
  // A short list reads best on one line.
  const project = JSON.stringify({ version: 1, programs: [program] }, null, 2).replace(/\[\s+("[^"]*")\s+\]/g, "[$1]");
  const contents = { [PROJECT_FILE]: `${project}\n`, "main.asm": mainSource(cpu), "machine.asm": platform.source };
  const files = Object.entries(contents).map(([file, content]) => ({ path: join(folder, file), content }));

  const taken = files.find(({ path }) => existsSync(path));
  if (taken) throw new InputError("it exists already, and would be overwritten; choose another folder", taken.path);
  const ignore = join(folder, ".gitignore");
  if (!existsSync(ignore)) files.push({ path: ignore, content: "build/\n" });
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(`cannot make the folder: ${systemCause(error)}`, folder);
  }
  writeOutputs(files);
  const where = folder === "." ? "this folder" : oneLine(folder);
  printNote(`Made a project for ${machine.name} in ${where}. There, try wyvern run, wyvern test and wyvern build.`);
}
