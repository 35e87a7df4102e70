import {
  END_OF_FRAME,
  FIRST_CHARACTER_ONLY,
  OVERRUN,
  PARITY_ERROR,
  PARITY_IS_SPECIAL,
  RECEIVE_INTERRUPTS,
} from "./z80-sio-registers.js";

const DEPTH = 3;
/** Marks the character that overwrote another. */
const OVERWROTE = 0x100;

export type SioFifoState = {
  /** Each character has its other bits of RR1 in its high byte. */
  fifo: number[];
  lastRead: number;
  overrun: boolean;
  /** The rest of RR1's receive status. */
  condition?: number;
  firstCharacter: "awaited" | "pending" | "done";
};

export const EMPTY_FIFO: SioFifoState = { fifo: [], lastRead: 0, overrun: false, firstCharacter: "awaited" };

/** An SIO channel's receive buffer, with the status of the character at its head and the interrupt that follows from it. */
export class SioFifo {
  readonly #wr1: () => number;
  #state!: Required<SioFifoState>;

  constructor(wr1: () => number) {
    this.#wr1 = wr1;
    this.restore(EMPTY_FIFO);
  }

  get length(): number {
    return this.#state.fifo.length;
  }

  get data(): number {
    return (this.#state.fifo[0] ?? this.#state.lastRead) & 0xff;
  }

  /** In the bits of RR1. */
  get status(): number {
    return this.#state.condition | (this.#state.overrun ? OVERRUN : 0);
  }

  get hasSpecialCondition(): boolean {
    const parity = (this.#wr1() & RECEIVE_INTERRUPTS) === PARITY_IS_SPECIAL ? PARITY_ERROR : 0;
    return (this.status & (OVERRUN | END_OF_FRAME | parity)) !== 0;
  }

  get interruptsOnFirstOnly(): boolean {
    return (this.#wr1() & RECEIVE_INTERRUPTS) === FIRST_CHARACTER_ONLY;
  }

  /** When only the first character interrupts, a special one is held for the guest to see until an error reset. */
  get isHeld(): boolean {
    return this.interruptsOnFirstOnly && this.hasSpecialCondition;
  }

  get wantsService(): boolean {
    const hasCharacter = this.interruptsOnFirstOnly ? this.#state.firstCharacter === "pending" : this.length > 0;
    return hasCharacter || this.hasSpecialCondition;
  }

  /** Null brings a status alone, which shows if no character is waiting. */
  push(character: number | null, status = 0): void {
    const state = this.#state;
    if (this.length === 0) this.#show(status);
    if (character === null) return;
    const entry = character | (status << 8);
    if (this.length < DEPTH) state.fifo.push(entry);
    else state.fifo[DEPTH - 1] = entry | OVERWROTE;
    if (state.firstCharacter === "awaited") state.firstCharacter = "pending";
  }

  read(): number {
    const state = this.#state;
    state.lastRead = this.data;
    if (!this.isHeld) this.#advance();
    if (state.firstCharacter === "pending") state.firstCharacter = "done";
    return state.lastRead;
  }

  awaitFirstCharacter(): void {
    this.#state.firstCharacter = "awaited";
  }

  resetErrors(): void {
    const wasHeld = this.isHeld;
    Object.assign(this.#state, { overrun: false, condition: 0 });
    if (wasHeld) this.#advance();
  }

  snapshot(): SioFifoState {
    return { ...this.#state, fifo: [...this.#state.fifo] };
  }

  restore({ fifo, lastRead, overrun, condition = 0, firstCharacter }: SioFifoState): void {
    this.#state = { fifo: [...fifo], lastRead, overrun, condition, firstCharacter };
  }

  #advance(): void {
    const { fifo } = this.#state;
    fifo.shift();
    if (fifo.length === 0) return;
    if (fifo[0] & OVERWROTE) this.#state.overrun = true;
    this.#show((fifo[0] & ~OVERWROTE) >> 8);
  }

  /** A parity error stays, as an overrun does. */
  #show(status: number): void {
    this.#state.condition = (this.#state.condition & PARITY_ERROR) | status;
  }
}
