import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { cliPath, scratchFolder } from "./cli.js";

/** Starts `wyvern lsp` on a folder that holds `files`. */
export async function startServer(files, capabilities = {}) {
  const folder = scratchFolder(files);
  const server = spawn(process.execPath, [cliPath, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void server.kill());
  const connection = createMessageConnection(server.stdout, server.stdin);
  const waiting = new Map();
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, rootUri: pathToFileURL(folder).href, capabilities });
  await connection.sendNotification("initialized", {});

  const uriOf = (name) => (name.includes(":") ? name : pathToFileURL(join(folder, name)).href);
  const nextDiagnostics = (name) => new Promise((resolve) => waiting.set(uriOf(name), resolve));
  let version = 0;
  return {
    ...{ folder, server, connection, uriOf, nextDiagnostics },
    /** This and `change` give the diagnostics that follow. */
    open(name, text = readFileSync(join(folder, name), "utf8")) {
      const textDocument = { uri: uriOf(name), languageId: "asm", version: ++version, text };
      connection.sendNotification("textDocument/didOpen", { textDocument });
      return nextDiagnostics(name);
    },
    change(name, text, range = undefined) {
      const textDocument = { uri: uriOf(name), version: ++version };
      connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text, range }] });
      return nextDiagnostics(name);
    },
    ask: (method, name, params = {}) =>
      connection.sendRequest(method.includes("/") ? method : `textDocument/${method}`, {
        textDocument: { uri: uriOf(name) },
        ...params,
      }),
  };
}
