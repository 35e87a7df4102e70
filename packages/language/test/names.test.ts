import { describe, expect, test } from "vitest";
import { RenameError, Workspace } from "../src/index.js";
import { applied, openFiles, rangeOf, readerOf } from "./editor.js";

const z80 = (dialect, text) => `;@cpu z80\n;@dialect ${dialect}\n${text}\n`;
const m6809 = (dialect, text) => `;@cpu 6809\n;@dialect ${dialect}\n${text}\n`;
const program = (sources, more = {}) => ({ name: sources[0].replace(/\..*/, ""), sources, ...more });

// Each case marks every place that names one thing, and no other.
const CASES = {
  "a label, but not in strings or comments": z80("wyvern", '«a1»: jp «a1» ; a1\n db "a1",(«a1»+«a1»)/2\n dw a11\na11:'),
  "a label spelt like its line's instruction": z80("wyvern", "«djnz»: djnz «djnz»"),
  "a local label, apart from its namesake": z80("wyvern", "one: jr «.l»\n«.l»: nop\ntwo: jr .l\n.l: jp one.«l»"),
  "the owner in a qualified name": z80("wyvern", "«one»:\n.l: nop\ntwo: jp «one».l"),
  "a variable": z80("wyvern", "«n» = 1\n db «n»\n«n» = «n»+1"),
  "a name that is never evaluated": z80("wyvern", "«k» equ 1\n db 1 ? 2 : «k»\n db 0 && «k»\n ifdef «k»\n endif"),
  "an argument, and the body's own use": z80(
    "wyvern",
    "m macro v\n db v,«k»\n endm\n m «k»\n m 0000007+«k»\n«k» equ 1",
  ),
  "an argument through two macros, whose parameters share its name": z80(
    "wyvern",
    "m macro k\n db k\n endm\nn macro k\n m k\n endm\n n «k»\n«k» equ 1",
  ),
  "a parameter": z80("wyvern", "m macro «v»,w\n db «v»+w,«v»\n endm\n m v,2\nv equ 1"),
  "a parameter before a quote": z80("wyvern", "m macro «v»\n db '&«v»',«v»\n endm\n m 1"),
  "a label that a macro's argument names": z80("wyvern", "m macro v\nv: nop\n endm\n m «here»\n jp «here»"),
  "a macro, in any case": z80("wyvern", "«wait» macro\n nop\n endm\n «wait»\nx: «WAIT»\n if 0\n «wait»\n endif"),
  "a macro's own label": z80("wyvern", "m macro\n«.l»: djnz «.l»\n endm\nx: m\n m\n.l: jr .l"),
  "a name declared LOCAL": z80("m80", " .z80\nm macro\n local «l1»\n«l1»: djnz «l1»\n endm\n m\n m\nl1: jr l1"),
  "a name in a false branch and in a macro that nothing calls": z80(
    "wyvern",
    "«k» equ 1\n if 0\n db «k» ; k\n endif\nm macro\n db «k»\n endm\nn macro k\n db k\n endm",
  ),
  "a constant that both branches define": z80("wyvern", " if 1\n«k» equ 1\n else\n«k» equ 2\n endif\n db «k»"),
  "a local label in a false branch, but not under another label there": z80(
    "wyvern",
    "one:\n«.l»: nop\n if 0\n jr «.l»\ntwo:\n.l: jr .l\n endif",
  ),
  "a name in a repeat": z80("wyvern", "«k» equ 1\n rept 3,i\n db i+«k»\n endr\n irp v,«k»,2\n db v\n endm"),
  "a repeat's counter": z80("wyvern", " rept 3,«i»\n db «i»\n endr\ni equ 9\n db i"),
  "an item of IRP": z80("wyvern", " irp «v»,1,2\n db «v»\n endm\nv equ 9\n db v"),
  "a structure": z80("wyvern", "«Point» struct\nx db 0\n ends\np «Point»\n db «Point»,«Point».x,p.x"),
  "a field": z80("wyvern", "Point struct\n«x» db 0\n ends\np Point\n db Point.«x»,p.«x»\nx: dw x"),
  "an instance": z80("wyvern", "Point struct\nx db 0\n ends\n«p» Point\n dw «p»,«p».x"),
  "a nested field": z80(
    "sjasmplus",
    " STRUCT In\n«x» BYTE\n ENDS\n STRUCT Out\npos In\n ENDS\no Out\n dw o.pos.«x»,Out.pos.«x»,In.«x»",
  ),
  "a module's label": z80("sjasmplus", " MODULE m\n«f»: jp «f»\n ENDMODULE\nf: jp f : jp m.«f»"),
  "a module": z80("sjasmplus", " MODULE «m»\nf:\n.l ret\n ENDMODULE\n jp «m».f.l\n MODULE «m»\ng ret\n ENDMODULE"),
  "a global label from a module": z80("sjasmplus", "«f» ret\n MODULE m\nf jp «@f»\n ENDMODULE"),
  "a DEFINE": z80("sjasmplus", " DEFINE «N» 5\n db «N» : ld a,«N»\n IFDEF «N»\n ENDIF\n UNDEFINE «N»"),
  "a label in a DEFINE": z80("sjasmplus", " DEFINE N «k»+1\n ld a,N : ld b,«k»\n«k» equ 1"),
  "a name in a continued line": z80("sjasmplus", "«k» equ 1\n db «k»,\\\n «k»"),
  "a #define with parameters": z80("tasm", "#define «put»(k) ld a,k\n «put»(1)\n .end"),
  "a label beside a #define's parameter": z80(
    "tasm",
    "#define put(k) ld a,k\n«k» .equ 1\n put(«k») \\ ld b,«k»\n .end",
  ),
  "z88dk's labels": z80("z88dk", ".«f» jp «f» \\ jp «f»\n@l: jp «f»@l"),
  "z88dk's DEFC": z80("z88dk", " defc «k» = 1, j = «k»\n ld a,«k»"),
  "pasmo's LOCAL in a PROC": z80("pasmo", " PROC\n LOCAL «l1»\n«l1»: jr «l1»\n ENDP\nl1: jr l1"),
  "any case, and dollars, in DRI's": ";@dialect dri\n«bdos$call» equ 5\n call «BDOSCALL» ! jmp «bdos$call»\n",
  "ten letters in GEN80": z80("gen80", "«abcdefghijk» nop\n jp «abcdefghijz»"),
  "z80asm's locals": z80("z80asm", "«.l»: jr «.l»"),
  "sdas's numbered labels": z80("sdas", " .area A (ABS)\nf:\n«1$»: jr «1$»\ng:\n1$: jr 1$"),
  "CALM's labels": ";@cpu z80\n;@dialect calm\n«DEBUT»: JUMP «debut»\n",
  "no word of a comment that has no mark": m6809("lwasm", "«go» lda «go» go on\n rts go\n fcc /go/ go\n* go"),
  "nor in the usual dialect": m6809("wyvern", "«go» lda «go» + «go» go on\n rts go\n fcc /go go/"),
  "lwasm's locals, which end at a blank line": m6809("lwasm", "«a@» bra «a@»\n\na@ bra a@"),
  "a numbered argument": m6809("asm6809", "m macro\n lda #\\1\n endm\n m «k»\n«k» equ 1"),
  "lwasm's structure": m6809("lwasm", "«pt» struct\nx rmb 1\n endstruct\np «pt»\n lda #sizeof{«pt»}\n lda «pt».x,u"),
  "a line with letters beyond ASCII": z80("wyvern", '«k» equ 1\n db "é😀",«k»'),
  "an include, but not its name": { "a.asm": z80("wyvern", " include k\n ld a,«k»"), k: "«k» equ 1\n" },
  "files that only a false branch includes": {
    "a.asm": z80("wyvern", '«k» equ 1\n if 0\n include "b.inc"\n endif'),
    "b.inc": " ld a,«k» ; k\n include c.inc\n",
    "c.inc": " db «k»\n",
    "d.inc": " db k\n",
  },
  "a test line's values": z80("wyvern", ';@test f twice: a=«f» [«f»]="f" -> carry=«f»+1 ; f\n«f»: ret\ncarry:'),
  "an include of two programs": {
    "a.asm": z80("wyvern", ' include "k.inc"\n ld a,«k»'),
    "b.asm": z80("wyvern", ' include "k.inc"\n ld b,«k»'),
    "c.asm": z80("wyvern", "k equ 1"),
    "k.inc": "«k» equ 1\n",
  },
  "what each program defines for an include that they share": {
    "a.asm": z80("wyvern", '«k» equ 1\n include "k.inc"'),
    "b.asm": z80("wyvern", '«k» equ 2\n include "k.inc"'),
    "k.inc": " ld a,«k»\n",
  },
  "a public symbol in the modules of a project": {
    "a.asm": " public «f»\n«f»: ret\n",
    "b.asm": " extern «f»\n call «f»\n",
    "c.asm": "f: jp f\n",
    "wyvern.json": { cpu: "z80", programs: [program(["a.asm", "b.asm", "c.asm"], { link: {} })] },
  },
};

