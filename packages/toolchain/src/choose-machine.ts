import type { CpuName, ProgramImage } from "@wyvern8/machine";
import { CPM_ORIGIN, isCpmCommandName } from "./program/file-names.js";
import { placedImage } from "./program/image.js";
import { cpuOfProgram, type Program } from "./program/read-program.js";
import { ToolchainError } from "./toolchain-error.js";

/** The machine to run a program on when the user names none. `cpu` is the user's choice, if any. */
export function chooseMachine(program: Program, cpu?: CpuName): string {
  if (program.kind === "source" && program.machine) return program.machine;
  if (program.kind === "file" && isCpmCommandName(program.file.name)) return "cpm";
  const own = cpuOfProgram(program);
  if (program.kind !== "source" && own === "6809" && (cpu ?? own) === own) return "dragon32";

  const chosen = cpu ?? own;
  const image = placedImage(program);
  if (image && chosen !== "6809" && startsAtCpmOrigin(program, image)) {
    // Z180 firmware often starts at 0100h as well, past its vectors.
    if (chosen === "z80" || callsBdos(image)) return "cpm";
  }
  if (chosen) return chosen;

  const doubt = program.kind === "file" && program.file.kind === "unknown" ? program.file.doubt : undefined;
  const silence = "it does not say which machine it is for";
  throw new ToolchainError(doubt ? `${doubt}; as a raw binary, ${silence}` : silence, { needs: ["machine"] });
}

/** The first bytes there may be reserved rather than filled. */
function startsAtCpmOrigin(program: Program, { segments }: ProgramImage): boolean {
  const lowest = segments.at(0)?.address ?? 0;
  if (program.kind !== "source" || lowest <= CPM_ORIGIN) return lowest === CPM_ORIGIN;
  return program.result.lines.find(({ kind, bytes }) => kind === "reserve" || bytes.length > 0)?.address === CPM_ORIGIN;
}

function callsBdos({ segments }: ProgramImage): boolean {
  const [call, jump] = [0xcd, 0xc3];
  return segments.some(({ bytes }) =>
    bytes.some((opcode, at) => (opcode === call || opcode === jump) && bytes[at + 1] === 5 && bytes[at + 2] === 0),
  );
}
