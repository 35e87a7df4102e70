import type { ChipReport } from "../types.js";
import { Device, hex, onOff } from "./device.js";

const IL = 0x33;
const ITC = 0x34;
const TRAP = 0x80;
const UFO = 0x40;
const ITE = 0x07;

export type InterruptControlState = {
  il: number;
  itc: number;
  int1: boolean;
  int2: boolean;
};

const RESET = { il: 0, itc: 0x01 };

/** IL and ITC: the vector table's place, the enables of the three INT pins, and the record of a TRAP. */
export class InterruptControl extends Device<InterruptControlState> {
  constructor() {
    super([IL, ITC], { ...RESET, int1: false, int2: false });
  }

  get vectorLow(): number {
    return this.state.il;
  }

  get int0Enabled(): boolean {
    return (this.state.itc & 1) !== 0;
  }

  requests(line: 1 | 2): boolean {
    return (this.state.itc & (1 << line)) !== 0 && (line === 1 ? this.state.int1 : this.state.int2);
  }

  setLine(line: 1 | 2, asserted: boolean): void {
    this.state[line === 1 ? "int1" : "int2"] = asserted;
  }

  recordTrap(inThirdOpcode: boolean): void {
    this.state.itc = (this.state.itc & ITE) | TRAP | (inThirdOpcode ? UFO : 0);
  }

  override peek(register: number): number {
    return register === IL ? this.state.il : this.state.itc;
  }

  override write(register: number, value: number): void {
    if (register === IL) this.state.il = value & 0xe0;
    // Software can clear TRAP but not set it.
    else this.state.itc = (this.state.itc & (UFO | (value & TRAP))) | (value & ITE);
  }

  override reset(): void {
    Object.assign(this.state, RESET);
  }

  override describe(): ChipReport {
    const { il, itc } = this.state;
    return {
      name: "Interrupts",
      facts: [
        ["IL", hex(il, 2)],
        ["pins", [0, 1, 2].map((line) => `INT${line} ${onOff(itc & (1 << line))}`).join(", ")],
        ["TRAP", itc & TRAP ? `taken on a ${itc & UFO ? "third" : "second"} opcode` : "clear"],
      ],
    };
  }
}
