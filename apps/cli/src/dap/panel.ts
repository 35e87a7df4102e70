import { deflateSync } from "node:zlib";
import { type Debugger, DebuggerError } from "@wyvern8/debugger";
import { type MachineDescription, readoutOf, TerminalTranslator } from "@wyvern8/toolchain";
import type { Client } from "./client.js";
import type { CustomRequests, MachineLayout, PanelEvents } from "./protocol.js";

const SAMPLE_RATES = { lowest: 8000, highest: 192_000 };
const ASCII = Array.from({ length: 0x80 }, (_, code) => String.fromCharCode(code));

/** Carries the machine's picture, sound and console to the client, and its keys back. A plain client gets the console. */
export class Panel {
  readonly #client: Client;
  readonly #session: Debugger;
  readonly #description: MachineDescription;
  readonly #printed: number[];
  readonly #translator: TerminalTranslator;
  readonly #decoder = new TextDecoder();
  #view: CustomRequests["wyvern/view"] = { picture: true };
  /** The latest that was finished since the last `flush`. */
  #field: Uint8Array | undefined = undefined;
  #sent: { pixels?: Uint8Array; frontPanel?: string } = {};

  /** `printed` is where the guest's console collects. */
  constructor(
    client: Client,
    session: Debugger,
    description: MachineDescription,
    printed: number[],
    readonly isShown: boolean,
  ) {
    this.#client = client;
    this.#session = session;
    this.#description = description;
    this.#printed = printed;
    this.#translator = new TerminalTranslator(description.terminal ?? "ansi");
    if (!isShown) return;
    session.machine.screen?.onField((frame) => {
      if (this.#view.picture) this.#field = frame.slice();
    });
    this.#send("wyvern/machine", this.#layout());
  }

  /** A person is watching a machine whose speed can be seen. */
  get wantsTrueSpeed(): boolean {
    const { screen, panel, serialConsole } = this.#session.machine;
    return this.isShown && Boolean(screen ?? panel ?? (serialConsole?.isSystem && !this.#description.isUnpaced));
  }

  get view(): CustomRequests["wyvern/view"] {
    return this.#view;
  }

  setView({ picture, sampleRate }: CustomRequests["wyvern/view"]): void {
    const { lowest, highest } = SAMPLE_RATES;
    if (sampleRate && !(sampleRate >= lowest && sampleRate <= highest))
      throw new DebuggerError(`a sample rate must be from ${lowest} to ${highest}`);
    this.#view = { picture, sampleRate };
    this.#sent = {};
    const play = (samples: Float32Array) => {
      const bytes = Buffer.alloc(2 * samples.length);
      for (const [index, sample] of samples.entries())
        bytes.writeInt16LE(Math.max(-1, Math.min(1, sample)) * 0x7fff, 2 * index);
      this.#send("wyvern/sound", { samples: bytes.toString("base64") });
    };
    this.#session.machine.sound?.connect(sampleRate ? { sampleRate, play } : undefined);
    this.flush();
  }

  take({ input }: CustomRequests["wyvern/input"]): void {
    const session = this.#session;
    const kind = input?.kind;
    if (kind === "key" || kind === "type" || kind === "joystick") session.send(input);
    else if (kind === "console") session.send({ kind, bytes: this.#translator.press(Buffer.from(input.text)) });
    else if (kind === "stop-typing") session.stopTyping();
    else throw new DebuggerError('"input" must be of the kind key, type, joystick, console or stop-typing');
  }

  /** Gives a plain client the text of the screen, which it has no other sight of. */
  printScreen(): void {
    const text = this.isShown ? undefined : readoutOf(this.#session.machine)?.text;
    if (text?.isShown) this.#client.print(text.read().trimEnd(), "stdout");
  }

  flushConsole(): void {
    const bytes = this.#printed.splice(0);
    const text = this.#decoder.decode(this.isShown ? this.#translator.show(bytes) : Uint8Array.from(bytes), {
      stream: true,
    });
    if (text && this.isShown) this.#send("wyvern/console", { text });
    else if (text) this.#client.write(text, "stdout");
  }

  /** Sends what has changed. While the machine runs, only whole fields are sent. */
  flush(): void {
    const { machine, moving, pause } = this.#session;
    this.flushConsole();
    if (!this.isShown || moving === "backward" || !(machine.screen || machine.panel)) return;

    // A pause leaves the picture as it was seen. Any other stop shows what the program has just drawn.
    const atStop = () =>
      pause.reason === "interrupted" ? machine.screen?.frame.slice() : this.#session.redrawScreen();
    const frame = moving ? this.#field : atStop();
    this.#field = undefined;
    if (machine.screen && !frame && this.#view.picture) return;
    const sent = this.#sent;
    const isNew = this.#view.picture && frame && !(sent.pixels && Buffer.compare(frame, sent.pixels) === 0);
    const display = machine.panel?.read();
    this.#sent = { ...sent, ...(isNew && { pixels: frame }), frontPanel: JSON.stringify(display) };
    this.#send("wyvern/picture", {
      seconds: machine.seconds ?? machine.cpu.cycles / machine.clockHz,
      pixels: isNew ? deflateSync(frame, { level: 1 }).toString("base64") : undefined,
      frontPanel: this.#sent.frontPanel === sent.frontPanel ? undefined : display,
    });
  }

  #layout(): MachineLayout {
    const { name, screen, keyboard, panel, joysticks, sound, serialConsole } = this.#session.machine;
    const keys = ASCII.map((character) => [character, keyboard?.keysFor(character)]).filter(([, held]) => held);
    return {
      ...{ name, title: this.#description.title, joysticks, sound: !!sound, console: !!serialConsole },
      screen: screen && {
        width: screen.width,
        height: screen.height,
        picture: screen.picture,
        palette: screen.palette,
      },
      keyboard: keyboard && { rows: keyboard.rows, keys: Object.fromEntries(keys) },
      frontPanel: panel && { keys: panel.keys, lamps: panel.lamps, digitGroups: panel.digitGroups },
    };
  }

  #send<Name extends keyof PanelEvents>(name: Name, body: PanelEvents[Name]): void {
    this.#client.event(name, body);
  }
}
