import { Keypad } from "../nanocomputer/keypad.js";
import type { ChipType } from "./chip-type.js";

export type Nbz80KeypadDescription = { readonly type: "nbz80-keypad" };

export const nbz80Keypad: ChipType<Nbz80KeypadDescription> = {
  title: "The Nanocomputer's keypad and display, which bring its monitor",
  registers: 2,
  needsZ80Bus: true,
  build(_, { scheduler }) {
    const chip = new Keypad(scheduler);
    return { chip, interrupt: () => chip.down === "BREAK" };
  },
};
