import { type CpmOptions, createCpm } from "@wyvern8/boards";
import type { ProgramImage } from "@wyvern8/machine";
import { type CpuDescription, describeCpu } from "../cpus.js";
import { CPM_ORIGIN, isCpmCommandName } from "../program/file-names.js";
import { placedImage } from "../program/image.js";
import { describeCpuOf, type Program } from "../program/program.js";
import type { MachineDescription } from "./description.js";

const FAMILY = "z80";
const BDOS = 5;

/** The processor of a CPU's own machine, which for an 8080 is a Z80. */
const processorFor = (cpu: CpuDescription | undefined) =>
  cpu?.family === FAMILY ? ((cpu.machine ?? cpu.name) as CpmOptions["cpu"]) : undefined;

export const cpm: MachineDescription = {
  name: "cpm",
  title: "CP/M",
  isUnpaced: true,
  terminal: "auto",
  takes: ["cpm"],

  claims(program, cpu) {
    if (program.kind === "file" && isCpmCommandName(program.file.name)) return true;
    const image = placedImage(program);
    if (!image || (cpu && cpu.family !== FAMILY) || !startsAtCpmOrigin(program, image)) return false;
    // Z180 firmware often starts at 0100h as well, past its vectors.
    return processorFor(cpu) === "z80" || callsBdos(image);
  },

  systemCalls({ segments }, cpu) {
    if (cpu.family !== FAMILY) return undefined;
    const advice =
      segments.at(0)?.address === CPM_ORIGIN
        ? "that is a call to CP/M, so choose the machine cpm"
        : "the program calls CP/M but is not at 0100h, so begin it with ORG 100H";
    return { first: BDOS, last: BDOS, advice };
  },

  start(program, options) {
    const wanted = program?.kind === "source" ? describeCpuOf(program) : describeCpu(options.cpu);
    // A program for another family is refused as it is loaded, with a better message.
    const cpu = processorFor(wanted) ?? (program ? undefined : wanted?.name);
    const write = options.console ?? (() => {});
    return {
      machine: createCpm({ write, cpu, prompt: !program, jit: options.jit, ...options.cpm }),
      origin: CPM_ORIGIN,
    };
  },
};

/** The first bytes there may be reserved rather than filled. */
function startsAtCpmOrigin(program: Program, { segments }: ProgramImage): boolean {
  const lowest = segments.at(0)?.address ?? 0;
  if (program.kind !== "source" || lowest <= CPM_ORIGIN) return lowest === CPM_ORIGIN;
  return program.result.lines.find(({ kind, bytes }) => kind === "reserve" || bytes.length > 0)?.address === CPM_ORIGIN;
}

function callsBdos({ segments }: ProgramImage): boolean {
  const [call, jump] = [0xcd, 0xc3];
  return segments.some(({ bytes }) =>
    bytes.some((opcode, at) => (opcode === call || opcode === jump) && bytes[at + 1] === BDOS && bytes[at + 2] === 0),
  );
}
