import type { Place } from "@wyvern8/asm";
import type { Analysis } from "@wyvern8/language";
import { withProjectFile } from "../build/project-file.js";
import { analyse, readMachine } from "../build/sources.js";
import { withLibraries } from "../on-demand.js";
import type { Project } from "../project/project.js";
import { ANSWERS, type Topic } from "./questions.js";

export interface Question {
  readonly project: Project;
  /** It stays the same for as long as the project does. */
  readonly revision: number;
  readonly topic: Topic;
  readonly at: Place;
  readonly text: string;
}

let latest: { readonly revision: number; readonly analysis: Analysis | undefined } | undefined;

/** Undefined if the settings are wrong, which the build reports. */
function analysisOf(given: Project): Analysis | undefined {
  try {
    const project = withProjectFile(given);
    const { machine } = project.settings;
    return analyse(project, machine === undefined ? undefined : readMachine(project, machine));
  } catch {
    return undefined;
  }
}

async function answer({ project, revision, topic, at, text }: Question): Promise<unknown> {
  if (revision !== latest?.revision) latest = { revision, analysis: await withLibraries(() => analysisOf(project)) };
  const { analysis } = latest;
  return analysis && withLibraries(() => ANSWERS[topic](analysis, at, text));
}

addEventListener("message", ({ data }: MessageEvent<Question>) => {
  answer(data).then(postMessage).catch(reportError);
});
