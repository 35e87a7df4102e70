import { UsageError } from "../host/failure.js";
import { reportFailure } from "../host/report-failure.js";
import { repeatOnSave } from "../host/watch-files.js";
import { buildProgram, prerequisitesOf, withSourceFlags } from "./build.js";
import { choose } from "./choose.js";
import type { BuildFlags } from "./command.js";

export async function build(operands: readonly string[], flags: BuildFlags): Promise<void> {
  if (flags.watch) await repeatOnSave(() => buildOnce(operands, flags));
  else buildOnce(operands, flags);
}

function buildOnce(operands: readonly string[], flags: BuildFlags): void {
  const built = new Set<string>();
  const failed = new Set<string>();
  for (const operand of operands.length > 0 ? operands : [undefined]) {
    const choice = choose(operand, flags);
    if (!choice) {
      const cause = operand ? `no project names ${operand}` : "there is no wyvern.json in this folder or above it";
      throw new UsageError(`${cause}; wyvern init makes a project, and wyvern asm builds without one`);
    }
    const { project, program: named } = choice;
    const key = ({ name }: { name: string }) => `${project.file} ${name}`;
    // One program's errors do not keep the others from being built, unless they need its outputs.
    for (const program of named ? [...prerequisitesOf(project, named), named] : project.programs) {
      if (built.has(key(program))) continue;
      built.add(key(program));
      if (failed.size > 0 && prerequisitesOf(project, program).some((each) => failed.has(key(each)))) continue;
      try {
        buildProgram(project, withSourceFlags(program, flags), flags);
      } catch (error) {
        failed.add(key(program));
        const status = reportFailure(error);
        if (!flags.watch) process.exitCode = status;
      }
    }
  }
}
