import type { Machine } from "@wyvern8/machine";

const TRIAL_SECONDS = 0.25;
const SLICE = 20_000;
const CR = 0x0d;
const SPACE = 0x20;
const PRINTABLE_KEYS = 95;

/**
 * Types every ordinary key at a copy of a machine, and says whether its guest printed or stopped. A program that waits
 * for a key does, and one that only checks for a break throws them away.
 */
export function answersKeys<State>(state: State, createSpare: (answered: () => void) => Machine<State>): boolean {
  let answered = false;
  const spare = createSpare(() => {
    answered = true;
  });
  spare.restore(state);
  // One at a time, as keystrokes, which are not held back. A guest that seldom polls sees only the first few.
  const likeliest = Array.from("y1", (key) => key.charCodeAt(0));
  const printable = Array.from({ length: PRINTABLE_KEYS }, (_, index) => SPACE + index);
  for (const key of [CR, ...likeliest, ...printable]) spare.send({ kind: "console", bytes: Uint8Array.of(key) });

  const end = spare.cpu.cycles + TRIAL_SECONDS * spare.clockHz;
  while (!answered && spare.cpu.cycles < end) if (spare.run(SLICE)) return true;
  return answered;
}
