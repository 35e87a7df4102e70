import type { ChipReport } from "../types.js";
import { Device, onOff } from "./device.js";

const IOREGA = 0x00;
const IOREGB = 0x01;
const IOREGC = 0x02;
const IOREGD = 0x03;
const IOREGE = 0x04;
const IOREGF = 0x05;

const OUT0 = 0x10;
const TE0EN = 0x10;
const INTEN = 0x08;
const IN0 = 0x04;
const IN2EN = 0x04;
/** Written, it selects a divider's prescaler. Read, it is the IN1 or IN2 pin. */
const DS1 = 0x20;
const DS2 = 0x08;
const FD = 0x07;

type InputPin = "in0" | "in1" | "in2";

export type GpioState = Record<InputPin, boolean> & {
  out0: boolean;
  tendEnabled: boolean;
  divider0: number;
  divider1: number;
  interruptEnabled: boolean;
  in2Enabled: boolean;
  /** IN0 has been high since it was last read low. */
  in0Seen: boolean;
  edgePending: boolean;
};

const RESET = {
  out0: true,
  tendEnabled: false,
  divider0: FD,
  divider1: FD,
  interruptEnabled: false,
  in2Enabled: false,
  in0Seen: false,
  edgePending: false,
};

/** The AB180's four general pins and two clock dividers, which stand where a Z180 has its ASCIs. */
export class Gpio extends Device<GpioState> {
  constructor() {
    super([IOREGA, IOREGB, IOREGC, IOREGD, IOREGE, IOREGF], { ...RESET, in0: false, in1: false, in2: false });
  }

  get out0(): boolean {
    return this.state.out0;
  }

  get requestsInterrupt(): boolean {
    return this.state.edgePending && this.state.interruptEnabled;
  }

  setPin(pin: InputPin, high: boolean): void {
    const { state } = this;
    if (pin === "in0" && high && !state.in0) {
      state.in0Seen = true;
      state.edgePending ||= state.interruptEnabled;
    }
    state[pin] = high;
  }

  override peek(register: number): number {
    const { state } = this;
    // biome-ignore format: a table
    switch (register) {
      case IOREGA: return state.out0 ? OUT0 : 0;
      case IOREGB: return state.tendEnabled ? TE0EN : 0;
      case IOREGC: return (state.divider0 & ~DS1) | (state.in1 ? DS1 : 0);
      case IOREGD: return (state.divider1 & ~DS1) | (state.in2 && state.in2Enabled ? DS1 : 0);
      case IOREGE: return (state.interruptEnabled ? INTEN : 0) | (state.in0Seen || state.in0 ? IN0 : 0);
      default: return state.in2Enabled ? IN2EN : 0;
    }
  }

  override read(register: number): number {
    const value = this.peek(register);
    // The data sheet does not say what withdraws the request, so it goes with the IN0 bit.
    if (register === IOREGE && !this.state.in0) this.state.in0Seen = this.state.edgePending = false;
    return value;
  }

  override write(register: number, value: number): void {
    const { state } = this;
    // biome-ignore format: a table
    switch (register) {
      case IOREGA: state.out0 = (value & OUT0) !== 0; break;
      case IOREGB: state.tendEnabled = (value & TE0EN) !== 0; break;
      case IOREGC: state.divider0 = value & (DS1 | DS2 | FD); break;
      case IOREGD: state.divider1 = value & (DS1 | DS2 | FD); break;
      case IOREGE: state.interruptEnabled = (value & INTEN) !== 0; break;
      default: state.in2Enabled = (value & IN2EN) !== 0;
    }
  }

  override reset(): void {
    Object.assign(this.state, RESET);
  }

  override describe(): ChipReport {
    const { state } = this;
    const level = (pin: InputPin | "out0") => `${pin.toUpperCase()} ${state[pin] ? "high" : "low"}`;
    return {
      name: "GPIO",
      facts: [
        ["pins", (["out0", "in0", "in1", "in2"] as const).map(level).join(", ")],
        ["IN0 interrupt", onOff(state.interruptEnabled)],
        ["divider 0", describeDivider(state.divider0)],
        ["divider 1", describeDivider(state.divider1)],
      ],
    };
  }
}

function describeDivider(setting: number): string {
  if ((setting & FD) === FD) return "off";
  return `a period of ${((setting & DS1 ? 30 : 10) * (setting & DS2 ? 64 : 16)) << ((setting & FD) + 1)} cycles`;
}
