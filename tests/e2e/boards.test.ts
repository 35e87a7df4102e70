import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { gzipSync, zipSync } from "fflate";
import { describe, expect, onTestFinished, test } from "vitest";
import { cliPath, scratchFolder, wyvern } from "../support/cli.js";

const lines = (source) => source.replaceAll(" | ", "\n ");
/** Prints the first byte of block 1, and writes the block back with that byte one higher. */
const COUNTER = lines(`;@machine rc2014-paged
 org 8000h | ld a,1 | out (11h),a | ld a,0efh | out (17h),a
 ld e,20h | call start | inir | inir | ld hl,9000h | ld a,(hl) | out (81h),a | inc (hl)
 ld e,30h | call start | otir | otir | ret
start: ld a,1 | out (12h),a | out (13h),a | ld a,0e0h | out (16h),a | ld a,e | out (17h),a | ld hl,9000h | ld bc,10h | ret`);
const ECHO = lines(`;@machine z180
 org 8000h | ld a,64h | out0 (1),a | xor a | out0 (3),a
next: in0 a,(5) | rla | jr nc,next | in0 a,(9) | or a | ret z | inc a | out0 (7),a | jr next`);
const card = () => new Uint8Array(2048).fill(0x41);

describe("a board's card", () => {
  test("changes only under --write-back, and may be zipped", () => {
    const zip = zipSync({ "a.img": card(), "README.txt": Buffer.from("notes") });
    const cwd = scratchFolder({ "p.asm": COUNTER, "a.img": card(), "a.zip": zip });
    const count = (...args) => wyvern(["run", "p.asm", "--disk", ...args], { cwd });
    expect(count("a.img")).toMatchObject({ stdout: "A", stderr: expect.stringContaining("was not kept") });
    expect(count("a.img", "--write-back")).toMatchObject({ stdout: "A", stderr: "" });
    expect(count("a.zip", "--save-disk", "b.img").stdout).toBe("A");
    for (const name of ["a.img", "b.img"])
      expect([...readFileSync(join(cwd, name))]).toEqual([...card().fill(0x42, 512, 513)]);
    expect(count("a.zip", "--write-back").stderr).toContain("cannot change a disk inside a zip archive");
    expect(count("a.img", "--save-disk", "b.vdk").stderr).toContain("must end in .img");
  });

  test.each([
    ["is cut short", card().subarray(1), "2047 bytes are not whole blocks of 512"],
    ["is gzipped", gzipSync(card()), "it is packed with gzip"],
    ["is a damaged archive", zipSync({ "a.img": card() }, { level: 0 }).fill(0, 99, 100), "the CRC is wrong"],
    ["is an archive of two", zipSync({ "a.img": card(), "b.img": card() }), "holds a.img, b.img"],
  ])("that %s is refused with the cause", (_, bytes, cause) => {
    const cwd = scratchFolder({ "p.asm": COUNTER, card: bytes });
    expect(wyvern(["run", "p.asm", "--disk", "card"], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(cause),
    });
  });
});

test("a ROM that is made to be paged is queried on a board that cannot", () => {
  const cwd = scratchFolder({ "big.rom": new Uint8Array(2 ** 19).fill(0x76) });
  expect(wyvern(["run", "--machine", "rc2014", "--rom", "big.rom"], { cwd }).stderr).toContain(
    "the ROM image has 512K",
  );
});

describe("a second serial port", () => {
  test("goes to files", () => {
    const cwd = scratchFolder({ "p.asm": ECHO, in: "HAL\0" });
    wyvern(["run", "p.asm", "--serial-input", "in", "--serial-output", "out"], { cwd });
    expect(readFileSync(join(cwd, "out"), "latin1")).toBe("IBM");
  });

  test("goes to a TCP port", async () => {
    const cwd = scratchFolder({ "p.asm": ECHO });
    const child = spawn(process.execPath, [cliPath, "run", "p.asm", "--serial-tcp", "0"], {
      cwd,
      stdio: ["ignore", "ignore", "pipe"],
    });
    onTestFinished(() => void child.kill());
    const [note] = await once(child.stderr, "data");
    const [, port] = /127\.0\.0\.1:(\d+)/.exec(note);
    const [heard, [status]] = await Promise.all([
      connect(Number(port), "127.0.0.1").end("HAL\0").toArray(),
      once(child, "exit"),
    ]);
    expect([heard.join(""), status]).toEqual(["IBM", 0]);
  });
});

test("a board with a screen keeps its console", () => {
  const chips = [
    { name: "vcu", type: "mk3807", port: 0, ram: 0x4000, prom: [101, 76, 93, 0, 27, 22, 0, 0, 0] },
    { name: "acia", type: "mc6850", port: 0x80 },
  ];
  const memory = [{ type: "ram", start: 0, size: "64K" }];
  const cwd = scratchFolder({
    "b.json": JSON.stringify({ version: 2, name: "b", cpu: "z80", clockHz: 4e6, memory, chips, console: "acia" }),
    "p.asm": lines(`;@cpu z80
;@machine b.json
 org 100h | out (15),a | ld hl,4000h
next: in a,(80h) | rra | jr nc,next | in a,(81h) | cp '.' | ret z | ld (hl),a | inc hl | inc a | out (81h),a | jr next`),
  });
  expect(wyvern(["run", "p.asm", "--screen-text"], { cwd, input: "HAL." }).stdout).toBe("IBMHAL\n");
});
