import { expect, test } from "vitest";
import { assembleFor, hex, messages } from "./support.js";

const lwasm = (source, options) => assembleFor("6809", "lwasm", source, options);

// The bytes and symbols are those that lwobjdump shows for lwasm's own objects.
test("sections make an object module, in which no address is direct", () => {
  const { object, diagnostics } = lwasm(`
        pragma undefextern
        section bss
count   zmb 2
        section _constants
        rmb 5
five    rmb 1
        section code
start   export
start   lda $10
        lbsr print
        leax start,pcr
        ldb <count+1
        fcb five
        endsection
        end nowhere`);
  expect(diagnostics).toEqual([]);
  const [bss, code] = ["bss", "code"].map((name) => object.sections.find((section) => section.name === name));
  expect(bss).toMatchObject({ kind: "data", size: 2, chunks: [] });
  expect(hex(code.chunks[0].bytes)).toMatch(/^b6001017....308cf7d6..05$/);
  expect(code.fixups.map(({ offset, size }) => [offset, size])).toEqual([
    [4, 2],
    [10, 1],
  ]);
  expect(object.externals).toEqual(["print"]);
  expect(object.publics.map(({ name }) => name)).toEqual(["start"]);
});

test("the pragma export takes in only what sections define, and ORG there gives plain numbers", () => {
  const { object } = lwasm("outer equ 1\n section a\nhere nop\nx@ nop\n org 9\nv rmb 2\n fdb v", {
    pragmas: ["export"],
  });
  expect(object.publics.map(({ name, offset }) => [name, offset])).toEqual([
    ["here", 0],
    ["v", 9],
  ]);
  expect(object.publics.map(({ section }) => object.sections[section].name)).toEqual(["a", "a"]);
  expect(object.sections.at(-1)).toMatchObject({ size: 6, fixups: [] });
});

test("offsets from an external origin are plain numbers", () => {
  const result = lwasm("base import\n org base\nfirst rmb 3\nlength equ .-first\n section code\n fcb length");
  expect(hex(result.object.sections.at(-1).chunks[0].bytes)).toBe("03");
});

test("a constant that depends on an undefined name is an error where it is used", () => {
  expect(messages(lwasm(" fcb b\na equ nowhere\nb equ a+1"))).toEqual([expect.stringContaining('"b" has no value')]);
  expect(lwasm("a equ b\nb equ a\n fcb a").ok).toBe(false);
});

test("the date is the one that is given", () => {
  const { raw } = lwasm(" dts\n dtb", { time: "2024-02-03T04:05:06" });
  expect(Buffer.from(raw.bytes).toString("latin1")).toBe("Sat Feb  3 04:05:06 2024\x7c\x02\x03\x04\x05\x06");
  expect(() => lwasm(" nop", { time: "2024-02-30T00:00:00" })).toThrow("the time must be");
});

test("an imported name that the module defines draws a warning only if it is a constant", () => {
  const warnings = (definition) => messages(lwasm(` section code\nk import\n ldd #k\nk ${definition}\n endsection`));
  expect([warnings("nop"), warnings("equ 5")]).toEqual([[], [expect.stringContaining("lwlink would add")]]);
});

test("a definition from outside is a variable, and may be empty", () => {
  expect(hex(lwasm(" fcb v\nv set v+1\n fcb v,w", { defines: { v: 1, w: "" } }).raw.bytes)).toBe("010200");
});

test.each([
  ["a string that doubles", ` setstr s="x"\n${' setstr s="%(s)%(s)"\n'.repeat(40)}`],
  ["a string that includes itself", ' setstr s=" includestr \\"%\\(s)\\""\n includestr "%(s)"'],
])("%s meets a limit", (_, source) => {
  expect(messages(lwasm(source))[0]).toContain("limit");
});

test("a definition ignores case if the pragma is given with it", () => {
  const options = { defines: { LEVEL: 1 }, pragmas: ["nosymbolcase,condundefzero"] };
  expect(hex(lwasm(" ifeq Level-1\n nop\n endc", options).raw.bytes)).toBe("12");
});

test.each([" section bss\n fcb 1", " section a\n endsection\n nop"])(
  "%j has bytes that lwlink would not load",
  (source) => {
    expect(messages(lwasm(source))).toEqual([expect.stringContaining("only take up space")]);
  },
);
