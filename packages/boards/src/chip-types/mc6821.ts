import { Pia, type PiaSide, type PiaState } from "@wyvern8/chips";
import type { JsonSchema } from "@wyvern8/formats/json";
import type { Scheduler, Timer } from "@wyvern8/machine";
import type { Timebase } from "../board/timebase.js";
import { type ChannelRegister, type ChipType, FREQUENCY } from "./chip-type.js";

export type Mc6821Description = {
  readonly type: "mc6821";
  readonly registers?: readonly ChannelRegister[];
  /** The frequency in Hz of a square wave on CA1. */
  readonly ca1?: number;
  /** The same for CB1. */
  readonly cb1?: number;
};

const squareWaveOn = (pin: string): JsonSchema => ({
  title: "a frequency in Hz",
  description: `The frequency of a square wave on ${pin}.`,
  type: "number",
  ...FREQUENCY,
});

export const mc6821: ChipType<Mc6821Description> = {
  title: "Motorola MC6821 PIA",
  registers: ["a.data", "a.control", "b.data", "b.control"],
  properties: { ca1: squareWaveOn("CA1"), cb1: squareWaveOn("CB1") },
  build({ ca1, cb1 }, { scheduler, time }) {
    const pia = new Pia();
    const waveOn = (side: PiaSide, hz?: number) => (hz ? [new SquareWave(side, hz, scheduler, time)] : []);
    const waves = [...waveOn(pia.a, ca1), ...waveOn(pia.b, cb1)];
    const inStep = <Result>(access: () => Result): Result => {
      for (const wave of waves) wave.catchUp();
      const result = access();
      for (const wave of waves) wave.schedule();
      return result;
    };
    return {
      chip: {
        reset: () => inStep(() => pia.reset()),
        read: (register) => inStep(() => pia.read(register)),
        peek: (register) => inStep(() => pia.peek(register)),
        write: (register, value) => inStep(() => pia.write(register, value)),
        describe: () => inStep(() => pia.describe("MC6821")),
        snapshot: () => inStep(() => pia.snapshot()),
        restore: (state: PiaState) => inStep(() => pia.restore(state)),
      },
      interrupt: () => pia.irq,
      countsTime: waves.length > 0,
    };
  },
};

/**
 * An oscillator on a C1 pin, which is low for the first half of each period. Its level follows from the time alone, so
 * it has no state to save, and needs a timer only for an edge that the PIA would act on.
 */
class SquareWave {
  readonly #side: PiaSide;
  /** In cycles of the crystal. */
  readonly #halfPeriod: number;
  readonly #time: Timebase;
  readonly #scheduler: Scheduler;
  readonly #timer: Timer;
  #edges = 0;

  constructor(side: PiaSide, hz: number, scheduler: Scheduler, time: Timebase) {
    const follow = () => {
      this.catchUp();
      this.schedule();
    };
    this.#side = side;
    this.#halfPeriod = time.crystalHz / hz / 2;
    this.#time = time;
    this.#scheduler = scheduler;
    this.#timer = scheduler.createTimer(follow);
    time.onChange(follow);
  }

  catchUp(): void {
    const edges = Math.floor(this.#time.ticks / this.#halfPeriod);
    // After one edge of each kind, more make no difference to the PIA.
    for (let edge = Math.max(this.#edges + 1, edges - 2); edge <= edges; edge++) this.#side.setC1(edge % 2 === 1);
    this.#edges = edges;
  }

  schedule(): void {
    const nextEdge = Math.max(
      Math.ceil(this.#time.cycleAt((this.#edges + 1) * this.#halfPeriod)),
      this.#scheduler.now + 1,
    );
    this.#timer.set(this.#side.awaitsC1 ? nextEdge : null);
  }
}
