import { type SioSyncPort, Z80Sio } from "@wyvern8/chips";
import {
  type ChannelRegister,
  type ChipType,
  CLOCK_INPUT,
  type ClockInput,
  Z80_CHANNEL_REGISTERS,
} from "./chip-type.js";

export type Z80SioDescription = {
  readonly type: "z80-sio";
  readonly registers?: readonly ChannelRegister[];
  readonly clockA?: ClockInput;
  readonly clockB?: ClockInput;
  /** The channel at the other end of its line, such as "sio.b". Only one end need name the other. */
  readonly joinA?: string;
  readonly joinB?: string;
};

const JOIN = { description: 'The SIO channel at the other end of its line, such as "sio.b".', type: "string" };

export const z80Sio: ChipType<Z80SioDescription> = {
  title: "Z80 SIO",
  registers: Z80_CHANNEL_REGISTERS,
  properties: { clockA: CLOCK_INPUT, clockB: CLOCK_INPUT, joinA: JOIN, joinB: JOIN },
  needsZ80Bus: true,
  outputs: { serial: ["a", "b"], ready: ["a", "b"], line: ["a", "b"] },
  inputs: ({ clockA, clockB, joinA, joinB }) => [
    { kind: "clock", source: clockA, path: ["clockA"] },
    { kind: "clock", source: clockB, path: ["clockB"] },
    { kind: "line", source: joinA, path: ["joinA"] },
    { kind: "line", source: joinB, path: ["joinB"] },
  ],
  build({ name, clockA, clockB, joinA, joinB }, { scheduler, clock, peerOf }) {
    const chip = new Z80Sio({
      scheduler,
      a: { peer: peerOf(`${name}.a`), clock: clock(clockA) },
      b: { peer: peerOf(`${name}.b`), clock: clock(clockB) },
    });
    const { a, b } = chip;
    return {
      ...{ chip, interrupt: chip, serial: { a, b } },
      // W/RDY is active low.
      ready: { a: () => !a.ready, b: () => !b.ready },
      join(ports) {
        if (joinA) a.join(ports[joinA] as SioSyncPort);
        if (joinB) b.join(ports[joinB] as SioSyncPort);
      },
    };
  },
};
