import { runTests, type TestResult } from "@wyvern8/debug-core";
import { buildProject } from "../build/build-project.js";
import { messageOf } from "../problem.js";
import type { Project } from "../project/project.js";
import type { RomSet } from "../project/roms.js";
import { openBuild } from "../run/open-build.js";

export interface TestRequest {
  readonly project: Project;
  readonly roms: RomSet;
}

/** The results, or why there are none. */
export type TestReport = readonly TestResult[] | string;

/** Runs the `;@test` lines on a machine of their own, as `wyvern test` does. */
export function testProject({ project, roms }: TestRequest): TestReport {
  try {
    const printed: number[] = [];
    const build = buildProject(project, { forTests: true });
    const { session } = openBuild({ project, build }, roms, (byte) => printed.push(byte));
    return runTests(session, { takeConsole: session.machine.serialConsole && (() => printed.splice(0)) });
  } catch (error) {
    return messageOf(error);
  }
}
