import { checkState } from "@wyvern8/machine";

/** What the analogue multiplexer can pass to the speaker. */
export type SoundSource = "DAC" | "cassette" | "cartridge" | "nothing";
/** In the order of its select inputs. */
export const SOUND_SOURCES: readonly SoundSource[] = ["DAC", "cassette", "cartridge", "nothing"];

/** The single-bit sound pin, which joins the speaker line after the multiplexer. */
export type SoundBit = "low" | "high" | "input";

/** The line's voltage with the multiplexer on: the least, and the DAC's whole swing. The figures are XRoar's. */
const LEVELS = {
  input: { least: 0.2, swing: 4.5 },
  low: { least: 0.18, swing: 2.84 },
  high: { least: 1.3, swing: 3.4 },
};
const BIT_ALONE_VOLTS = 3.9;
const TTL_THRESHOLD_VOLTS = 1.4;

/** The speaker line, where the 6-bit DAC and the single-bit output meet. */
export class SoundLine {
  #volts = 0;

  get volts(): number {
    return this.#volts;
  }

  /** What the single-bit pin reads while it is an input. */
  get high(): boolean {
    return this.#volts >= TTL_THRESHOLD_VOLTS;
  }

  /** `source` is null while the multiplexer is off. With nothing driving it, the line holds its level. */
  drive(source: SoundSource | null, dac: number, bit: SoundBit): void {
    if (source !== null) {
      const { least, swing } = bit === "input" ? LEVELS.input : bit === "low" ? LEVELS.low : LEVELS.high;
      this.#volts = source === "DAC" ? least + (swing * dac) / 63 : least;
    } else if (bit !== "input") {
      this.#volts = bit === "high" ? BIT_ALONE_VOLTS : 0;
    }
  }

  snapshot(): number {
    return this.#volts;
  }

  restore(volts: number): void {
    checkState(volts, this.#volts);
    this.#volts = volts;
  }
}
