import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startServer } from "../support/language-client.js";

const at = (line, character) => ({ position: { line, character } });
const span = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });
const lines = (first, end) => ({ start: { line: first, character: 0 }, end: { line: end, character: 0 } });

const FILES = {
  "main.asm": [
    "        org $8000",
    "rows    equ 10 ; *all* of them",
    "start:  ld b,rows",
    ".loop:  call clear",
    "        djnz .loop",
    "        if rows > 20",
    "        nop",
    "        nop",
    "        endif",
    '        include "lib/screen é.inc"',
    "",
  ].join("\n"),
  "lib/screen é.inc": "clear:  ld c,rows\n        ret\n",
};
const INCLUDE = "lib/screen é.inc";

test("an include is judged in its program, and an error comes with its fix and goes when mended", async () => {
  const client = await startServer(FILES);
  expect(await client.open(INCLUDE)).toEqual([]);
  const [error] = await client.change(INCLUDE, "rwos", span(0, 13, 17));
  expect(error).toMatchObject({
    severity: 1,
    range: span(0, 13, 17),
    message: 'undefined symbol "rwos"\ndid you mean "rows"?',
  });
  const [{ edit }] = await client.ask("codeAction", INCLUDE, { range: error.range, context: { diagnostics: [error] } });
  expect(edit.changes).toEqual({ [client.uriOf(INCLUDE)]: [{ range: span(0, 13, 17), newText: "rows" }] });
  expect(await client.change(INCLUDE, "rows", span(0, 13, 17))).toEqual([]);

  const inMain = client.nextDiagnostics("main.asm");
  await client.change(INCLUDE, "wipe", span(0, 0, 5));
  expect(await inMain).toMatchObject([{ range: span(3, 13, 18) }]);
  expect(await client.ask("wyvern/program", INCLUDE, { uri: client.uriOf(INCLUDE) })).toEqual({
    source: client.uriOf("main.asm"),
  });
});

test("it navigates and renames across files", async () => {
  const client = await startServer(FILES, {
    textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } },
  });
  const [main, include] = ["main.asm", INCLUDE].map(client.uriOf);
  await client.open("main.asm");
  expect(await client.ask("definition", "main.asm", at(3, 14))).toEqual([{ uri: include, range: span(0, 0, 5) }]);
  expect(await client.ask("references", "main.asm", { ...at(1, 0), context: { includeDeclaration: false } })).toEqual([
    { uri: include, range: span(0, 13, 17) },
    { uri: main, range: span(2, 13, 17) },
    { uri: main, range: span(5, 11, 15) },
  ]);
  expect(await client.ask("documentHighlight", "main.asm", at(4, 15))).toEqual([
    { range: span(3, 0, 5), kind: 3 },
    { range: span(4, 13, 18), kind: 2 },
  ]);
  expect(await client.ask("documentLink", "main.asm")).toEqual([{ range: span(9, 16, 34), target: include }]);
  expect(await client.ask("documentSymbol", "main.asm")).toMatchObject([
    { name: "rows", detail: "$0A (10)" },
    { name: "start", children: [{ name: ".loop" }] },
  ]);
  expect(await client.ask("workspace/symbol", "", { query: "clr" })).toMatchObject([
    { name: "clear", location: { uri: include } },
  ]);
  expect(await client.ask("foldingRange", "main.asm")).toContainEqual({ startLine: 5, endLine: 7 });

  expect(await client.ask("prepareRename", "main.asm", at(3, 14))).toEqual(span(3, 13, 18));
  expect((await client.ask("rename", "main.asm", { ...at(3, 14), newName: "wipe" })).changes).toEqual({
    [include]: [{ range: span(0, 0, 5), newText: "wipe" }],
    [main]: [{ range: span(3, 13, 18), newText: "wipe" }],
  });
  await expect(client.ask("rename", "main.asm", { ...at(3, 14), newName: "start" })).rejects.toThrow(
    /^Cannot rename: .*already defined/,
  );
});

