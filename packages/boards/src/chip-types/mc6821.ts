import { Pia, type PiaSide } from "@wyvern8/chips";
import type { ChannelRegister, ChipType } from "./chip-type.js";
import { SquareWave, squareWaveOn, withWaves } from "./square-wave.js";

export type Mc6821Description = {
  readonly type: "mc6821";
  readonly registers?: readonly ChannelRegister[];
  /** The frequency in Hz of a square wave on CA1. */
  readonly ca1?: number;
  /** The same for CB1. */
  readonly cb1?: number;
};

export const mc6821: ChipType<Mc6821Description> = {
  title: "Motorola MC6821 PIA",
  registers: ["a.data", "a.control", "b.data", "b.control"],
  properties: { ca1: squareWaveOn("CA1"), cb1: squareWaveOn("CB1") },
  build({ ca1, cb1 }, board) {
    const pia = new Pia();
    const waveOn = (side: PiaSide, hz?: number) =>
      hz ? [new SquareWave({ set: (high) => side.setC1(high), isAwaited: () => side.awaitsC1 }, hz, board)] : [];
    const waves = [...waveOn(pia.a, ca1), ...waveOn(pia.b, cb1)];
    const chip = withWaves(pia, waves);
    const describe = () => ({ ...chip.describe(), name: "MC6821" });
    return { chip: { ...chip, describe }, interrupt: () => pia.irq, countsTime: waves.length > 0 };
  },
};
