import type { Need } from "@wyvern8/machine";

const ADVICE: Record<Need, string> = {
  cpu: "add --cpu z80 or --cpu 6809, or a line such as ;@cpu 6809",
  machine: "add --machine (such as dragon32, cpm, z80 or 6809) or --cpu",
  "load-address": "for a raw binary add --org ADDRESS, or if it is a system ROM, give it with --rom",
  "board-rom": "give the ROM with --rom FILE",
  "system-rom": "give the system ROM with --rom FILE or in WYVERN_ROM",
  "dos-rom": "give the DOS ROM with --dos-rom FILE or in WYVERN_DOS_ROM",
};

/** A library's error or a machine's fault, with the options that would put it right. */
export function withAdvice({ message, needs = [] }: { message: string; needs?: readonly Need[] }): string {
  return [message, ...needs.map((need) => ADVICE[need])].join("; ");
}
