import assert from "node:assert";
import { createDisk, putFile, recogniseFile, writeDisk, writeImage } from "@wyvern8/formats";
import { describe, expect, it } from "vitest";
import { DosCartridge, Dragon32, loadSnapshot, saveSnapshot } from "../src/index.js";
import { diskCommands } from "../src/media/start-commands.js";
import { bytesAt, program } from "./support/programs.js";

const DONE = 0x0fff;
const STATUSES = 0x1000;
const BUFFER = 0x2000;

/** A DOS that runs a script. `command` moves bytes on DRQ until the NMI comes, and logs the status. */
const dosRom = (script) =>
  writeImage(
    program(`
        org $C000
        fcc "DK"
        lda #$34
        sta $FF03
        ldx #nmi
        stx $010A
        lda #$7E
        sta $0109
        ldu #${STATUSES}
        ldb #$24
        stb $FF48
        ldx #${BUFFER}
${script}
        lda #$A5
        sta ${DONE}
        bra *
read    ldb $FF22
        sta $FF40
.next   sync
        lda $FF43
        ldb $FF22
        sta ,x+
        bra .next
write   ldb $FF22
        sta $FF40
.next   lda ,x+
        sync
        sta $FF43
        ldb $FF22
        bra .next
wait    sta $FF40
        bra *
nmi     leas 12,s
        lda $FF40
        sta ,u+
        rts`),
    "raw",
  );

const set = (address, value) => ` lda #${value}\n sta ${address}\n`;
const command = (routine, code) => ` lda #${code}\n jsr ${routine}\n`;
const seek = (track, code = 0x14) => set("$FF43", track) + command("wait", code);
const sector = (number) => set("$FF42", number);

/** Every sector starts with its track, side and number. */
function numberedDisk(writeProtected = false) {
  const sectors = Uint8Array.from(
    { length: 40 * 2 * 4608 },
    (_, at) => [Math.floor(at / 9216), Math.floor(at / 4608) % 2, ((at >> 8) % 18) + 1][at & 0xff] ?? at,
  );
  return { tracks: 40, sides: 2, sectors, writeProtected };
}

function machine(script, disk = numberedDisk(), buffer = []) {
  const dragon = new Dragon32({ cartridge: new DosCartridge(dosRom(script), [disk]) });
  while (dragon.cpu.pc < 0xc000) dragon.run(1);
  for (const [offset, byte] of buffer.entries()) dragon.poke(BUFFER + offset, byte);
  dragon.poke(DONE, 0);
  return dragon;
}

function finish(dragon) {
  while (dragon.peek(DONE) !== 0xa5 && dragon.fields < 250) dragon.run(500);
  return dragon;
}

const run = (...how) => finish(machine(...how));
/** The statuses so far, without the index pulse or DRQ. */
const statuses = (dragon) => bytesAt(dragon, STATUSES, dragon.cpu.u - STATUSES).map((status) => status & ~2);
const sectorData = (disk, track, side, number) => {
  const offset = ((track * disk.sides + side) * 18 + number - 1) * 256;
  return [...disk.sectors.subarray(offset, offset + 256)];
};
const PATTERN = Array.from({ length: 256 }, (_, index) => 255 - index);

