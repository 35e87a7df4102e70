import { Z80Ctc } from "@wyvern8/chips";
import { type ChipType, type ClockInput, FREQUENCY } from "./chip-type.js";

export type Z80CtcDescription = { readonly type: "z80-ctc"; readonly triggers?: readonly (ClockInput | null)[] };

/** Channel 3 has no ZC/TO pin. */
const OUTPUTS = ["0", "1", "2"];

export const z80Ctc: ChipType<Z80CtcDescription> = {
  title: "Z80 CTC",
  registers: 4,
  properties: {
    triggers: {
      title: "a list of up to four inputs",
      description: "What drives CLK/TRG0 to 3.",
      type: "array",
      maxItems: 4,
      items: {
        title: 'a frequency in Hz, a CTC\'s output such as "ctc.0", or null',
        type: ["number", "string", "null"],
        ...FREQUENCY,
      },
    },
  },
  needsZ80Bus: true,
  outputs: { clock: OUTPUTS },
  inputs: ({ triggers = [] }) =>
    triggers.map((source, channel) => ({ kind: "clock", source, path: ["triggers", channel], drives: [`${channel}`] })),
  build({ name, triggers }, { scheduler, clock }) {
    const outputs = OUTPUTS.map((channel) => clock(`${name}.${channel}`));
    const chip = new Z80Ctc({ scheduler, triggers: triggers?.map(clock), outputs });
    return { chip, interrupt: chip, countsTime: true };
  },
};
