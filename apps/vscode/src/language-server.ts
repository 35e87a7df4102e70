import { type Range, type TextDocument, Uri } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { commandLine } from "./command.js";
import { LANGUAGE, PROJECT_FILES } from "./sources.js";

/** The program that reads a file: its main source, and the project that names that. */
export interface Program {
  readonly source: Uri;
  readonly project: string | undefined;
  /** The one in which the editor reads it, if it names none and fails in the default one. */
  readonly dialect: string | undefined;
}

/** `wyvern lsp`, which is not started until a workspace has a use for it. */
export class LanguageServer {
  readonly #onStart: () => void;
  #client: Promise<LanguageClient> | undefined;

  constructor(onStart: () => void) {
    this.#onStart = onStart;
  }

  start(): void {
    if (this.#client) return;
    this.#client = connect();
    this.#onStart();
  }

  async dispose(): Promise<void> {
    await (await this.#client)?.dispose();
  }

  /** A file that no program is known to read is taken for a program itself. */
  async programOf(uri: Uri): Promise<Program> {
    const found = await this.#ask<{ source: string; project?: string; dialect?: string }>("wyvern/program", {
      uri: `${uri}`,
    });
    return {
      source: found ? Uri.parse(found.source) : uri,
      project: found?.project && Uri.parse(found.project).fsPath,
      dialect: found?.dialect,
    };
  }

  /** Such as "7 bytes, 32/37 cycles". Undefined if the lines make no bytes. */
  async costOf({ uri }: TextDocument, { start, end }: Range): Promise<string | undefined> {
    const selection = { textDocument: { uri: `${uri}` }, range: { start, end } };
    const cost = await this.#ask<{ size: number; text: string }>("wyvern/cost", selection);
    return cost?.size ? cost.text : undefined;
  }

  /** The client itself reports a server that has failed, and F5 must still work without one. */
  async #ask<Answer>(method: string, parameters: object): Promise<Answer | undefined> {
    return this.#client?.then((client) => client.sendRequest<Answer>(method, parameters)).catch(() => undefined);
  }
}

async function connect(): Promise<LanguageClient> {
  const { LanguageClient } = await import("vscode-languageclient/node");
  const client = new LanguageClient("wyvern", "Wyvern", commandLine("lsp"), {
    documentSelector: [
      { scheme: "file", language: LANGUAGE },
      { scheme: "untitled", language: LANGUAGE },
      { scheme: "file", pattern: PROJECT_FILES },
    ],
  });
  await client.start();
  return client;
}