describe.each(Object.entries(CASES))("%s", (_, files) => {
  test("is found from each of its places, and renamed in them all", () => {
    const { workspace, marks, texts } = openFiles(files);
    expect([...workspace.problems().values()].flat().filter(({ severity }) => severity === "error")).toEqual([]);
    const read = marks.filter(({ file }) => !/[bc].inc/.test(file));
    for (const mark of read) expect(workspace.references(mark).map(rangeOf)).toEqual(marks);
    const [{ file, line, column, length }] = marks;
    const old = texts
      .get(file)
      .split("\n")
      [line - 1].slice(column - 1, column - 1 + length);
    const edits = workspace.rename(marks[0], /^\d/.test(old) ? "77$" : old.replace(/\w[\w$]*/, "fresh"));
    expect(edits.map(rangeOf)).toEqual(marks);
  });
});

test.each([
  ["a temporary label", z80("wyvern", "1: nop\n«1»: jr «1b»\n1:")],
  ["a label in a macro, rather than its LOCAL", z80("wyvern", "m macro\n local l1\n«l1»: jr «l1»\n endm\n m")],
  ["a constant that has no value", z80("wyvern", "«k» equ absent\n db «k»")],
  ["a name on a line that cannot be read", z80("wyvern", "«k» equ 1\n ld a,(«k»+")],
  ["a name after an IF that is never ended", z80("wyvern", "«k» equ 1\n if 0\n db «k»")],
  ["a name above a runaway macro", z80("wyvern", "«k» equ 1\n dw «k»,later\nm macro\n m\n endm\n m")],
  ["an instance's field", z80("wyvern", "Point struct\n«x» db 0\n ends\np Point\n dw p.«x»")],
  [
    "an external name, in its own module",
    {
      "a.asm": " public f\n«f»: ret\n",
      "b.asm": " extern f\n call «f»\n",
      "wyvern.json": { cpu: "z80", programs: [program(["a.asm", "b.asm"], { link: {} })] },
    },
  ],
])("it finds the definition of %s", (_, files) => {
  const { workspace, marks } = openFiles(files);
  expect(workspace.definitions(marks[1])).toEqual([marks[0]]);
});

