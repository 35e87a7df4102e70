import type { Machine, Screen } from "@wyvern8/machine";

/** What a script can read of a machine, and the fields in which it counts time. */
export type Readout = Pick<Screen, "text" | "fields" | "cyclesWithinFields">;

const PANEL_FIELD_HZ = 50;

/** The machine's screen; or its front panel, as one row of text with 50 fields a second since power-on. */
export function readoutOf({ screen, panel, cpu, clockHz }: Machine): Readout | undefined {
  if (screen || !panel) return screen;
  const period = Math.round(clockHz / PANEL_FIELD_HZ);
  return {
    text: { columns: 0, rows: 1, isShown: true, read: () => `${panel.read().text}\n` },
    get fields() {
      return Math.floor(cpu.cycles / period);
    },
    cyclesWithinFields: (count) => count * period - (cpu.cycles % period),
  };
}
