import type { Z80, Z180 } from "@wyvern8/z80";
import { fillFlagTables } from "./instructions/flags.js";
import { Entry, Field, GUEST_MEMORY, lineBit, PageTable } from "./layout.js";
import { createMemory, type WasmMemory } from "./wasm/module.js";

/** The WebAssembly memory, as JavaScript sees it. */
export class Memory {
  readonly wasm: WasmMemory;
  /** Up to the table of entries. */
  readonly bytes: Uint8Array;
  /** Up to the guest's part. */
  readonly words: Int32Array;
  readonly guest: Uint8Array;
  readonly entries: Int32Array;

  constructor(guestSize: number) {
    const locations = 4 * Math.ceil((GUEST_MEMORY + guestSize) / 4);
    this.wasm = createMemory(locations + 4 * locations);
    const { buffer } = this.wasm;
    this.bytes = new Uint8Array(buffer, 0, locations);
    this.words = new Int32Array(buffer, 0, GUEST_MEMORY / 4);
    this.guest = new Uint8Array(buffer, GUEST_MEMORY, guestSize);
    this.entries = new Int32Array(buffer, locations, locations);
    fillFlagTables(this.bytes);
  }

  setPage(table: PageTable, page: number, bytes: Uint8Array | undefined): void {
    const isInReach = bytes !== undefined && bytes.buffer === this.guest.buffer;
    this.words[table / 4 + page] = isInReach ? bytes.byteOffset - (page << 8) : 0;
  }

  setGuards(page: number, lines: number): void {
    this.words[PageTable.GuardedLines / 4 + page] = lines;
  }

  isGuarded(address: number): boolean {
    return (this.words[PageTable.GuardedLines / 4 + (address >> 8)] & lineBit(address)) !== 0;
  }

  codeBase(address: number): number {
    return this.words[PageTable.Execute / 4 + (address >> 8)];
  }

  hasEntry(address: number): boolean {
    const entry = this.entries[this.codeBase(address) + address];
    return entry !== 0 && entry >>> Entry.PageShift === address >> 8;
  }

  storeRegisters(cpu: Z80 | Z180): void {
    const { words } = this;
    words[Field.A] = cpu.a;
    words[Field.F] = cpu.f;
    words[Field.Bc] = cpu.bc;
    words[Field.De] = cpu.de;
    words[Field.Hl] = cpu.hl;
    words[Field.Sp] = cpu.sp;
    words[Field.Ix] = cpu.ix;
    words[Field.Iy] = cpu.iy;
    words[Field.Wz] = cpu.wz;
    words[Field.Q] = cpu.q;
    words[Field.AltAf] = cpu.altAf;
    words[Field.AltBc] = cpu.altBc;
    words[Field.AltDe] = cpu.altDe;
    words[Field.AltHl] = cpu.altHl;
    words[Field.Fetches] = cpu.r;
    words[Field.Disabled] = 0;
  }

  loadRegisters(cpu: Z80 | Z180): void {
    const { words } = this;
    cpu.pc = words[Field.Pc];
    cpu.a = words[Field.A];
    cpu.f = words[Field.F];
    cpu.bc = words[Field.Bc];
    cpu.de = words[Field.De];
    cpu.hl = words[Field.Hl];
    cpu.sp = words[Field.Sp];
    cpu.ix = words[Field.Ix];
    cpu.iy = words[Field.Iy];
    cpu.wz = words[Field.Wz];
    cpu.q = words[Field.Q];
    cpu.altAf = words[Field.AltAf];
    cpu.altBc = words[Field.AltBc];
    cpu.altDe = words[Field.AltDe];
    cpu.altHl = words[Field.AltHl];
    cpu.r = (cpu.r & 0x80) | (words[Field.Fetches] & 0x7f);
    if (words[Field.Disabled] !== 0) cpu.iff1 = cpu.iff2 = false;
  }
}