test("edits allow for what an editor counts and the assembler does not, or are refused", () => {
  const text = "\ufeffk equ 1\r\n\f ld a,k\r\n";
  const { workspace, file } = openFiles(text);
  const place = { file, line: 1, column: 1 };
  expect(applied(text, workspace.rename(place, "j"))).toBe(text.replaceAll("k", "j"));
  workspace.edit(file, "k equ 1\n\r ld a,k\n\r");
  expect(() => workspace.rename(place, "j")).toThrow(/count the lines/);
});

test("a new name keeps the marks that each place has", () => {
  const { workspace, marks, texts, file } = openFiles(z80("wyvern", "one: jr «.l»\n.l: jp one.l"));
  for (const name of [".again", "again"])
    expect(applied(texts.get(file), workspace.rename(marks[0], name))).toBe(
      z80("wyvern", "one: jr .again\n.again: jp one.again"),
    );
});

test.each([
  ["«k» equ 1\nj equ 1", "j", /already defined/],
  ["«k» equ 1\nj equ 2", "j", /already defined/],
  ["«k» equ 1\n if 0\nj equ 2\n endif", "j", /what a name means at .*:5/],
  ["«k» equ 1\nm macro j\n db k\n endm", "j", /what a name means at .*:5/],
  ["«k» equ 1\n ifdef j\n db 0\n endif", "j", /bytes/],
  ["«k» equ 1\n ld a,k", "b", /register/],
  ["«k» equ 1\n jp k", "1x", /cannot be a name/],
  ["«k» equ 1", "two words", /cannot be a name/],
  ["«k» equ 1", ".j", /scope/],
  ["«k1» equ 1\nm macro n\n db k##n\n endm\n m 1", "j", /undefined symbol "k1"/],
  ["m macro n\nk##n equ 1\n endm\n m 1\n db «k1»", "j", /built from parts/],
  ["«k» equ 1\n db absent", "j", /has errors/],
  ["«1»: jr 1b", "j", /temporary/],
  [" «nop»", "j", /no name here/],
  ["«m» macro\n db 1\n endm\n m\n nop", "nop", /bytes/],
])("it refuses to rename in %j to %s", (source, name, reason) => {
  const { workspace, marks } = openFiles(z80("wyvern", source));
  expect(() => workspace.rename(marks[0], name)).toThrow(RenameError);
  expect(() => workspace.rename(marks[0], name)).toThrow(reason);
});

test("it refuses a name that the project file or an object file may hold", () => {
  const refusal = (source, settings) => {
    const { workspace, marks } = openFiles({
      "a.asm": source,
      "wyvern.json": { cpu: "z80", programs: [program(["a.asm"], settings)] },
    });
    return () => workspace.rename(marks[0], "fresh");
  };
  expect(refusal(" ld a,«K»\n", { defines: { K: 1 } })).toThrow(/outside the source/);
  expect(refusal(" extern «f»\n call f\n", { link: {} })).toThrow(/shared with a module/);
  expect(refusal(" public f\n«f»: ret\n", { link: {} })).toThrow(/shared with a module/);
  expect(refusal("«f»: ret\n", { entry: "f" })).toThrow(/wyvern.json/);
});

test("a file in a legacy code page has one byte for each letter, open or not", () => {
  const text = "k equ 'é'\n ld a,k\n";
  const workspace = new Workspace(readerOf(new Map([["/w/a.asm", Buffer.from(text, "latin1")]])), ["/w"]);
  const place = { file: "/w/a.asm", line: 1, column: 1 };
  expect(workspace.rename(place, "j")).toHaveLength(2);
  workspace.edit("/w/a.asm", text.replace("é", "\ufffd"));
  expect(workspace.problems().size).toBe(0);
});
