import { type AdcState, type AdcWiring, ClockLine, Mk5168, Mk50808, Mk50816, type MostekAdc } from "@wyvern8/chips";
import type { JsonSchema } from "@wyvern8/formats/json";
import { type ChipType, CLOCK_INPUT, type ClockInput } from "./chip-type.js";
import { InterruptLatch } from "./interrupt-latch.js";

export type AdcDescription = {
  readonly type: "mk5168" | "mk50808" | "mk50816";
  readonly clock?: ClockInput;
  /** REF(+) and REF(-), in volts. By default 5 and 0. */
  readonly refHigh?: number;
  readonly refLow?: number;
  /** EOC is tied to START, so that each conversion begins the next. */
  readonly continuous?: boolean;
  /** At each input, from the first, until the host changes them. */
  readonly volts?: readonly number[];
};

const [DATA, STATUS] = [0, 1];
const END_OF_CONVERSION = 0x80;
/** An oscillator inside the chip converts in 150 µs. The MK50808 has none, so it gets the data sheet's usual clock. */
const [INTERNAL_HZ, USUAL_HZ] = [460_000, 640_000];
const VOLTS: JsonSchema = { title: "a number of volts from -15 to 15", type: "number", minimum: -15, maximum: 15 };

function converter(Adc: new (wiring: AdcWiring) => MostekAdc, channels: number, hz: number): ChipType<AdcDescription> {
  return {
    title: `Mostek A/D converter with ${channels === 1 ? "one input" : `${channels} inputs`}`,
    registers: 2,
    properties: {
      clock: { ...CLOCK_INPUT, description: `By default ${hz}.` },
      refHigh: { ...VOLTS, description: "REF(+). By default 5." },
      refLow: { ...VOLTS, description: "REF(-). By default 0." },
      continuous: { description: "Each conversion begins the next.", type: "boolean" },
      volts: {
        title: `a list of up to ${channels} voltages`,
        description: "At each input, from the first, until the host changes them.",
        type: "array",
        maxItems: channels,
        items: VOLTS,
      },
    },
    inputs: ({ clock }) => [{ kind: "clock", source: clock, path: ["clock"] }],
    check: ({ refHigh = 5, refLow = 0 }) =>
      refHigh > refLow ? [] : [{ path: [], message: '"refHigh" must be above "refLow"' }],
    build({ clock = hz, refHigh, refLow, continuous, volts = [] }, board) {
      const latch = new InterruptLatch();
      const adc = new Adc({
        ...{ scheduler: board.scheduler, clock: board.clock(clock) ?? new ClockLine(), refHigh, refLow, continuous },
        converted: () => latch.trigger(),
      });
      for (const [channel, level] of volts.entries()) adc.setVoltage(channel, level);
      const peek = (register: number) => (register === DATA ? adc.output : adc.busy ? 0 : END_OF_CONVERSION);
      const ports = {
        reset() {},
        peek,
        read(register: number) {
          if (register === DATA) latch.isPending = false;
          return peek(register);
        },
        write(_: number, channel: number) {
          latch.isPending = false;
          adc.select(channel);
          adc.start();
        },
        describe: () => adc.describe(),
        snapshot: () => adc.snapshot(),
        restore: (state: AdcState) => adc.restore(state),
      };
      const inputs = Array.from(
        { length: channels },
        (_, channel) => (level: number) => adc.setVoltage(channel, level),
      );
      return {
        chip: latch.beside(ports, STATUS),
        interrupt: () => latch.isPending,
        analog: Object.fromEntries(inputs.entries()),
        countsTime: true,
      };
    },
  };
}

export const mk5168 = converter(Mk5168, 1, INTERNAL_HZ);
export const mk50808 = converter(Mk50808, 8, USUAL_HZ);
export const mk50816 = converter(Mk50816, 16, INTERNAL_HZ);
