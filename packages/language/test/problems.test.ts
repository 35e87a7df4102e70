import { expect, test } from "vitest";
import { applied, openFiles, rangeOf } from "./editor.js";

const all = (workspace) => [...workspace.problems().values()].flat();
const summary = (workspace) => all(workspace).map(({ file, severity, message }) => `${file} ${severity}: ${message}`);

test.each([
  ["in a macro's body, once", "m macro v\n ld a,v+«nope»\n endm\n m 1234567\n m 2"],
  ["in an argument", "m macro v\n ld a,v\n endm\n m 1\n m «nope» ; nope"],
  ["in an argument of an outer macro", "m macro v\n ld a,v\n endm\nn macro w\n m w\n endm\n n «nope»"],
  ["in a call, if neither has the text", "m macro v\n ld a,v*2\n endm\n «m 200» ; too much"],
  ["after a text definition", ";@dialect sjasmplus\n DEFINE LONG_NAME 1\n ld a,LONG_NAME+«nope»"],
  ["in a later statement", ";@dialect z88dk\n nop \\ ld a,«nope»"],
  ["in a setting", ";@dialect «pasm»\n nop"],
])("an error is shown where it was typed: %s", (_, source) => {
  const { workspace, marks } = openFiles(`;@cpu z80\n${source}\n`);
  expect(all(workspace).map(rangeOf)).toEqual(marks);
});

test("an error in a macro names the call", () => {
  const { workspace } = openFiles("m macro\n ld a,nope\n endm\n m\n");
  expect(all(workspace)[0].related).toMatchObject([{ line: 4, message: "m is called here" }]);
});

test.each([
  ["count equ 1\n ld a,cuont", "count equ 1\n ld a,count"],
  ["count equ 1\n ld a,COUNT", "count equ 1\n ld a,count"],
  [" ld a,b\n ldirr ; copy", " ld a,b\n ldir ; copy"],
  [";@cpu z80\nx:\tld hl,de ; copy", ";@cpu z80\nx:\tld h,d\n  \tld l,e ; copy"],
  [";@cpu z80\n ld a,1F", ";@cpu z80\n ld a,1Fh"],
  [";@cpu z80\n ld a,b copy it", ";@cpu z80\n ld a,b ; copy it"],
  [";@cpu z80\n mlt bc", ";@cpu z180\n mlt bc"],
  [";@cpu z8\n nop", ";@cpu z80\n nop"],
  [";@cpu z80\n;@dialekt pasmo\n nop", ";@cpu z80\n;@dialect pasmo\n nop"],
  [";@cpu z80\n again\n jp again", ";@cpu z80\n again:\n jp again"],
  [" MODULE m\nf: ld a,b\n ENDMODULE", ";@dialect sjasmplus\n MODULE m\nf: ld a,b\n ENDMODULE"],
])("%j has a fix that leaves nothing wrong", (source, mended) => {
  const { workspace, file } = openFiles(source);
  const results = all(workspace).flatMap(({ fixes }) => fixes.map(({ edits }) => applied(source, edits)));
  expect(results).toContain(mended);
  workspace.edit(file, mended);
  expect(all(workspace)).toEqual([]);
});

test("in a macro, a fix replaces only what was typed", () => {
  const source = ";@cpu z80\ncount equ 1\nm macro r\n ld hl,r\n endm\n m de\n m cuont\n";
  const edits = all(openFiles(source).workspace).flatMap(({ fixes }) => fixes.flatMap((fix) => fix.edits));
  expect(edits).toMatchObject([{ line: 7, text: "count" }]);
});

test("a dialect that was found by trial stays while the source is retyped", () => {
  const source = " MODULE m\nf: ld a,b\n ENDMODULE\n";
  const { workspace, file } = openFiles(source);
  workspace.edit(file, `${source} jp m.g\n`);
  workspace.refresh();
  expect(all(workspace).map(({ message }) => message)).toEqual([
    "this is read as sjasmplus source, which a build must be told",
    'undefined symbol "m.g"',
  ]);
});

