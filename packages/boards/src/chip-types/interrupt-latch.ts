import type { Chip } from "@wyvern8/chips";

type Latched<State> = { chip: State; isEnabled: boolean; isPending: boolean };

/** The flip-flop that a board puts between the CPU and a chip's pin that is no interrupt output. */
export class InterruptLatch {
  isEnabled = false;
  isPending = false;

  trigger(): void {
    this.isPending = this.isEnabled;
  }

  /** Adds it to a chip, at a register that the chip does not write. A write clears it, and bit 0 enables it. */
  beside<State>(chip: Chip<State>, control: number): Chip<Latched<State>> {
    const set = (isEnabled: boolean, isPending = false) => void Object.assign(this, { isEnabled, isPending });
    return {
      reset() {
        set(false);
        chip.reset();
      },
      read: (register) => chip.read(register),
      peek: (register) => chip.peek(register),
      write: (register, value) => (register === control ? set((value & 1) === 1) : chip.write(register, value)),
      describe: () => {
        const { name, facts } = chip.describe();
        return {
          name,
          facts: [...facts, ["interrupt", this.isPending ? "pending" : this.isEnabled ? "enabled" : "off"]],
        };
      },
      snapshot: () => ({ chip: chip.snapshot(), isEnabled: this.isEnabled, isPending: this.isPending }),
      restore(state) {
        chip.restore(state.chip);
        set(state.isEnabled, state.isPending);
      },
    };
  }
}
