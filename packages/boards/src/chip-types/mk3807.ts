import { Mk3807 } from "@wyvern8/chips";
import type { Quantity } from "../description/description.js";
import type { ChipType } from "./chip-type.js";
import { InterruptLatch } from "./interrupt-latch.js";

export type Mk3807Description = {
  readonly type: "mk3807";
  /** The address of the first character. Addresses wrap at the end of that region of RAM. */
  readonly ram: Quantity;
  /** From one row's address to the next. By default, the number of characters in a row. */
  readonly stride?: number;
  readonly characterHz?: number;
  /** Registers 0 to 8, for the self-load commands. */
  readonly prom?: readonly number[];
};

/** That of the manual's example, which gives 80 by 24 characters at 60 Hz. */
const USUAL_CHARACTER_HZ = 1_897_200;
/** The chip has nothing to load here, where the cursor's row is read. */
const INTERRUPT_CONTROL = 8;

export const mk3807: ChipType<Mk3807Description> = {
  title: "Mostek MK3807 video timer, showing RAM as a text screen",
  registers: 16,
  ram: { size: 1, description: "The address of the first character. Addresses wrap at the end of that region of RAM." },
  properties: {
    stride: {
      title: "a number of bytes from 1 to 256",
      description: "From one row's address to the next. By default, the number of characters in a row.",
      type: "integer",
      minimum: 1,
      maximum: 256,
    },
    characterHz: {
      title: "a frequency in Hz, from 1000 to 10000000",
      description: `The character clock. By default ${USUAL_CHARACTER_HZ}.`,
      type: "number",
      minimum: 1000,
      maximum: 10_000_000,
    },
    prom: {
      title: "a list of nine bytes",
      description: "Registers 0 to 8, for the self-load commands.",
      type: "array",
      minItems: 9,
      maxItems: 9,
      items: { title: "a number from 0 to 255", type: "integer", minimum: 0, maximum: 255 },
    },
  },
  build({ name, stride, prom, characterHz = USUAL_CHARACTER_HZ }, { scheduler, time, ramOf, tell }) {
    const latch = new InterruptLatch();
    const chip = new Mk3807({
      ...{ scheduler, clock: time.oscillator(characterHz), characterHz, readRam: ramOf(name), stride, prom, tell },
      vsync: () => latch.trigger(),
    });
    return { chip: latch.beside(chip, INTERRUPT_CONTROL), interrupt: () => latch.isPending, screen: chip.screen };
  },
};
