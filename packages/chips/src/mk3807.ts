import { type ChipReport, checkState, hex, type Scheduler, type Screen } from "@wyvern8/machine";
import type { Chip } from "./chip.js";
import type { ClockLine } from "./clock-line.js";
import { PulseCounter, type PulseCounterState } from "./pulse-counter.js";
import { TextMonitor, type TextPage } from "./text-monitor.js";

// Registers. Addresses 0 to 6 load the first seven.
const [LINE_COUNT, SYNC, ROW_FORMAT, ROWS, SCANS, DATA_START, LAST_ROW, CURSOR_COLUMN, CURSOR_ROW] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8,
];
/** The bits that each has. */
const MASKS = [0xff, 0xff, 0x7f, 0xff, 0xff, 0xff, 0x3f, 0xff, 0x3f];
// The other addresses.
const [SELF_LOAD, READ_CURSOR_ROW, READ_CURSOR_COLUMN, RESET, UP_SCROLL] = [7, 8, 9, 10, 11];
const [LOAD_CURSOR_COLUMN, LOAD_CURSOR_ROW, START, SELF_LOAD_AND_START] = [12, 13, 14, 15];

const COLUMNS = [20, 32, 40, 64, 72, 80, 96, 132];
/** By the skew bits, in characters: the delay of the syncs and blanking, and that of the cursor. */
const SKEWS = [
  [0, 0],
  [2, 1],
  [1, 0],
  [2, 2],
];
const VSYNC_SCANS = 3;
/** A monitor that gets no sync goes on scanning at about this rate. */
const FREE_RUNNING_HZ = 60;

export interface Mk3807Wiring {
  readonly scheduler: Scheduler;
  /** The character clock on DCC, and its frequency. */
  readonly clock: ClockLine;
  readonly characterHz: number;
  /** Gives a character, by its address from the start of row 0. */
  readRam(address: number): number;
  /** From one row's address to the next. By default, the number of characters in a row. */
  readonly stride?: number | undefined;
  /** Registers 0 to 8, for the self-load commands. */
  readonly prom?: ArrayLike<number> | undefined;
  /** Called as VSYN rises. */
  readonly vsync?: (() => void) | undefined;
  /** Stands between the chip and the screen's listeners, as `HostLink.tell` does. */
  readonly tell?: ((effect: () => void) => void) | undefined;
}

export interface Mk3807State {
  registers: number[];
  /** A pulse of the clock at which the beam is at the top left of the page, or null while the timing chain is held. */
  top: number | null;
  fields: number;
  clock: PulseCounterState;
}

/**
 * Mostek's MK3807 video timer (the CRT 5037), at 16 addresses, with a character generator and a monitor. It has one
 * strobe, so a read gives a command just as a write does.
 *
 * Modelled: every register and command, the timing of the syncs, blanking and cursor with their skew, interlace and
 * scrolling. Not modelled: composite sync, the counters' pins, the time that a self load takes, and changes part way
 * down a field, since the picture is of the RAM and the registers at one moment.
 */
export class Mk3807 implements Chip<Mk3807State> {
  readonly screen: Screen;
  readonly #wiring: Mk3807Wiring;
  readonly #monitor: TextMonitor;
  /** Its alarm is the end of the field, which comes with VSYN. */
  readonly #clock: PulseCounter;
  #state: Omit<Mk3807State, "clock"> = { registers: MASKS.map(() => 0), top: null, fields: 0 };

