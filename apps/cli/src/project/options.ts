import type { ProjectProgram } from "@wyvern8/toolchain";
import type { Command } from "commander";

export interface ProjectFlags {
  /** False for none. */
  readonly project?: string | false;
  /** No option sets this: it is the chosen program, once the options have been laid over it. */
  readonly program?: ProjectProgram;
}

export const PROJECT_OPTION = ["--project <file|folder>", "the project (default: the nearest wyvern.json)"] as const;

export function addProjectOptions(command: Command): Command {
  return command.option(...PROJECT_OPTION).option("--no-project", "use no project's settings");
}
