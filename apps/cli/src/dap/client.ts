import { existsSync, realpathSync } from "node:fs";
import { basename, resolve } from "node:path";
import { Event } from "@vscode/debugadapter";
import type { DebugProtocol } from "@vscode/debugprotocol";

export interface SourcePlace {
  readonly file: string;
  readonly line: number;
  readonly column?: number | undefined;
}

type Category = "console" | "stdout" | "stderr";

/** The same for every spelling of a path, and through links. */
export function identityOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/** The editor at the other end: what it understands, and how it names places. */
export class Client {
  abilities: Partial<DebugProtocol.InitializeRequestArguments> = {};
  /** Where a program's files are looked for, if their paths are relative. */
  folders: readonly string[] = [];
  /** How the client has spelt paths, by their identities. With another spelling it would open a second copy. */
  readonly #spellings = new Map<string, string>();
  /** The files that are built in or lost. The client asks for their text by their number here, from 1. */
  readonly #unfound: string[] = [];
  readonly #send: (event: DebugProtocol.Event) => void;
  /** Output is sent in batches, since a logpoint can make thousands of lines a second. */
  #unsent: { category: Category; output: string } | undefined = undefined;

  constructor(send: (event: DebugProtocol.Event) => void) {
    this.#send = send;
  }

  /** How far the client's numbers for lines are below ours. */
  get lineShift(): number {
    return this.abilities.linesStartAt1 === false ? 1 : 0;
  }

  event(name: string, body: object = {}): void {
    this.flush();
    this.#send(new Event(name, body));
  }

  write(text: string, category: Category): void {
    if (this.#unsent?.category !== category) this.flush();
    this.#unsent = { category, output: (this.#unsent?.output ?? "") + text };
  }

  print(line: string, category: Category = "console", place?: SourcePlace): void {
    if (place) this.event("output", { category, output: `${line}\n`, ...this.locate(place) });
    else this.write(`${line}\n`, category);
  }

  flush(): void {
    if (this.#unsent) this.#send(new Event("output", this.#unsent));
    this.#unsent = undefined;
  }

  /** The path of one of the program's files, if it can be found. */
  pathOf(file: string): string | undefined {
    const found = this.folders.map((folder) => resolve(folder, file)).find((path) => existsSync(path));
    return found && (this.#spellings.get(identityOf(found)) ?? found);
  }

  sourceOf(file: string): DebugProtocol.Source {
    const path = this.pathOf(file);
    if (path) return { name: basename(file), path };
    if (!this.#unfound.includes(file)) this.#unfound.push(file);
    return { name: basename(file), sourceReference: this.#unfound.indexOf(file) + 1 };
  }

  locate({ file, line, column = 1 }: SourcePlace): { source: DebugProtocol.Source; line: number; column: number } {
    const columnShift = this.abilities.columnsStartAt1 === false ? 1 : 0;
    return { source: this.sourceOf(file), line: line - this.lineShift, column: column - columnShift };
  }

  /** Which of `files` the client means. */
  fileOf({ path = "", sourceReference }: DebugProtocol.Source, files: readonly string[]): string | undefined {
    if (sourceReference) return files.find((file) => file === this.#unfound[sourceReference - 1]);
    const wanted = identityOf(path);
    this.#spellings.set(wanted, resolve(path));
    return files.find((file) => identityOf(this.pathOf(file) ?? file) === wanted);
  }
}
