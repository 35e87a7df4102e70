import { type ChipReport, checkState, hex, type Scheduler } from "@wyvern8/machine";
import { type Chip, listFlags } from "./chip.js";
import { NestingDevice, requestingSource } from "./daisy-chain.js";
import { SioChannel, type SioChannelState, type SioChannelWiring, type SioSyncPort } from "./z80-sio-channel.js";
import { CHANNEL_RESET, INTERRUPT_PENDING, RETURN_FROM_INTERRUPT, STATUS_AFFECTS_VECTOR } from "./z80-sio-registers.js";

const SOURCE_NAMES = ["A receive", "A transmit", "A status", "B receive", "B transmit", "B status"];
/** Bits 3 to 1 of the vector, for each source. A special receive condition adds 1. */
const VECTOR_CODES = [6, 4, 5, 2, 0, 1];
const NOTHING_PENDING = 3;

export interface Z80SioState {
  inService: number;
  channels: SioChannelState[];
}

export interface Z80SioWiring {
  readonly scheduler: Scheduler;
  readonly a?: SioChannelWiring | undefined;
  readonly b?: SioChannelWiring | undefined;
}

/**
 * Z80 SIO (MK3884, 5 and 7). Registers 0 and 1 are the data of channels A and B, and 2 and 3 their control.
 *
 * Modelled: asynchronous operation; monosync, bisync, external sync and SDLC, bit by bit, with both CRCs, the underrun
 * latch, address search, aborts and residue codes; the receive FIFO, overrun, modem lines, received break, the ready
 * function and all vectored interrupts. Not modelled: the wait function, SYNC as an output, and separate clocks for the
 * two directions; and in asynchronous mode, sending a break, characters of under five bits, and parity and framing errors.
 */
export class Z80Sio extends NestingDevice implements Chip<Z80SioState> {
  readonly a: SioSyncPort;
  readonly b: SioSyncPort;
  readonly #channels: readonly SioChannel[];

  constructor({ scheduler, a = {}, b = {} }: Z80SioWiring) {
    super();
    this.#channels = [new SioChannel(scheduler, a), new SioChannel(scheduler, b)];
    [this.a, this.b] = this.#channels;
  }

  get interruptsPending(): number {
    return this.#channels[0].interruptsPending | (this.#channels[1].interruptsPending << 3);
  }

  acknowledge(source: number): number {
    this.inService |= 1 << source;
    return this.#vectorFor(source);
  }

  reset(): void {
    for (const channel of this.#channels) channel.reset();
    this.inService = 0;
  }

  peek(register: number): number {
    const channel = this.#channels[register & 1];
    const isB = (register & 1) === 1;
    if (!(register & 2)) return channel.fifo.data;
    if (channel.pointer === 1) return channel.errors;
    if (channel.pointer === 2 && isB) {
      const { interruptsPending } = this;
      return this.#vectorFor(requestingSource({ interruptsPending, interruptsInService: 0 }));
    }
    return channel.status | (!isB && this.interruptsPending ? INTERRUPT_PENDING : 0);
  }

  read(register: number): number {
    const channel = this.#channels[register & 1];
    if (!(register & 2)) return channel.readData();
    const value = this.peek(register);
    channel.finishControlRead();
    return value;
  }

  write(register: number, value: number): void {
    const channel = this.#channels[register & 1];
    if (!(register & 2)) {
      channel.writeData(value);
      return;
    }
    if (channel === this.a && channel.pointer === 0) {
      // These reach the priority logic, through channel A only.
      const command = (value >> 3) & 7;
      if (command === CHANNEL_RESET) this.inService = 0;
      if (command === RETURN_FROM_INTERRUPT) this.returnFromInterrupt();
    }
    channel.writeControl(value);
  }

  describe(): ChipReport {
    const sources = (mask: number) =>
      listFlags(Object.fromEntries(SOURCE_NAMES.map((name, bit) => [name, mask & (1 << bit)])));
    return {
      name: "Z80 SIO",
      facts: [
        ["channel A", this.#channels[0].describe()],
        ["channel B", this.#channels[1].describe()],
        ["vector", hex(this.#channels[1].register(2), 2)],
        ["pending", sources(this.interruptsPending)],
        ["in service", sources(this.inService)],
      ],
    };
  }

  snapshot(): Z80SioState {
    return { inService: this.inService, channels: this.#channels.map((channel) => channel.snapshot()) };
  }

  restore(state: Z80SioState): void {
    checkState(state, this.snapshot());
    this.inService = state.inService;
    for (const [index, channel] of this.#channels.entries()) channel.restore(state.channels[index]);
  }

  #vectorFor(source: number): number {
    const b = this.#channels[1];
    if (!(b.register(1) & STATUS_AFFECTS_VECTOR)) return b.register(2);
    const special = source % 3 === 0 && this.#channels[source / 3].fifo.hasSpecialCondition;
    const code = source < 0 ? NOTHING_PENDING : VECTOR_CODES[source] + (special ? 1 : 0);
    return (b.register(2) & 0xf1) | (code << 1);
  }
}
