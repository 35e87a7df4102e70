import type { Sound } from "@wyvern8/machine";

/** Square waves at full scale are far louder than anything else on the web. */
const VOLUME = 0.4;

/** Browsers play sound only over HTTPS or from the user's own computer. */
export const canPlaySound = "AudioWorkletNode" in globalThis;

export class Speaker {
  readonly #workletUrl: string;
  readonly #mayAutoplay: boolean;
  #context: AudioContext | undefined = undefined;
  #port: MessagePort | undefined = undefined;
  #sound: Pick<Sound, "connect"> | undefined = undefined;

  /** `workletUrl` is that of `sound-worklet.ts`, bundled by itself. A host may let its frame play untouched. */
  constructor(workletUrl: string, { mayAutoplay = false } = {}) {
    this.#mayAutoplay = mayAutoplay;
    this.#workletUrl = workletUrl;
    // A page may not start its sound until the user has touched it.
    for (const type of ["pointerup", "keyup"]) addEventListener(type, () => void this.#wake(), { capture: true });
  }

  /** Plays one machine's sound, or none. */
  listenTo(sound: Pick<Sound, "connect"> | undefined): void {
    if (sound === this.#sound) return;
    this.#sound?.connect(undefined);
    this.#port?.postMessage("clear");
    this.#sound = sound;
    this.#connect();
    void this.#wake();
  }

  async #wake(): Promise<void> {
    if (!this.#sound || !canPlaySound || !(this.#mayAutoplay || navigator.userActivation.hasBeenActive)) return;
    if (this.#context) return this.#context.resume();
    const context = new AudioContext();
    this.#context = context;
    await context.audioWorklet.addModule(this.#workletUrl);
    const node = new AudioWorkletNode(context, "speaker", { numberOfInputs: 0, outputChannelCount: [1] });
    node.connect(new GainNode(context, { gain: VOLUME })).connect(context.destination);
    this.#port = node.port;
    this.#connect();
  }

  #connect(): void {
    const [context, port] = [this.#context, this.#port];
    if (!context || !port) return;
    const play = (samples: Float32Array) => {
      if (context.state === "running") port.postMessage(samples, [samples.buffer]);
    };
    this.#sound?.connect({ sampleRate: context.sampleRate, play });
  }
}
