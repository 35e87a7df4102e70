import { DebuggerError } from "@wyvern8/debugger";
import type { Session } from "@wyvern8/toolchain";
import { type Build, sourceOf } from "./build/build.js";
import { Builder } from "./build/builder.js";
import { withLibraries } from "./on-demand.js";
import { messageOf, type Problem } from "./problem.js";
import type { Library, OpenProject } from "./project/library.js";
import type { Roms } from "./project/roms.js";
import { type BuiltProject, type OpenedBuild, openBuild, runAlike } from "./run/open-build.js";
import { Runner } from "./run/runner.js";
import { Signal } from "./signal.js";

export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

/** What is in the machine: a build of the open project, or a file such as a tape that runs in its place. */
export interface Loaded extends BuiltProject, OpenedBuild {
  /** That of the open project, if it is one. */
  readonly lineage: string | undefined;
}

/** Builds the open project whenever it changes, and keeps the machine running its last good build. */
export class Workbench {
  readonly runner = new Runner();
  /** The latest build of the open project. Undefined until it has had one. */
  readonly build = new Signal<Build | undefined>(undefined);
  /** The open project has changed since that build. */
  readonly building = new Signal(false);
  readonly loaded = new Signal<Loaded | undefined>(undefined);
  /** Takes what the guest sends to its console. */
  console: (byte: number) => void = () => {};

  readonly #builder = new Builder();
  #lineage: string | undefined = undefined;
  /** A file was started after the open project last changed, so the build under way must not displace it. */
  #fileIsNewer = false;
  #breakpoints: readonly SourceLine[] = [];
  #breakpointIds: number[] = [];

  constructor(
    readonly library: Library,
    readonly roms: Roms,
  ) {}

  /** Nothing is built until this is called. */
  start(): void {
    this.library.current.watch((open) => void this.#rebuild(open));
  }

  /** The machine holds just what the editor shows, so that their lines correspond. */
  get isUpToDate(): boolean {
    return this.loaded.value?.project === this.library.project;
  }

  /** Runs a file in place of the open project. If it cannot start this throws, and the machine is as it was. */
  runFile(file: BuiltProject): readonly string[] {
    const { warnings } = this.#load(file, undefined);
    this.#fileIsNewer = true;
    return warnings;
  }

  /** Goes back to the open project, from a file that was run in its place. */
  runProject(): void {
    this.#unload();
    this.#fileIsNewer = false;
    void this.#rebuild(this.library.current.value);
  }

  /** Loads what is in the machine again, from power-on. */
  restart(): void {
    const loaded = this.loaded.value;
    if (loaded) this.#load(loaded, loaded.lineage);
    else this.runProject();
  }

  setBreakpoints(lines: readonly SourceLine[]): void {
    this.#breakpoints = lines;
    if (this.isUpToDate) this.#armBreakpoints();
  }

  async #rebuild(open: OpenProject): Promise<void> {
    const { project, lineage } = open;
    this.#fileIsNewer = false;
    this.building.value = true;
    if (lineage !== this.#lineage) this.build.value = undefined;
    this.#lineage = lineage;
    const build = await this.#builder.build(project);
    if (!build) return;

    // The project may change while a machine is being fetched.
    const isLatest = () => open === this.library.current.value;
    const failure = await withLibraries(() =>
      isLatest() && !this.#fileIsNewer ? this.#runLatest({ project, build }, open) : undefined,
    );
    if (!isLatest()) return;
    this.building.value = false;
    this.build.value = failure ? { ...build, problems: [failure, ...build.problems] } : build;
    this.runner.refresh();
  }

  #runLatest(latest: BuiltProject, { lineage, isEdited }: OpenProject): Problem | undefined {
    const loaded = this.loaded.value?.lineage === lineage ? this.loaded.value : undefined;
    if (!loaded) this.#unload();
    if (!latest.build.machine) return undefined;
    try {
      const isUnderWay = loaded && !this.runner.session.value?.pause.stop;
      if (isUnderWay && isEdited && runAlike(loaded, latest)) this.#carryOn(latest, loaded);
      else this.#load(latest, lineage);
      return undefined;
    } catch (error) {
      return { severity: "error", message: `it cannot run: ${messageOf(error)}` };
    }
  }

  #load(built: BuiltProject, lineage: string | undefined): Session {
    // Firmware may print as it starts, before there is a terminal for this machine.
    const printed: number[] = [];
    let print: (byte: number) => void = (byte) => printed.push(byte);
    const opened = openBuild(built, this.roms.value, (byte) => print(byte));
    this.runner.attach(opened.session);
    this.#breakpointIds = [];
    this.loaded.value = { ...built, ...opened, lineage };
    print = this.console;
    for (const byte of printed) print(byte);
    if (lineage !== undefined) this.#armBreakpoints();
    this.runner.move({ kind: "continue", stopsAtOnce: true });
    return opened.session;
  }

  /** Leaves the machine where it is, with its history, and tells the debugger only of the new lines and names. */
  #carryOn(built: BuiltProject, loaded: Loaded): void {
    const assembly = sourceOf(built.build)?.result;
    if (assembly) this.runner.session.value?.replaceSource(assembly);
    this.loaded.value = { ...loaded, ...built, session: { ...loaded.session, assembly } };
    this.#armBreakpoints();
  }

  #unload(): void {
    this.runner.attach(undefined);
    this.loaded.value = undefined;
  }

  #armBreakpoints(): void {
    const session = this.runner.session.value;
    if (!session) return;
    for (const { id } of session.breakpoints.all) if (this.#breakpointIds.includes(id)) session.breakpoints.remove(id);
    this.#breakpointIds = this.#breakpoints.flatMap(({ file, line }) => {
      try {
        return session.breakpoints.add({ trigger: { kind: "code", addresses: session.locate(`${file}:${line}`) } }).id;
      } catch (error) {
        // No code comes at or after the line, as yet.
        if (error instanceof DebuggerError) return [];
        throw error;
      }
    });
  }
}
