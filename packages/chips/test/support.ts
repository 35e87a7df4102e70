import { Scheduler } from "@wyvern8/machine";

/** A scheduler with no CPU, whose time a test moves on. */
export function bench() {
  const clock = { cycles: 0, stopAt() {} };
  const scheduler = new Scheduler(clock);
  const run = (cycles) => {
    const end = clock.cycles + cycles;
    while (clock.cycles < end) {
      clock.cycles = Math.max(clock.cycles, Math.min(end, scheduler.nextDue));
      scheduler.catchUp();
    }
  };
  /** What `look` gives after each of so many steps. */
  const watch = (steps, cycles, look) =>
    Array.from({ length: steps }, (_, step) => {
      run(cycles);
      return look(step);
    });
  return { scheduler, run, watch };
}

/** The lengths of the runs of equal values. */
export const runsOf = (levels) =>
  levels
    .map(Number)
    .join("")
    .match(/0+|1+/g)
    .map(({ length }) => length);

export const bitsOf = (...bytes) =>
  bytes.map((byte) => [...byte.toString(2).padStart(8, "0")].reverse().join("")).join("");