  constructor(wiring: Mk3807Wiring) {
    this.#wiring = wiring;
    this.#clock = new PulseCounter(wiring.scheduler, wiring.clock, (pulse) => this.#endField(pulse));
    this.screen = this.#monitor = new TextMonitor({
      page: () => this.#page,
      fields: () => this.#state.fields,
      fieldHz: () => wiring.characterHz / this.#fieldLength,
      cyclesLeftInField: () =>
        (this.#clock.trainFrom(this.#clock.alarm ?? 0, 1)?.origin ?? Number.POSITIVE_INFINITY) - wiring.scheduler.now,
    });
    this.reset();
  }

  /** The levels of HSYN, VSYN, BL and CRV now. */
  get outputs(): {
    readonly hsync: boolean;
    readonly vsync: boolean;
    readonly blank: boolean;
    readonly cursor: boolean;
  } {
    const { top, registers } = this.#state;
    const { columns, rows, scansPerRow, cursor } = this.#page;
    const [syncSkew, cursorSkew] = SKEWS[registers[ROWS] >> 6];
    const time = top === null ? -1 : this.#clock.now - top - syncSkew;
    if (time < 0) return { hsync: false, vsync: false, blank: true, cursor: false };
    const [line, field] = [this.#lineLength, this.#fieldLength];
    const rowAt = (time: number) => Math.floor(((time % field) / line) * (this.#fieldsPerFrame / scansPerRow));
    const cursorTime = time + syncSkew - cursorSkew;
    return {
      hsync: modulo(time - columns - (registers[SYNC] & 7), line) < ((registers[SYNC] >> 3) & 15),
      vsync: modulo(time + registers[DATA_START] * line, field) < VSYNC_SCANS * line,
      blank: time % line >= columns || rowAt(time) >= rows,
      cursor: cursorTime % line === cursor?.column && rowAt(cursorTime) === cursor.row,
    };
  }

  /** The chip has no reset pin. This is its reset command, which keeps the registers. */
  reset(): void {
    Object.assign(this.#state, { top: null, fields: 0 });
    this.#scheduleAfter(this.#clock.now);
  }

  peek(register: number): number {
    const { registers } = this.#state;
    if ((register & 15) === READ_CURSOR_ROW) return registers[CURSOR_ROW];
    return (register & 15) === READ_CURSOR_COLUMN ? registers[CURSOR_COLUMN] : 0xff;
  }

  read(register: number): number {
    this.#command(register & 15);
    return this.peek(register);
  }

  write(register: number, value: number): void {
    const address = register & 15;
    if (address <= LAST_ROW) this.#load(address, value);
    else if (address === LOAD_CURSOR_COLUMN) this.#load(CURSOR_COLUMN, value);
    else if (address === LOAD_CURSOR_ROW) this.#load(CURSOR_ROW, value);
    else this.#command(address);
  }

  describe(): ChipReport {
    const { registers, top } = this.#state;
    const { columns, rows, scansPerRow } = this.#page;
    const frame = `${this.#lineLength} characters by ${this.#scans} scans${this.#fieldsPerFrame > 1 ? ", interlaced" : ""}`;
    return {
      name: "MK3807",
      facts: [
        ["registers", registers.map((value) => hex(value, 2)).join(" ")],
        ["page", `${columns} by ${rows}, ${scansPerRow} scans a row, row ${this.#firstRow} at the top`],
        ["timing", `${frame}, ${top === null ? "held" : `${this.screen.fieldHz.toFixed(2)} Hz`}`],
        ["cursor", `row ${registers[CURSOR_ROW]}, column ${registers[CURSOR_COLUMN]}`],
      ],
    };
  }

  snapshot(): Mk3807State {
    return { ...this.#state, registers: [...this.#state.registers], clock: this.#clock.snapshot() };
  }

  restore(state: Mk3807State): void {
    checkState(state, this.snapshot());
    this.#state = { registers: [...state.registers], top: state.top, fields: state.fields };
    this.#clock.restore(state.clock);
  }

  get #fieldsPerFrame(): number {
    return 1 + (this.#state.registers[SYNC] >> 7);
  }

  get #scans(): number {
    return 2 * this.#state.registers[SCANS] + (this.#fieldsPerFrame > 1 ? 513 : 256);
  }

  get #lineLength(): number {
    return this.#state.registers[LINE_COUNT] + 1;
  }

  get #fieldLength(): number {
    if (this.#state.top === null) return this.#wiring.characterHz / FREE_RUNNING_HZ;
    return (this.#lineLength * this.#scans) / this.#fieldsPerFrame;
  }

  get #rows(): number {
    return (this.#state.registers[ROWS] & 0x3f) + 1;
  }

  get #firstRow(): number {
    return (this.#state.registers[LAST_ROW] + 1) % this.#rows;
  }

  get #page(): TextPage {
    const { registers, top } = this.#state;
    const [columns, rows, firstRow] = [COLUMNS[registers[ROW_FORMAT] & 7], this.#rows, this.#firstRow];
    const { readRam, stride = columns } = this.#wiring;
    const hasCursor = top !== null && registers[CURSOR_ROW] < rows;
    return {
      ...{ columns, rows, scansPerRow: (registers[ROW_FORMAT] >> 3) + this.#fieldsPerFrame },
      cursor: hasCursor
        ? { column: registers[CURSOR_COLUMN], row: modulo(registers[CURSOR_ROW] - firstRow, rows) }
        : undefined,
      codeAt: (row, column) => (top === null ? 0 : readRam(((firstRow + row) % rows) * stride + column)),
    };
  }

  #load(register: number, value: number): void {
    this.#state.registers[register] = value & MASKS[register];
    if (this.#state.top !== null && register < LAST_ROW) this.#scheduleAfter(this.#clock.now);
  }

  /** A field that is under way when the chain is held still ends at its time. */
  #command(address: number): void {
    const state = this.#state;
    const { prom } = this.#wiring;
    const selfLoads = address === SELF_LOAD || address === SELF_LOAD_AND_START;
    if (selfLoads || address === RESET) state.top = null;
    if (selfLoads && prom) state.registers = MASKS.map((mask, register) => prom[register] & mask);
    if (address === UP_SCROLL) state.registers[LAST_ROW] = this.#firstRow;
    if ((address === START || address === SELF_LOAD_AND_START) && state.top === null) {
      state.top = this.#clock.now + this.#lineLength;
      this.#scheduleAfter(state.top);
    }
  }

  #endField(pulse: number): void {
    const state = this.#state;
    const { vsync, tell = (effect) => effect() } = this.#wiring;
    state.fields++;
    if (state.top !== null) {
      // Moving it by whole frames keeps both the lines and the fields in step with it.
      state.top = pulse - modulo(pulse - state.top, this.#lineLength * this.#scans);
      vsync?.();
    }
    this.#scheduleAfter(pulse);
    tell(() => this.#monitor.showField());
  }

  #scheduleAfter(pulse: number): void {
    const { top, registers } = this.#state;
    const [skew] = SKEWS[registers[ROWS] >> 6];
    const vsync = top === null ? pulse : top + skew - registers[DATA_START] * this.#lineLength;
    this.#clock.setAlarm(pulse + this.#fieldLength - modulo(pulse - vsync, this.#fieldLength));
  }
}

function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}
