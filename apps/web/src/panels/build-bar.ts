import type { CpuName } from "@wyvern8/machine";
import { cpuNames, describeMachine, dialectNames, machineNames } from "@wyvern8/toolchain";
import { type Build, sourceOf } from "../build/build.js";
import { isBoardFile, type Settings, withSettings } from "../project/project.js";
import type { TestRuns } from "../testing/test-runs.js";
import { type Choices, Select } from "../ui/controls.js";
import { countOf, h, setText } from "../ui/dom.js";
import type { Workbench } from "../workbench.js";

/** A build that takes less than this is not worth mentioning. */
const SLOW_BUILD_MS = 400;

/** How a CPU or a machine is written for people. */
export function titleOf(name: string): string {
  if (machineNames.includes(name)) return describeMachine(name).title;
  return isBoardFile(name) ? name : name.toUpperCase();
}

/** The first choice leaves it to the source, and says what came of that. */
function choices<Name extends string>(
  names: readonly Name[],
  chosen: Name | undefined,
  found: string | undefined,
  title = (name: string) => name,
): [Choices<Name | "">, Name | ""] {
  const automatic = ["", found && !chosen ? `${title(found)} (auto)` : "Auto"] as const;
  const all = chosen && !names.includes(chosen) ? [...names, chosen] : names;
  return [[automatic, ...all.map((name) => [name, title(name)] as const)], chosen ?? ""];
}

function summaryOf(build: Build | undefined): string {
  const errors = build?.problems.filter(({ severity }) => severity === "error").length;
  if (errors) return countOf(errors, "error");
  const program = build?.program;
  if (program?.kind === "file" && program.file.kind === "basic") return countOf(program.file.lines.length, "line");
  const size = sourceOf(build)?.result.segments.reduce((total, { bytes }) => total + bytes.length, 0);
  return size === undefined ? "" : countOf(size, "byte");
}

/** The CPU, dialect and machine to build for, and how the build went. */
export function buildBar(workbench: Workbench, tests: TestRuns): HTMLElement {
  const { library } = workbench;
  const change = (settings: Settings) => library.edit(withSettings(library.project, settings));
  const cpu = new Select<CpuName | "">("CPU", (name) => change({ cpu: name || undefined }));
  const dialect = new Select<string>("Dialect", (name) => change({ dialect: name || undefined }));
  const machine = new Select<string>("Machine", (name) => change({ machine: name || undefined }));
  const summary = h("p", { class: "summary" });

  function show(): void {
    const { settings, files } = library.project;
    const build = workbench.build.value;
    const source = sourceOf(build);
    const boards = files.map(({ name }) => name).filter(isBoardFile);
    const suited = typeof build?.machine === "string" ? build.machine : source?.machine;
    cpu.show(...choices(cpuNames, settings.cpu, source?.cpu, titleOf));
    dialect.show(...choices(source ? dialectNames(source.cpu) : [], settings.dialect, source?.dialect));
    machine.show(...choices([...machineNames, ...boards], settings.machine, suited, titleOf));
    setText(summary, [summaryOf(build), tests.summary].filter(Boolean).join(", "));
  }
  workbench.build.watch(show);
  tests.watch(show);

  let timer: ReturnType<typeof setTimeout> | undefined;
  workbench.building.watch((isBuilding) => {
    clearTimeout(timer);
    if (isBuilding) timer = setTimeout(() => setText(summary, "Assembling…"), SLOW_BUILD_MS);
  });
  return h("div", { class: "build-bar" }, cpu.element, dialect.element, machine.element, summary);
}
