import { type ChipReport, checkState, hex } from "@wyvern8/machine";
import { Calendar } from "./calendar.js";
import { CONTROL, SerialTimekeeper, type TimekeeperState, WRITE_PROTECT } from "./serial-timekeeper.js";

// In the control register.
const [CRYSTAL, CKO_HALVED] = [0x1f, 0x20];
/** For each value of X4 to X0, the crystal that it divides down to 1 Hz. */
const CRYSTALS = [
  ...[8_388_608, 8_388_608, 4_194_304, 4_194_304, 2_097_152, 2_097_152, 1_048_576, 32_768],
  ...[8_000_000, 5_000_000, 4_000_000, 2_500_000, 2_000_000, 1_250_000, 1_000_000, 31_250],
  ...[7_372_800, 7_372_800, 3_686_400, 3_686_400, 1_843_200, 1_843_200, 921_600, 28_800],
  ...[7_159_040, 7_159_040, 3_579_520, 3_579_520, 1_789_760, 1_789_760, 894_880, 27_965],
];

export interface Mk3805Wiring {
  /** The machine's time since power-on. */
  seconds(): number;
  /** What the clock shows at power-on, as local time. By default the start of 2000. */
  readonly date?: Date | undefined;
  /** The clock gains or loses while the control register selects another. By default the selected one is always fitted. */
  readonly crystalHz?: number | undefined;
  /** It was set up earlier and has kept going, so it starts running and with its crystal selected, rather than halted. */
  readonly battery?: boolean | undefined;
}

/** The machine's time when the divider last changed, and the chip's own time then. */
type Moment = { readonly machine: number; readonly own: number };

export interface Mk3805State extends TimekeeperState {
  rateChanged: Moment;
}

/**
 * Mostek's MK3805 clock and RAM, at its three pins. Modelled: the clock in both hour modes, clock halt, the crystal
 * divider, write protection, the 24 bytes of RAM and both bursts. Not modelled: CKO's edges, and the test mode bits.
 */
export class Mk3805 extends SerialTimekeeper {
  readonly #wiring: Mk3805Wiring;
  #rateChanged: Moment = { machine: 0, own: 0 };

  constructor(wiring: Mk3805Wiring) {
    const { date, battery, crystalHz = CRYSTALS[0] } = wiring;
    const errors = CRYSTALS.map((hz) => Math.abs(hz - crystalHz));
    const crystal = battery ? errors.indexOf(Math.min(...errors)) : 0;
    super(new Calendar(() => this.#seconds, date, !battery), 24, WRITE_PROTECT | CKO_HALVED | crystal);
    this.#wiring = wiring;
  }

  /** The frequency on CKO. Its slowest is taken as 2048 Hz with the selected crystal, which is exact for a binary one. */
  get ckoHz(): number {
    const selected = CRYSTALS[this.state.control & CRYSTAL];
    return [selected, selected / 2, selected / 4, 2048][(this.state.control >> 5) & 3] * this.#rate;
  }

  /** Sets the levels of CE, which is active low, and of SCLK and I/O. */
  drive(ce: boolean, sclk: boolean, io: boolean): void {
    this.shift(!ce, sclk, io);
  }

  describe(): ChipReport {
    const { control } = this.state;
    return {
      name: "MK3805",
      facts: [
        ...this.facts,
        ["control", `${hex(control, 2)}: for a crystal of ${CRYSTALS[control & CRYSTAL]} Hz; CKO ${this.ckoHz} Hz`],
      ],
    };
  }

  override snapshot(): Mk3805State {
    return { ...super.snapshot(), rateChanged: this.#rateChanged };
  }

  override restore(state: Mk3805State): void {
    checkState(state, this.snapshot());
    const { rateChanged, ...rest } = state;
    super.restore(rest);
    this.#rateChanged = rateChanged;
  }

  /** While it is protected, a write to the control register can only lift the protection. */
  protected override writeRegister(address: number, value: number): void {
    if (address !== CONTROL) {
      super.writeRegister(address, value);
      return;
    }
    this.#rateChanged = { machine: this.#wiring.seconds(), own: this.#seconds };
    this.state.control = this.isProtected ? this.state.control & (value | ~WRITE_PROTECT) : value;
  }

  /** The crystal that is fitted, over the one that is selected. */
  get #rate(): number {
    const selected = CRYSTALS[this.state.control & CRYSTAL];
    return (this.#wiring.crystalHz ?? selected) / selected;
  }

  get #seconds(): number {
    const { machine, own } = this.#rateChanged;
    return own + (this.#wiring.seconds() - machine) * this.#rate;
  }
}
