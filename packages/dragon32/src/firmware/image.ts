import { ROM_SIZE, ROM_START } from "../memory-map.js";
import { segments, symbols } from "./image.generated.js";

const UNUSED_BYTE = 0xff;

/** The built-in firmware's 16K, for $8000. Each call makes a new copy. */
export function firmwareImage(): Uint8Array {
  const image = new Uint8Array(ROM_SIZE).fill(UNUSED_BYTE);
  for (const { address, bytes } of segments) image.set(bytes, address - ROM_START);
  return image;
}

/** The addresses that the firmware's source names: routines, variables and ports. */
export function firmwareSymbols(): Readonly<Record<string, number>> {
  return { ...symbols };
}

/** The places through which a host drives the firmware. */
export const FIRMWARE = {
  /** Reached once, when a cold start has signed on. A cartridge that starts itself takes over before it. */
  ready: symbols.ready,
  /** Move PC here to clear the screen and enter the program at ($009D) as EXEC does. */
  exec: symbols.exec,
  /** The same, without clearing the screen. */
  execKeepingScreen: symbols.execKeepingScreen,
  /** Move PC here to load and start the next machine-code file on the tape, as CLOADM:EXEC does. */
  loadTape: symbols.loadTape,
} as const;

export function firmwareIsIdle(pc: number): boolean {
  return pc >= symbols.idle && pc < symbols.idleEnd;
}
