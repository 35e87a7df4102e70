import { describeMachine, machineNames, type RomSocket } from "@wyvern8/toolchain";
import { withLibraries } from "../on-demand.js";
import { messageOf } from "../problem.js";
import { Signal } from "../signal.js";
import { toBase64 } from "./base64.js";
import { bytes, list, readDocument, record, text } from "./shape.js";
import type { Store } from "./store.js";

export type RomSlot = "system" | "dos";

export interface Rom {
  readonly name: string;
  /** One image, or a system ROM's two halves. */
  readonly parts: readonly Uint8Array[];
}

export type RomSet = { readonly [Slot in RomSlot]?: Rom | undefined };

const VERSION = 1;
const SLOTS: readonly RomSlot[] = ["system", "dos"];

const storedRom = record<Rom>({ name: text, parts: list(bytes, 2) });

/** The sockets for one kind of ROM, in every machine that has one. */
export const socketsFor = (slot: RomSlot): RomSocket[] =>
  machineNames.flatMap((name) => describeMachine(name).roms?.[slot] ?? []);

/** Throws the first machine's `MachineError` if none would take it. */
async function check(slot: RomSlot, { parts }: Rom): Promise<void> {
  const refusals: unknown[] = [];
  for (const socket of socketsFor(slot)) {
    try {
      return await withLibraries(() => socket.check(parts));
    } catch (error) {
      refusals.push(error);
    }
  }
  throw refusals[0];
}

/** The ROMs that the user has supplied. They stay in this browser, and never go into a link. */
export class Roms extends Signal<RomSet> {
  readonly #store: Store;
  readonly #tell: (message: string) => void;

  constructor(store: Store, tell: (message: string) => void) {
    super({});
    this.#store = store;
    this.#tell = tell;
  }

  /** Takes up those that the browser has kept. */
  async recall(): Promise<void> {
    for (const slot of SLOTS) await this.#load(slot);
  }

  /** Throws `MachineError` if it is no such ROM. Returns whether it will outlast the page. */
  async remember(slot: RomSlot, rom: Rom): Promise<boolean> {
    await check(slot, rom);
    this.value = { ...this.value, [slot]: rom };
    const json = JSON.stringify({ version: VERSION, name: rom.name, parts: rom.parts.map(toBase64) });
    const isKept = this.#store.set(`rom.${slot}`, json);
    if (!isKept) this.#tell(`The browser's storage is full or turned off, so ${rom.name} serves only for this visit.`);
    return isKept;
  }

  forget(slot: RomSlot): void {
    this.#store.remove(`rom.${slot}`);
    this.value = { ...this.value, [slot]: undefined };
  }

  async #load(slot: RomSlot): Promise<void> {
    const json = this.#store.get(`rom.${slot}`);
    if (json === undefined) return;
    try {
      const rom = readDocument(json, VERSION, storedRom);
      await check(slot, rom);
      this.value = { ...this.value, [slot]: rom };
    } catch (error) {
      this.#tell(`A remembered ROM cannot be used: ${messageOf(error)}.`);
    }
  }
}
