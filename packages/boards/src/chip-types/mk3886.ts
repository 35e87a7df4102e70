import { Mk3886 } from "@wyvern8/chips";
import type { Quantity } from "../description/description.js";
import { type ChipType, CLOCK_INPUT, type ClockInput } from "./chip-type.js";
import { SquareWave, squareWaveOn, withWaves } from "./square-wave.js";

export type Mk3886Description = {
  readonly type: "mk3886";
  /** The address of the board's RAM that is the chip's 256 bytes. */
  readonly ram: Quantity;
  /** By default the CPU's clock. */
  readonly tclk?: ClockInput;
  /** By default its own ZCB. */
  readonly srclk?: ClockInput;
  /** The frequency in Hz of a square wave on that pin. A pin without one takes a voltage from the host. */
  readonly int0?: number;
  readonly int1?: number;
  readonly int2?: number;
};

const PINS = ["int0", "int1", "int2"] as const;
const TTL_THRESHOLD = 1.4;

export const mk3886: ChipType<Mk3886Description> = {
  title: "Mostek MK3886 combo chip: RAM, two timers, a serial port and three interrupt pins",
  registers: 16,
  ram: { size: 256, description: "The address of the RAM that is the chip's 256 bytes." },
  properties: {
    tclk: { ...CLOCK_INPUT, description: "By default the CPU's clock." },
    srclk: { ...CLOCK_INPUT, description: "By default its own ZCB." },
    ...Object.fromEntries(PINS.map((pin) => [pin, squareWaveOn(pin.toUpperCase())])),
  },
  needsZ80Bus: true,
  outputs: { clock: ["zca", "zcb"], serial: [""] },
  inputs: ({ tclk, srclk }) => [
    { kind: "clock", source: tclk, path: ["tclk"], drives: ["zca", "zcb"] },
    { kind: "clock", source: srclk, path: ["srclk"] },
  ],
  build(description, board) {
    const { name } = description;
    const [tclk, srclk, zca, zcb] = [description.tclk, description.srclk, `${name}.zca`, `${name}.zcb`].map(
      board.clock,
    );
    const chip = new Mk3886({ scheduler: board.scheduler, tclk, srclk, zca, zcb, peer: board.peerOf(name) });
    const waves: SquareWave[] = [];
    const analog: Record<string, (volts: number) => void> = {};
    for (const pin of PINS) {
      const hz = description[pin];
      const set = (high: boolean, cycle?: number) => chip.setInput(pin, high, cycle);
      if (hz) waves.push(new SquareWave({ set, isAwaited: () => true }, hz, board));
      else analog[pin] = (volts) => set(volts >= TTL_THRESHOLD);
      set(!hz);
    }
    return {
      ...{ chip: withWaves(chip, waves), interrupt: chip, serial: { "": chip.serial } },
      ...{ analog, ramGuard: chip, countsTime: true },
    };
  },
};
