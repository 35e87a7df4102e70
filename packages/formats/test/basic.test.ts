import fc from "fast-check";
import { expect, test } from "vitest";
import { basicLines, diskForm, filesIn, recogniseFile } from "../src/index.js";
import { ascii, join, SEEDED } from "./support.js";

const tokensOf = (text) => diskForm({ name: "A", type: "basic", ascii: true, bytes: ascii(text) }).subarray(9);
const listed = (bytes) => basicLines({ ascii: false, bytes });

test.each([
  ["FOR I=1 TO 9", "\x80 I\xcb1 \xbc 9"],
  ["GOTO10:GOSUB20", "\x81\xbc10:\x81\xbd20"],
  ['PRINT"FOR\x8f";CHR$(1)', '\x87"FOR\x8f";\xff\x91(1)'],
  ["IF A THEN 1 ELSE 2'OR NOT", "\x85 A \xbf 1 :\x84 2:\x83OR NOT"],
  ['DATA TO,"A:TO":REM TO:TO', '\x86 TO,"A:TO":\x82 TO:TO'],
  ["SCORE=A1TO", "SCORE\xcbA1TO"],
  ["DIR:SWAP A,B:A=HIMEM", "\xd5:\xe7 A,B:A\xcb\xff\xa6"],
])("%s is stored as the ROM stores it, and listed again", (text, codes) => {
  const stored = join([0x24, 0x01 + codes.length + 5, 0x01, 0x2c], ascii(codes), [0, 0, 0]);
  expect(tokensOf(`300 ${text}`)).toEqual(stored);
  expect(listed(stored)).toEqual([{ number: 300, text }]);
});

test("any lines survive a round trip through tokens", () => {
  const part = fc.constantFrom(..."A Z9 1 \" : , ( $ PRINT ELSE ' REM DATA TO MID$ + = LOAD FREE".split(" "), " ");
  const text = fc.array(part, { minLength: 1, maxLength: 25 }).map((parts) => `X=${parts.join("")}`.trim());
  const property = fc.property(fc.array(text, { minLength: 1 }), (texts) => {
    const lines = texts.map((each, index) => ({ number: 10 * index, text: each }));
    expect(listed(tokensOf(lines.map((line) => `${line.number} ${line.text}`).join("\n")))).toEqual(lines);
  });
  fc.assert(property, { ...SEEDED, numRuns: 200 });
});

test("an unknown token is shown, and a program that is cut short is refused", () => {
  expect(listed(ascii("\x1e\x09\0\x0a\xf0\xff\xae\0\0\0"))).toEqual([{ number: 10, text: "{$F0}{$FFAE}" }]);
  expect(() => listed(ascii("\x1e\x09\0\x0a\x8a\0\x1e\x10\0\x14\x87"))).toThrow("cut short after line 10");
});

test("a listing is tidied as the ROM needs it", () => {
  const text = "\ufeff20\tprint “Hi there”;a$ ' note\r\n\r\n  10 data one:rem two\r\n30 GONE\r\n30\r\n\x1a";
  const [file] = filesIn(recogniseFile(Buffer.from(text, "utf16le"), "game.bas"));
  expect(Buffer.from(file.bytes).toString()).toBe('\r10 DATA one:REM two\r20 PRINT "Hi there";A$ \' note\r');
});

test("a name in lower case that holds REM or DATA starts neither", () => {
  const { lines } = recogniseFile(ascii('10 increment=1:mydata=2:print "a";increment:rem ok'), "a.bas");
  expect(lines).toEqual([{ number: 10, text: 'INCREMENT=1:MYDATA=2:PRINT "a";INCREMENT:REM ok' }]);
});

test.each([
  ["10 CLS\nPRINT", "line 2: a line of BASIC must start with its number"],
  ["64000 CLS", "line 1: line numbers go up to 63999"],
  ['10 PRINT "€"', 'line 1: the Dragon has no character "€"'],
  ['10 PRINT "café"', 'line 1: the Dragon has no character "é"'],
  [`10 REM ${"X".repeat(250)}`, "line 1: the Dragon takes 249 characters in a line"],
])("a bad listing is refused", (text, message) => {
  expect(() => recogniseFile(Buffer.from(text), "a.bas")).toThrow(message);
});