test("an include takes the CPU and the names of its program, however deep it lies", () => {
  const { workspace } = openFiles({
    "lib/deep.asm": " clr k\n",
    "lib/all.inc": " include deep.asm\n",
    "main.asm": ';@cpu 6809\nk equ 1\n include "lib/all.inc"\n',
    "other/main.asm": " include deep.asm\n",
    "other/deep.asm": " ld a,b\n",
  });
  expect(all(workspace)).toEqual([]);
  expect(workspace.programOf("/w/lib/deep.asm")).toEqual({ source: "/w/main.asm" });
});

test("a file that nothing reads is not blamed for what it lacks", () => {
  const { workspace } = openFiles({
    "main.asm": " ld a,b\n if 0\n include off.asm\n endif\n",
    "off.asm": " ld a,k\n",
    "lone.inc": " ld a,k\n",
    "own.asm": " ld a,k\n",
  });
  expect(summary(workspace)).toEqual([
    "/w/off.asm note: this file is not checked, since /w/main.asm includes off.asm, but does not find or reach it",
    "/w/lone.inc note: this file is not checked, since no source was found that includes lone.inc",
    '/w/own.asm error: undefined symbol "k"',
  ]);
});

test("an include that its program cannot find is blamed on the program", () => {
  const { workspace } = openFiles({
    "src/main.asm": "k equ 1\n ld a,b\n include far.asm\n",
    "lib/far.asm": " ld a,k\n",
  });
  expect(summary(workspace)).toEqual([
    expect.stringMatching(/far.asm note: .* does not find or reach it/),
    '/w/src/main.asm error: cannot find "far.asm"',
  ]);
});

test("files that include each other are reported", () => {
  const { workspace } = openFiles({ "a.asm": " ld a,b\n include b.asm\n", "b.asm": " include a.asm\n" });
  expect(summary(workspace).join()).toMatch(/nested deeper/);
});

test("a project gives its settings, has its own mistakes shown, and stands while it is retyped", () => {
  const project = {
    dialect: "m80",
    include: ["lib"],
    defines: { K: 1 },
    programs: [{ name: "a", sources: ["src/../a.mac", "b.mac"] }],
  };
  const { workspace, texts } = openFiles({
    "a.mac": " mvi a,K\n include k.inc\n",
    "b.mac": " mvi a,J\n",
    "lib/k.inc": "J equ K\n",
    "old.mac": " mvi a,J\n",
    "wyvern.json": project,
  });
  const stray = "/w/old.mac note: this file is not checked, since no program in /w/wyvern.json reads old.mac";
  expect(summary(workspace)).toEqual([stray]);
  expect(workspace.programOf("/w/lib/k.inc")).toEqual({ source: "/w/a.mac", project: "/w/wyvern.json", name: "a" });

  const text = texts.get("/w/wyvern.json");
  workspace.edit("/w/wyvern.json", text.replace("m80", "m8"));
  expect(summary(workspace)).toEqual([expect.stringMatching(/^\/w\/wyvern.json error: .*m8/), stray]);
  workspace.edit("/w/wyvern.json", text.replace('"K"', '"L"').replace("b.mac", "c.mac"));
  expect(summary(workspace)).toEqual(
    expect.arrayContaining(["/w/wyvern.json error: there is no file /w/c.mac", '/w/a.mac error: undefined symbol "K"']),
  );
});

test("only lines that are never assembled are dimmed", () => {
  const source =
    "m macro v\n if v\n nop\n else\n halt\n endif\n endm\n m 0\n m 1\n if 0\n ld a,b\n if 1\n endif\n endif\n";
  const { workspace, file } = openFiles(source);
  expect(workspace.skippedLines(file)).toEqual([{ file, first: 11, last: 13 }]);
});