test("it explains, completes, colours and counts", async () => {
  const textDocument = {
    hover: { contentFormat: ["markdown"] },
    publishDiagnostics: { tagSupport: { valueSet: [1] } },
  };
  const client = await startServer(FILES, { textDocument });
  expect(await client.open("main.asm")).toMatchObject([{ severity: 4, tags: [1], range: lines(6, 8) }]);
  expect((await client.ask("hover", "main.asm", at(2, 14))).contents.value).toBe(
    "```wyvern\nrows = $0A (10)\n```\n\n\\*all\\* of them",
  );
  expect(await client.ask("completion", "main.asm", at(4, 15))).toContainEqual(
    expect.objectContaining({ label: ".loop", textEdit: { range: span(4, 13, 15), newText: ".loop" } }),
  );
  expect(await client.ask("inlayHint", "main.asm", { range: span(4, 0, 1) })).toMatchObject([
    { position: { line: 4, character: 18 }, label: "2 B, 8/13 cyc" },
  ]);
  // LD B,n takes 7 T-states, CALL 17, and DJNZ 8 or 13.
  expect(await client.ask("wyvern/cost", "main.asm", { range: lines(2, 5) })).toEqual({
    size: 7,
    cycles: { min: 32, max: 37 },
    text: "7 bytes, 32/37 cycles",
  });
  expect(
    await client.ask("codeAction", "main.asm", { range: lines(2, 5), context: { diagnostics: [] } }),
  ).toMatchObject([{ title: "Selection: 7 bytes, 32/37 cycles" }]);
  const { data } = await client.ask("textDocument/semanticTokens/range", "main.asm", { range: lines(2, 3) });
  expect(data.filter((_, index) => index % 5 === 2)).toEqual(["start", "ld", "b", "rows"].map(({ length }) => length));
});

test("it sees a stored file change, when told of it or at a save", async () => {
  const client = await startServer({ "main.asm": ' ld a,k\n include "k.inc"\n' });
  expect(await client.open("main.asm")).toHaveLength(2);
  writeFileSync(join(client.folder, "k.inc"), "k equ 1\n");
  client.connection.sendNotification("workspace/didChangeWatchedFiles", {
    changes: [{ uri: client.uriOf("k.inc"), type: 1 }],
  });
  expect(await client.nextDiagnostics("main.asm")).toEqual([]);
  writeFileSync(join(client.folder, "k.inc"), "j equ 1\n");
  client.connection.sendNotification("textDocument/didSave", { textDocument: { uri: client.uriOf("main.asm") } });
  expect(await client.nextDiagnostics("main.asm")).toHaveLength(1);
});

test("it outlives a runaway macro and a half-typed setting in an unsaved document, and exits when asked", async () => {
  const client = await startServer({});
  const name = "untitled:Untitled-1";
  const runaway = "m macro\n rept 60000\n rept 60000\n ld a,b\n endr\n endr\n endm\n m\n";
  expect((await client.open(name, `;@cpu z80\n${runaway}`)).at(-1).message).toMatch(/limit/);
  expect(await client.change(name, ";@cpu z8\nx: djnz x\n")).toMatchObject([{ range: span(0, 6, 8) }]);
  expect(await client.ask("definition", name, at(1, 8))).toEqual([{ uri: name, range: span(1, 0, 1) }]);
  expect(await client.ask("hover", "absent.asm", at(90, 90))).toBeNull();
  await client.connection.sendRequest("shutdown");
  client.connection.sendNotification("exit");
  expect(await once(client.server, "exit")).toEqual([0, null]);
});

test("a project file is not coloured or completed as if it were source", async () => {
  const client = await startServer({ "wyvern.json": '{\n  "version": 1,\n  "programs": []\n}\n' });
  await client.open("wyvern.json");
  expect(await client.ask("textDocument/semanticTokens/full", "wyvern.json")).toEqual({ data: [] });
  expect(await client.ask("completion", "wyvern.json", at(1, 2))).toEqual([]);
});
