import type { ChipReport } from "../types.js";
import { Device, hex } from "./device.js";

const CBR = 0x38;
const BBR = 0x39;
const CBAR = 0x3a;

export type MmuState = {
  cbr: number;
  bbr: number;
  cbar: number;
};

const RESET: MmuState = { cbr: 0, bbr: 0, cbar: 0xf0 };

/** Divides the logical 64K into three areas at 4K boundaries, and moves the upper two anywhere in 1 MB. */
export class Mmu extends Device<MmuState> {
  readonly #changed: () => void;

  constructor(changed: () => void) {
    super([CBR, BBR, CBAR], RESET);
    this.#changed = changed;
  }

  translate(address: number): number {
    const { cbr, bbr, cbar } = this.state;
    const page = address >> 12;
    const base = page >= cbar >> 4 ? cbr : page >= (cbar & 0x0f) ? bbr : 0;
    return (address + (base << 12)) & 0xfffff;
  }

  override peek(register: number): number {
    return this.state[nameOf(register)];
  }

  override write(register: number, value: number): void {
    if (this.peek(register) === value) return;
    this.state[nameOf(register)] = value;
    this.#changed();
  }

  override reset(): void {
    this.restore(RESET);
  }

  override restore(state: MmuState): void {
    super.restore(state);
    this.#changed();
  }

  override describe(): ChipReport {
    const { cbr, bbr, cbar } = this.state;
    const common1 = (cbar >> 4) << 12;
    const bank = Math.min((cbar & 0x0f) << 12, common1);
    const area = (start: number, end: number) =>
      start === end ? "empty" : `${hex(start, 4)}-${hex(end - 1, 4)} at ${hex(this.translate(start), 5)}`;
    return {
      name: "MMU",
      facts: [
        ["registers", `CBAR ${hex(cbar, 2)}, BBR ${hex(bbr, 2)}, CBR ${hex(cbr, 2)}`],
        ["common area 0", area(0, bank)],
        ["bank area", area(bank, common1)],
        ["common area 1", area(common1, 0x10000)],
      ],
    };
  }
}

function nameOf(register: number): keyof MmuState {
  return register === CBR ? "cbr" : register === BBR ? "bbr" : "cbar";
}
