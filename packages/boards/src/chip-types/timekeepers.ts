import { type Chip, Ds1302, Mk3805 } from "@wyvern8/chips";
import { type ChipType, FREQUENCY, type WiredChip } from "./chip-type.js";

export type Ds1302Description = { readonly type: "ds1302" };
export type Mk3805Description = {
  readonly type: "mk3805";
  /** By default, whichever the control register selects. */
  readonly crystalHz?: number;
  /** It has kept going since it was set up, so it starts running rather than halted. */
  readonly battery?: boolean;
};

/** The latch's bits, as the RetroBrew, RC2014 and Small Computer Central boards all have them. A read gives I/O in bit 0. */
const [DATA, CLOCK, RELEASE_DATA, ENABLE] = [0x80, 0x40, 0x20, 0x10];

type Timekeeper = Pick<Ds1302, "io" | "drive"> & Pick<Chip, "describe" | "snapshot" | "restore">;

/** `activeCe` is the level of CE that enables the chip. */
function behindLatch(clock: Timekeeper, activeCe: boolean): WiredChip {
  const read = () => (clock.io ? 0xff : 0xfe);
  const write = (value: number) =>
    clock.drive(value & ENABLE ? activeCe : !activeCe, (value & CLOCK) !== 0, (value & (DATA | RELEASE_DATA)) === DATA);
  return {
    chip: {
      reset: () => write(0),
      read,
      peek: read,
      write: (_, value) => write(value),
      describe: () => clock.describe(),
      snapshot: () => clock.snapshot(),
      restore: (state) => clock.restore(state),
    },
    countsTime: true,
  };
}

export const ds1302: ChipType<Ds1302Description> = {
  title: "Dallas DS1302 clock, behind a latch",
  registers: 1,
  build: (_, { time, date }) => behindLatch(new Ds1302({ seconds: () => time.seconds, date }), true),
};

export const mk3805: ChipType<Mk3805Description> = {
  title: "Mostek MK3805 clock and RAM, behind a latch",
  registers: 1,
  properties: {
    crystalHz: {
      title: "a frequency in Hz",
      description: "By default, whichever the control register selects.",
      type: "number",
      ...FREQUENCY,
    },
    battery: { description: "It has kept going since it was set up, so it starts running.", type: "boolean" },
  },
  build: ({ crystalHz, battery }, { time, date }) =>
    behindLatch(new Mk3805({ seconds: () => time.seconds, date, crystalHz, battery }), false),
};
