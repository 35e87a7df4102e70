// The language server on a project of 20,000 lines: how soon an edit's diagnostics come, and whether memory grows.
import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { m6809Source, z80Source } from "../assembler-sources.mjs";
import { report } from "../report.mjs";

const LINES = 20_010;
const FILES = 10;
const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** The source is cut into includes, and the last of them is open. */
async function startServer(folder, source) {
  const lines = source.split("\n");
  const size = Math.ceil(lines.length / FILES);
  const parts = Array.from({ length: FILES }, (_, n) => `${lines.slice(n * size, (n + 1) * size).join("\n")}\n`);
  for (const [n, text] of parts.entries()) writeFileSync(join(folder, `part${n}.inc`), text);
  writeFileSync(join(folder, "main.asm"), parts.map((_, n) => `        include "part${n}.inc"\n`).join(""));

  const server = fork(pathOf("../../../apps/cli/dist/main.js"), ["lsp"], {
    execArgv: ["--expose-gc", "--require", pathOf("../server-probe.cjs")],
    stdio: ["pipe", "pipe", "inherit", "ipc"],
  });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const textDocument = { uri: pathToFileURL(join(folder, `part${FILES - 1}.inc`)).href };
  let receive;
  connection.onNotification("textDocument/publishDiagnostics", ({ diagnostics }) => receive(diagnostics));
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: null,
    rootUri: pathToFileURL(folder).href,
    capabilities: { textDocument: { publishDiagnostics: { tagSupport: { valueSet: [1] } } } },
  });

  function notify(method, params) {
    connection.sendNotification(`textDocument/${method}`, params);
    return new Promise((resolve) => {
      receive = resolve;
    });
  }
  await notify("didOpen", {
    textDocument: { ...textDocument, languageId: "asm", version: 0, text: `\n${parts.at(-1)}` },
  });
  return {
    /** Rewrites the first line. Every other edit is an error, and each has a name that no earlier one had. */
    async edit(version) {
      const errors = version % 2;
      const text = errors ? `        fdb missing${version}\n` : `new${version}  fdb start1\n`;
      const range = { start: { line: 0, character: 0 }, end: { line: 1, character: 0 } };
      const contentChanges = [{ range, text }];
      const { length } = await notify("didChange", { textDocument: { ...textDocument, version }, contentChanges });
      if (length !== errors) throw new Error(`edit ${version} gave ${length} diagnostics`);
    },
    ask: (method, params) => connection.sendRequest(`textDocument/${method}`, { textDocument, ...params }),
    async usage(question = "time") {
      server.send(question);
      return (await once(server, "message"))[0];
    },
    stop: () => server.kill(),
  };
}

async function withServer(source, work) {
  const folder = mkdtempSync(join(tmpdir(), "wyvern-bench-"));
  const server = await startServer(folder, source);
  try {
    await work(server);
  } finally {
    server.stop();
    rmSync(folder, { recursive: true });
  }
}

/** What an editor asks after each edit. */
async function repaint(server) {
  await server.ask("semanticTokens/full");
  await server.ask("inlayHint", { range: { start: { line: 0, character: 0 }, end: { line: 60, character: 0 } } });
  await server.ask("documentSymbol");
  await server.ask("foldingRange");
}

async function medians(server, rounds, prepare, work) {
  const [clock, cpu] = [[], []];
  for (let round = 1; round <= rounds; round++) {
    await prepare(round);
    const [used, start] = [await server.usage(), performance.now()];
    await work(round);
    clock.push(performance.now() - start);
    cpu.push((await server.usage()).milliseconds - used.milliseconds);
  }
  const [value, processor] = [clock, cpu].map((times) => times.sort((a, b) => a - b)[rounds >> 1]);
  return { value, unit: " ms", detail: `${Math.round(processor)} ms of CPU` };
}

for (const [cpu, source] of [
  ["Z80", z80Source(LINES)],
  ["6809", m6809Source(LINES)],
]) {
  await withServer(source, async (server) => {
    const checking = await medians(server, 41, () => {}, server.edit);
    report({ work: `${cpu}: from an edit to its diagnostics`, ...checking, atMost: 150 });
    const painting = await medians(
      server,
      15,
      (round) => server.edit(100 + round),
      () => repaint(server),
    );
    report({ work: `${cpu}: then colours, hints, outline and folds`, ...painting, atMost: 300 });
  });
}

await withServer(z80Source(LINES), async (server) => {
  const megabytes = [];
  for (let version = 1; version <= 1100; version++) {
    await server.edit(version);
    if (version % 20 === 0) await repaint(server);
    if (version % 1000 === 100) megabytes.push((await server.usage("memory")).megabytes);
  }
  const [before, after] = megabytes;
  const detail = `from ${before.toFixed(1)} MB to ${after.toFixed(1)} MB`;
  report({ work: "memory after 1,000 more edits", value: after / before, unit: "x", atMost: 1.05, detail });
});
