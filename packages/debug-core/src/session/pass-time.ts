import type { Machine } from "@wyvern8/machine";

/** Lets the devices run for so many cycles while the CPU does nothing. It leaves the CPU with no observer. */
export function passTime(machine: Machine, cycles: number): void {
  const { cpu } = machine;
  cpu.observe({ beforeInstruction: () => true, beforeInterrupt: () => true });
  cpu.restore({ ...cpu.snapshot(), cycles: cpu.cycles + Math.ceil(cycles) });
  machine.run(1);
  cpu.observe(undefined);
}
