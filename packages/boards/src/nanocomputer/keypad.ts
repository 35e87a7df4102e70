import type { Chip } from "@wyvern8/chips";
import { type ChipReport, hex, type PanelDisplay, type PanelKey, type Scheduler } from "@wyvern8/machine";

const key = (name: string, shortcut = name.toLowerCase()): PanelKey => ({ name, shortcut });
const digitKeys = (names: string) => [...names].map((name) => key(name));

/** The top row is wired to the CPU. The others are the matrix, whose row 0 is at the bottom. */
export const KEYS: readonly (readonly PanelKey[])[] = [
  [key("RESET", "Delete"), key("BREAK", "Escape")],
  [key("GO", "g"), key("BRK", "k"), key("LD", "<"), key("DP", ">")],
  [key("LEFT", "ArrowLeft"), key("RIGHT", "ArrowRight"), key("INC", "i"), key("SS", "s")],
  [key("LA", "l"), key("ST", "Enter"), key("2ND", "n"), key("ARS", "r")],
  ...["CDEF", "89AB", "4567", "0123"].map(digitKeys),
];

export const SELECTOR_LAMPS = ["IR", "AF", "BC", "DE", "HL", "IX", "IY", "SP", "PC", "MEM", "I/O"];
export const MODE_LAMPS = ["ARS", "BRK", "ERR"];
export const DIGIT_GROUPS = [4, 4];

const DIGITS = 8;
/** Seven to a latch, from bit 0. The book's test of the display gives this pairing. */
const LAMP_WIRING = [...SELECTOR_LAMPS.slice(0, 7), "BRK", "I/O", "MEM", "PC", "SP", "ERR", "ARS"];
const LATCHES = DIGITS + 2;
const HEX_SEGMENTS = [0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f, 0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71];
const SEGMENT_G = 0x40;

/** A guest is waiting for a key once it has read so many rows, none of them this many cycles after the last. */
const [READS_WHILE_WAITING, LONGEST_GAP] = [32, 2000];

interface KeypadState {
  selected: number;
  latches: number[];
  down: string | null;
  /** How many rows have been read in a run since anything changed, and the cycle of the last. */
  reads: number;
  lastRead: number;
}

/**
 * The Nanocomputer's hand unit. Its wiring was never published, so this is our own. Writing register 0 chooses a row
 * of keys and a latch: 0 to 7 are the digits, and 8 and 9 the lamps. Reading register 1 gives a bit for each key of the
 * row, from bit 0 at the left. Writing it sets the latch and chooses the next.
 */
export class Keypad implements Chip<KeypadState> {
  readonly #scheduler: Scheduler;
  #state: KeypadState = { selected: 0, latches: Array(LATCHES).fill(0), down: null, reads: 0, lastRead: 0 };

  constructor(scheduler: Scheduler) {
    this.#scheduler = scheduler;
  }

  /** The one key that is down. */
  get down(): string | null {
    return this.#state.down;
  }

  set down(name: string | null) {
    this.#state.down = name;
    this.#state.reads = 0;
  }

  /** The guest does nothing but look for a key. */
  get isScanned(): boolean {
    const { reads, lastRead } = this.#state;
    return reads >= READS_WHILE_WAITING && this.#scheduler.now - lastRead < LONGEST_GAP;
  }

  get display(): PanelDisplay {
    const { latches } = this.#state;
    const digits = latches.slice(0, DIGITS);
    const wired = LAMP_WIRING.filter((_, index) => (latches[DIGITS + Math.floor(index / 7)] >> (index % 7)) & 1);
    const lit = [...SELECTOR_LAMPS, ...MODE_LAMPS].filter((name) => wired.includes(name));
    const characters = digits.map(characterOf).join("");
    return { digits, lit, text: `${characters.slice(0, 4)} ${characters.slice(4)}  ${lit.join(" ")}`.trimEnd() };
  }

  reset(): void {
    this.#state = { ...this.#state, selected: 0, latches: Array(LATCHES).fill(0), reads: 0 };
  }

  read(register: number): number {
    const state = this.#state;
    const { now } = this.#scheduler;
    state.reads = now - state.lastRead < LONGEST_GAP ? Math.min(state.reads + 1, READS_WHILE_WAITING) : 0;
    state.lastRead = now;
    return this.peek(register);
  }

  peek(register: number): number {
    const { selected, down } = this.#state;
    if (register === 0) return selected;
    const row = selected < KEYS.length - 1 ? KEYS[KEYS.length - 1 - selected] : [];
    const column = down === null ? -1 : row.findIndex(({ name }) => name === down);
    return column < 0 ? 0 : 1 << column;
  }

  write(register: number, value: number): void {
    const state = this.#state;
    if (register === 0) {
      state.selected = value;
    } else if (state.selected < LATCHES) {
      state.latches[state.selected++] = value & 0x7f;
      state.reads = 0;
    }
  }

  describe(): ChipReport {
    return {
      name: "Keypad",
      facts: [
        ["display", this.display.text || "dark"],
        ["key", this.down ?? "none"],
      ],
    };
  }

  snapshot(): KeypadState {
    return { ...this.#state, latches: [...this.#state.latches] };
  }

  restore(state: KeypadState): void {
    this.#state = { ...state, latches: [...state.latches] };
  }
}

function characterOf(segments: number): string {
  const value = HEX_SEGMENTS.indexOf(segments);
  if (value >= 0) return hex(value, 1);
  return segments === 0 ? " " : segments === SEGMENT_G ? "-" : "?";
}