describe("the WD2797", () => {
  it("seeks, and reads a sector of either side", () => {
    const dragon = run(seek(33) + sector(18) + command("read", 0x88) + sector(2) + command("read", 0x8a));
    expect(statuses(dragon)).toEqual([0x20, 0, 0]);
    expect(bytesAt(dragon, BUFFER, 512)).toEqual([
      33,
      0,
      18,
      ...PATTERN.toReversed().slice(3),
      33,
      1,
      2,
      ...PATTERN.toReversed().slice(3),
    ]);
  });

  it.each([
    [0, 6],
    [1, 12],
    [2, 20],
    [3, 30],
  ])("at step rate %d takes %d ms a track", (rate, milliseconds) => {
    const dragon = machine(seek(30, 0x10 | rate));
    const before = dragon.seconds;
    expect(((finish(dragon).seconds - before) * 1000) / 30).toBeCloseTo(milliseconds, 0);
  });

  it("steps with and without the track register, notices when they differ, and restores", () => {
    const steps = command("wait", 0x50) + command("wait", 0x30) + command("wait", 0x20);
    const dragon = run(`${steps} lda $FF41\n sta ,x+\n${command("read", 0xc0)}${seek(2)}${command("wait", 0x00)}`);
    expect(bytesAt(dragon, BUFFER, 2)).toEqual([2, 3]);
    expect(statuses(dragon)).toEqual([0, 0, 0, 0, 0x30, 0x04]);
    expect([dragon.peek(0xff41), dragon.cartridge.drives[0].cylinder]).toEqual([0, 0]);
  });

  it("reads several sectors until it finds no more", () => {
    const dragon = run(sector(17) + command("read", 0x98));
    expect([dragon.cpu.x - BUFFER, dragon.peek(BUFFER + 2), dragon.peek(BUFFER + 258)]).toEqual([512, 17, 18]);
    expect(statuses(dragon)).toEqual([0x10]);
  });

  it("reads a whole track, with the CRC that a real ID has", () => {
    const dragon = run(command("read", 0xe0));
    const track = Buffer.from(bytesAt(dragon, BUFFER, dragon.cpu.x - BUFFER));
    expect(track.length).toBe(6250);
    expect(track.toString("hex")).toContain(`a1a1a1fe00000101fa0c${"4e".repeat(22)}${"00".repeat(12)}a1a1a1fb00000103`);
  });

  it.each([
    ["a sector that is not there", sector(19) + command("read", 0x88), 0x10],
    ["a track past the end of the disk", seek(45, 0x10) + command("read", 0x88), 0x10],
    ["single density", set("$FF48", 0x2c) + command("read", 0x88), 0x10],
    ["bytes that are not taken", command("wait", 0x88), 0x04],
    ["bytes that are not given", command("wait", 0xa8), 0x04],
  ])("reports %s", (_, script, status) => {
    const dragon = run(script);
    expect([statuses(dragon).at(-1), dragon.cartridge.drives[0].isChanged]).toEqual([status, false]);
  });

  it.each([
    ["the motor off", 0x20],
    ["an empty drive", 0x25],
  ])("waits for ever with %s, until it is interrupted", (_, latch) => {
    const dragon = run(set("$FF48", latch) + command("read", 0x88));
    expect([statuses(dragon), dragon.peek(0xff40)]).toEqual([[], 1]);
    dragon.poke(0xff40, 0xd8);
    expect(statuses(finish(dragon.run(99) ?? dragon))).toEqual([0]);
  });

  it("gives no NMI unless the latch allows it", () => {
    const dragon = machine(set("$FF48", 0x04) + seek(1));
    dragon.runFields(10);
    expect([statuses(dragon), dragon.peek(0xff40) & 1]).toEqual([[], 0]);
    dragon.poke(0xff58, 0x24);
    expect(statuses(finish(dragon))).toEqual([0x20]);
  });

  it("writes a sector to a copy of the disk", () => {
    const disk = numberedDisk();
    const dragon = run(seek(7) + sector(5) + command("write", 0xaa), disk, PATTERN);
    const expected = numberedDisk();
    expect(Buffer.compare(disk.sectors, expected.sectors)).toBe(0);
    expected.sectors.set(PATTERN, (15 * 18 + 4) * 256);
    expect(Buffer.compare(dragon.cartridge.drives[0].contents().sectors, expected.sectors)).toBe(0);
    expect([statuses(dragon), dragon.cartridge.isWriting]).toEqual([[0x20, 0], true]);
    dragon.runFields(15);
    expect(dragon.cartridge.isWriting).toBe(false);
  });

  it.each([0xa8, 0xf0])("does not write on a protected disk", (code) => {
    const dragon = run(command("write", code), numberedDisk(true));
    expect([statuses(dragon), dragon.cartridge.drives[0].isChanged]).toEqual([[0x40], false]);
  });

  it.each([
    [18, false],
    [17, true],
  ])("formats %d sectors past the end of the disk, which grows", (count, lostFormat) => {
    const repeat = (length, byte) => new Array(length).fill(byte);
    const field = (...bytes) => [...repeat(8, 0), 0xf5, 0xf5, 0xf5, ...bytes, 0xf7, ...repeat(20, 0x4e)];
    const slots = repeat(count).flatMap((_, n) => [
      ...field(0xfe, 41, 0, count - n, 1),
      ...field(0xfb, ...repeat(256, count - n)),
    ]);
    const script = `${seek(41, 0x10)}${command("write", 0xf0)} ldx #$5000\n${sector(9)}${command("read", 0x88)}`;
    const dragon = run(script, numberedDisk(), [...repeat(32, 0x4e), ...slots, ...repeat(800, 0x4e)]);
    const [drive] = dragon.cartridge.drives;
    expect([statuses(dragon), bytesAt(dragon, 0x5000, 256)]).toEqual([[0, 0, 0], repeat(256, 9)]);
    expect([drive.contents().tracks, drive.lostFormat]).toEqual([42, lostFormat]);
    expect(sectorData(drive.contents(), 41, 0, 17)).toEqual(repeat(256, 17));
  });

  it("goes on the same from a snapshot at any moment, and a rewind undoes a write", () => {
    const script = `${seek(3)}${sector(4)}${command("write", 0xa8)} ldx #$5000\n${command("read", 0x88)}`;
    const dragon = machine(script, numberedDisk(), PATTERN);
    const moments = [];
    while (dragon.peek(DONE) !== 0xa5) {
      moments.push(dragon.snapshot());
      dragon.run(7001);
    }
    const [end, expected] = [dragon.cpu.cycles, dragon.snapshot()];
    expect(bytesAt(dragon, 0x5000, 256)).toEqual(PATTERN);

    for (const state of moments) {
      dragon.restore(state);
      const inTransit = state.cartridge.controller.transferred > 1;
      const copy = inTransit ? loadSnapshot(saveSnapshot(dragon), { dosRom: dosRom(script) }) : dragon;
      copy.run(end - copy.cpu.cycles);
      assert.deepStrictEqual(copy.snapshot(), expected);
    }
    dragon.restore(moments[0]);
    expect(dragon.cartridge.drives[0].isChanged).toBe(false);
    expect(() => loadSnapshot(saveSnapshot(dragon))).toThrow(expect.objectContaining({ needs: ["dos-rom"] }));
    expect(() => loadSnapshot(saveSnapshot(dragon), { dosRom: dosRom("") })).toThrow("but was given another");
  });

  it("survives any accesses, and can always be saved", () => {
    const dragon = run("");
    let seed = 2797;
    const random = (range) => {
      seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
      return (seed >>> 12) % range;
    };
    for (let step = 0; step < 1000; step++) {
      const address = 0xff40 + [0, 0, 1, 2, 3, 3, 8][random(7)];
      dragon.poke(address, address === 0xff48 ? 4 | random(16) : address === 0xff40 ? random(256) : random(3));
      dragon.run(random(9) === 0 ? random(200_000) : random(100));
      expect(() => dragon.cartridge.restore(dragon.cartridge.snapshot())).not.toThrow();
    }
  });
});

describe("a disk is started by typing", () => {
  const header = (type) => Uint8Array.of(0x55, type, 0x24, 1, 0, 0, 0, 0, 0xaa);
  const typed = (disk) => diskCommands(recogniseFile(writeDisk(disk, "vdk")));

  it.each([
    [[], "DIR\n"],
    [["GAME.BIN", "SCORES.DAT"], 'RUN"GAME.BIN"\n'],
    [["GAME.BIN", "GAME.BAS"], 'RUN"GAME.BAS"\n'],
    [["ONE.BAS", "MENU.BAS"], 'RUN"MENU.BAS"\n'],
    [["ONE.BAS", "TWO.BIN"], "DIR\n"],
  ])("with %j", (names, text) => {
    const contents = { BAS: header(1), BIN: header(2), DAT: header(0) };
    expect(typed(names.reduce((disk, name) => putFile(disk, name, contents[name.slice(-3)]), createDisk()))).toBe(text);
  });

  it("BOOT, if it has a boot sector", () => {
    const disk = createDisk();
    disk.sectors.set(Buffer.from("OS"), 512);
    expect(typed(disk)).toBe("BOOT\n");
  });
});
