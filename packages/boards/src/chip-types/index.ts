import type { ChipType } from "./chip-type.js";
import { type IdeDescription, ide } from "./ide.js";
import { type LedsDescription, leds } from "./leds.js";
import { type Mc6821Description, mc6821 } from "./mc6821.js";
import { type Mc6850Description, mc6850 } from "./mc6850.js";
import { type Mk3807Description, mk3807 } from "./mk3807.js";
import { type Mk3886Description, mk3886 } from "./mk3886.js";
import { type AdcDescription, mk5168, mk50808, mk50816 } from "./mostek-adc.js";
import { type Nbz80KeypadDescription, nbz80Keypad } from "./nbz80-keypad.js";
import { type SdCardDescription, sdCard } from "./sd-card.js";
import { type Ds1302Description, ds1302, type Mk3805Description, mk3805 } from "./timekeepers.js";
import { type Z80CtcDescription, z80Ctc } from "./z80-ctc.js";
import { type Z80DmaDescription, z80Dma } from "./z80-dma.js";
import { type Z80PioDescription, z80Pio } from "./z80-pio.js";
import { type Z80SioDescription, z80Sio } from "./z80-sio.js";

/** The `type` of a chip in a board file, with the properties that go with it. */
export type ChipVariant =
  | Mc6821Description
  | Mc6850Description
  | Z80CtcDescription
  | Z80PioDescription
  | Z80SioDescription
  | Z80DmaDescription
  | IdeDescription
  | SdCardDescription
  | Ds1302Description
  | Mk3805Description
  | Mk3807Description
  | Mk3886Description
  | AdcDescription
  | Nbz80KeypadDescription
  | LedsDescription;

/** The chips that a board file can name. The schema, the checks and the wiring all follow from this table. */
export const CHIP_TYPES: Readonly<Record<ChipVariant["type"], ChipType<ChipVariant>>> = {
  mc6821,
  mc6850,
  "z80-ctc": z80Ctc,
  "z80-pio": z80Pio,
  "z80-sio": z80Sio,
  "z80-dma": z80Dma,
  ide,
  "sd-card": sdCard,
  ds1302,
  mk3805,
  mk3807,
  mk3886,
  mk5168,
  mk50808,
  mk50816,
  leds,
  "nbz80-keypad": nbz80Keypad,
};
