import type { RomImage } from "@wyvern8/dragon32";
import { type CpuChoice, describeCpu } from "../cpus.js";
import { rawBytesOf } from "../program/image.js";
import { describeCpuOf, type Program } from "../program/program.js";
import { ToolchainError } from "../toolchain-error.js";
import type { MachineDescription, SessionOptions } from "./description.js";
import { DEFAULT_MACHINE, findMachine, MACHINES } from "./index.js";

/** What else may tell which machine is meant. */
export interface MachineHints extends Pick<SessionOptions, "dragon" | "spareRoms"> {
  /** Only a machine with a screen, or a front panel, will do. */
  readonly needsScreen?: boolean | undefined;
}

/** The machine to run a program on, or to boot with none, when the user names none. `cpu` is the user's choice, if any. */
export function chooseMachine(program: Program | undefined, cpu?: CpuChoice, hints: MachineHints = {}): string {
  const asked = program?.kind === "source" ? program.machine : undefined;
  // A name that is not known is that of a board file, which may have a screen.
  const { hasScreen, hasPanel } = findMachine(asked) ?? { hasScreen: true };
  if (asked && (!hints.needsScreen || hasScreen || hasPanel)) return asked;
  const { rom, dosRom } = hints.dragon ?? {};
  const raw = program && rawBytesOf(program);
  const isKnownRom = (image: RomImage | undefined) =>
    MACHINES.some(knows("system", image)) || MACHINES.some(knows("dos", image));
  const machine =
    hints.needsScreen || [rom, dosRom, raw].some(isKnownRom) ? DEFAULT_MACHINE : usualMachine(program, cpu);
  if (!machine.roms) return machine.name;

  const suits: Preference = (each) => program && each.suits?.(program);
  // A snapshot's machine is certain. Any other file's is a guess, which yields to the ROMs that the user has named.
  if (program?.kind === "snapshot") return relative([suits]).name;
  const named = [knows("system", rom), knows("dos", dosRom), knows("system", raw), knows("dos", raw)];
  return relative([...named, suits, knows("system", hints.spareRoms?.system)]).name;
}

type Preference = (machine: MachineDescription) => boolean | undefined;

function knows(role: "system" | "dos", image: RomImage | undefined): Preference {
  return (machine) => image && machine.roms?.[role]?.recognises?.([image].flat());
}

/** Of the machines that take ROMs, the first that meets each preference in turn. One that none meets is passed over. */
function relative(preferences: readonly Preference[]): MachineDescription {
  let left = MACHINES.filter(({ roms }) => roms);
  for (const preference of preferences) {
    const preferred = left.filter(preference);
    if (preferred.length > 0) left = preferred;
  }
  return left[0];
}

function usualMachine(program: Program | undefined, cpu: CpuChoice | undefined): MachineDescription {
  const chosen = describeCpu(cpu) ?? (program && describeCpuOf(program));
  const claimant = program && MACHINES.find((machine) => machine.claims?.(program, chosen));
  const machine =
    claimant ?? (chosen ? findMachine(chosen.machine ?? chosen.name) : program ? undefined : DEFAULT_MACHINE);
  if (machine) return machine;

  const doubt = program?.kind === "file" && program.file.kind === "unknown" ? program.file.doubt : undefined;
  const silence = "it does not say which machine it is for";
  throw new ToolchainError(doubt ? `${doubt}; as a raw binary, ${silence}` : silence, { needs: ["machine"] });
}
