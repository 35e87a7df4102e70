// What lies where in the WebAssembly memory. A "location" is an offset in it; an "address" is the processor's own.

/** The processor's state, as 32-bit words from location 0. */
export enum Field {
  Pc,
  A,
  F,
  Bc,
  De,
  Hl,
  Sp,
  Ix,
  Iy,
  Wz,
  Q,
  AltAf,
  AltBc,
  AltDe,
  AltHl,
  /** 1 once DI has run. */
  Disabled,
  Remaining,
  /** Counts opcode fetches, for R. */
  Fetches,
  /** 1 if an observer must hear of calls and returns. */
  Observed,
  /** The slot of the region that ran last. */
  Slot,
}

/** Flags for each value of a byte. */
export enum FlagTable {
  /** S, Z, X and Y. */
  SignZero = 0x100,
  /** The same, and parity. */
  Logic = 0x200,
  /** All but C, by the result of INC or of DEC. */
  Increment = 0x300,
  Decrement = 0x400,
  /** H, overflow and C, by the carries into the nine bits of a sum or difference. */
  Carries = 0x500,
}

/**
 * A word for each logical page. In the first three tables it is the page's base, which added to an address gives the
 * location. That is 0 if the interpreter must make the access, and past the last page, where a word at $FFFF would run.
 */
export enum PageTable {
  Read = 0x800,
  Write = 0x1000,
  Execute = 0x1800,
  /** A bit for each line of 8 bytes that may hold a trap or a breakpoint. */
  GuardedLines = 0x2000,
}

export const lineBit = (address: number): number => 1 << ((address & 0xff) >> 3);

/** The processor's memory begins past every address, so that no base is 0. The table of entries follows it. */
export const GUEST_MEMORY = 0x10000;

/**
 * The table of entries has a word for each location, which names the block that begins there, or is 0. From the top, it
 * holds the logical page that the block was translated for, the slot of its region, and its index in that region.
 */
export enum Entry {
  PageShift = 24,
  SlotShift = 12,
  IndexMask = 0xfff,
}
