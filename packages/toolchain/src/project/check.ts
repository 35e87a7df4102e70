import { checkShape, type Path, type Problem, quote, suggest } from "@wyvern8/formats/json";
import { describeCpu } from "../cpus.js";
import { findMachine, machineNames } from "../machines/index.js";
import { projectSchema, type StoredProgram, type StoredProject, type StoredSettings } from "./schema.js";

export const isBoardFile = (machine: string): boolean => /\.json$/i.test(machine);

/** Every mistake that shows in the file itself. What it means is looked at only once its shape is right. */
export function checkProject(value: unknown): Problem[] {
  const wrongShape = checkShape(value, projectSchema());
  if (wrongShape.length > 0) return wrongShape;
  const project = value as StoredProject;
  const { programs } = project;
  return [
    ...checkMachineName(project, []),
    ...programs.flatMap((program, index) => {
      const at = ["programs", index];
      return [...checkMachineName(program, at), ...checkSuitsMachine(program, project, at), ...checkSteps(program, at)];
    }),
    ...repeats(
      programs.map(({ name }, index) => [name, ["programs", index, "name"]]),
      "two programs have this name",
    ),
    ...repeats(
      programs.flatMap((program, index) => filesWritten(program, ["programs", index])),
      "two outputs have this name",
    ),
  ];
}

function checkMachineName({ machine }: StoredSettings, at: Path): Problem[] {
  if (machine === undefined || isBoardFile(machine) || machineNames.includes(machine)) return [];
  return [{ path: [...at, "machine"], message: `${quote(machine)} is not known; ${suggest(machine, machineNames)}` }];
}

/** A setting for all programs is passed over where it does not apply, so only a program's own are checked. */
function checkSuitsMachine(program: StoredProgram, project: StoredProject, at: Path): Problem[] {
  const machine = findMachine(program.machine ?? project.machine);
  if (!machine) return [];
  const problems = settingsUnfitFor(machine.name)
    .filter((name) => program[name] !== undefined)
    .map((name) => ({ path: [...at, name], inName: true, message: `this does not apply to ${machine.title}` }));
  const [cpu, own] = [describeCpu(program.cpu ?? project.cpu), describeCpu(machine.cpu)];
  if (!cpu || !own || cpu.family === own.family) return problems;
  const path = program.cpu ? [...at, "cpu"] : ["cpu"];
  return [...problems, { path, message: `${machine.title} has a ${own.name}, which cannot run ${cpu.name} code` }];
}

/** None, for a machine that is not built in. */
export function settingsUnfitFor(name: string | undefined): (keyof StoredSettings | "arguments")[] {
  const machine = findMachine(name);
  if (!machine) return [];
  const { roms, takes = [] } = machine;
  const isBoard = takes.includes("boardRom");
  const isCpm = takes.includes("cpm");
  const applies = { roms: roms ?? isBoard, dosRom: roms?.dos, disks: roms?.dos ?? isBoard, ram: roms };
  const all = { ...applies, folder: isCpm, arguments: isCpm };
  return (Object.keys(all) as (keyof typeof all)[]).filter((setting) => !all[setting]);
}

function checkSteps({ link, listing, outputs = [] }: StoredProgram, at: Path): Problem[] {
  if (!link) return [];
  const layouts = outputs.flatMap((output, index) =>
    typeof output === "object" && output.layout ? [[...at, "outputs", index, "layout"]] : [],
  );
  return [...(listing ? [[...at, "listing"]] : []), ...layouts].map((path) => ({
    path,
    inName: true,
    message: 'this is for a program with no "link"',
  }));
}

type Named = readonly [name: string, path: Path];

function filesWritten({ outputs = [], listing, symbols, link }: StoredProgram, at: Path): Named[] {
  const all: (readonly [string | undefined, Path])[] = [
    ...outputs.map((each, index): Named => [typeof each === "string" ? each : each.file, [...at, "outputs", index]]),
    [listing, [...at, "listing"]],
    [symbols, [...at, "symbols"]],
    [link?.map, [...at, "link", "map"]],
  ];
  return all.filter((each): each is Named => each[0] !== undefined);
}

function repeats(named: readonly Named[], message: string): Problem[] {
  const seen = new Set<string>();
  return named.flatMap(([name, path]) => (seen.size === seen.add(name).size ? [{ path, message }] : []));
}
