// What a machine may have besides its CPU and memory. A host uses whichever it finds, and never asks which machine it is.

/** One character position, with its colours as indices into the palette. */
export interface TextCell {
  readonly character: string;
  readonly ink: number;
  readonly paper: number;
}

/** A screen's characters. Their grid covers the picture. */
export interface TextScreen {
  readonly columns: number;
  readonly rows: number;
  /** False in a graphics mode. */
  readonly isShown: boolean;
  /** A line for each row, without trailing spaces, whether or not it is shown. */
  read(): string;
  /** One row as a frame shows it, or undefined if the frame has anything but characters there. */
  cellsIn?(frame: Uint8Array, row: number): readonly TextCell[] | undefined;
}

export interface Screen {
  readonly width: number;
  readonly height: number;
  /** The part of a frame that is inside the border, if there is one. */
  readonly picture?: { readonly left: number; readonly top: number; readonly width: number; readonly height: number };
  readonly palette: readonly (readonly [red: number, green: number, blue: number])[];
  /** The screen as it is now, a row at a time, in indices into the palette. */
  readonly frame: Uint8Array;
  readonly text?: TextScreen | undefined;

  readonly fieldHz: number;
  /** Fields finished since the last reset. */
  readonly fields: number;
  /** Cycles that can be run without going past the end of `count` more fields. */
  cyclesWithinFields(count: number): number;
  /** Calls `listener` with each finished frame, which it must copy to keep. Returns a function that removes it. */
  onField(listener: (frame: Uint8Array) => void): () => void;
}

export interface SoundListener {
  readonly sampleRate: number;
  /** Called from time to time with mono samples, from -1 to 1. The array is the listener's to keep. */
  play(samples: Float32Array): void;
}

export interface Sound {
  /** Sets the one listener, or removes it. */
  connect(listener: SoundListener | undefined): void;
}

/** The machine's own keyboard, which takes `key` and `type` input. */
export interface KeyboardPort {
  /** The names of the keys as they are laid out, from the top row down. */
  readonly rows: readonly (readonly string[])[];
  /** The keys to hold for one character, with SHIFT first, or undefined if it cannot be typed. */
  keysFor(character: string): readonly string[] | undefined;
  /** Some text sent to be typed has not yet been taken. */
  readonly typing: boolean;
  /** Abandons that text. */
  stopTyping(): void;
}

export interface PanelKey {
  /** As it is printed on the key; or LEFT or RIGHT, for an arrow. */
  readonly name: string;
  /** The key of a computer's keyboard that stands for it, as a browser names it: "g", "Enter", "ArrowLeft". */
  readonly shortcut: string;
}

/** What a front panel shows at one moment. */
export interface PanelDisplay {
  /** Each digit's lit segments from the left, with a in bit 0 to g in bit 6. */
  readonly digits: readonly number[];
  /** The names of the lamps that are lit. */
  readonly lit: readonly string[];
  /** Both on one line, such as "0100   3E  MEM". It is empty while all is dark. */
  readonly text: string;
}

/**
 * A trainer's keypad, lamps and seven-segment digits. It takes `key` input, and makes a brief press long enough to be
 * noticed. It also takes `type` input, as the names of keys with spaces between them: "100 LA 3E ST".
 */
export interface FrontPanel {
  /** As they are laid out, from the top row down. */
  readonly keys: readonly (readonly PanelKey[])[];
  /** Their names, likewise. */
  readonly lamps: readonly (readonly string[])[];
  /** How many digits are in each group, from the left. */
  readonly digitGroups: readonly number[];
  /** Some key that was sent has yet to be pressed. */
  readonly typing: boolean;
  read(): PanelDisplay;
  /** Throws `MachineError` if the text could not be typed, as sending it would. */
  check(text: string): void;
}

/** What the guest has saved to tape. */
export interface TapeRecording {
  readonly isEmpty: boolean;
  write(format: "cas" | "wav"): Uint8Array;
}

/** A tape deck, which takes `insert`, `eject` and `rewind` input. What the guest saves goes to another tape. */
export interface TapePort {
  /** Of the tape that is in, in seconds. Undefined if there is none. */
  readonly duration: number | undefined;
  /** Seconds from its start. */
  readonly position: number;
  readonly motor: boolean;
  /** Keeps whatever the guest saves from now on. */
  record(): TapeRecording;
}

/** A drive, which takes `insert`, `eject` and `write-protect` input. What the guest writes is kept apart from the image that was put in. */
export interface Drive {
  /** What the guest calls it, such as "0". */
  readonly label: string;
  readonly isEmpty: boolean;
  readonly isWriteProtected: boolean;
  /** It is selected, and its motor runs. */
  readonly motor: boolean;
  readonly isChanged: boolean;
  /** Why the disk may be worse now than it was, if it may. */
  readonly doubt: string | undefined;
  /** The formats of image that can hold it, as file extensions. The first is the usual one. */
  readonly formats: readonly string[];
  /** The disk as it is now. Throws `MachineError` if there is none. */
  image(format: string): Uint8Array;
}

export interface PrinterPort {
  /** Sets the one listener, or removes it. The printer is always ready, listened to or not. */
  connect(print: ((byte: number) => void) | undefined): void;
}

/** A serial port that is not the console. It takes `serial` input. */
export interface SerialLine {
  /** Sets the one listener to what the guest sends, or removes it. */
  connect(listener: ((byte: number) => void) | undefined): void;
}

/** A terminal's line, which takes `console` input. Its output goes to the function that the machine was built with. */
export interface SerialConsole {
  /** The guest is a monitor or an operating system: it expects CR for Enter, and has its own use for Ctrl-C. */
  readonly isSystem: boolean;
}

/** An error that stopped a BASIC program. */
export interface BasicError {
  /** As BASIC shows it, such as `SN`. */
  readonly code: string;
  /** BASIC's own line number, or undefined for a line that was typed without one. */
  readonly line: number | undefined;
}

export interface Capabilities {
  readonly screen?: Screen | undefined;
  readonly sound?: Sound | undefined;
  readonly keyboard?: KeyboardPort | undefined;
  readonly panel?: FrontPanel | undefined;
  /** The sides that take `joystick` input. */
  readonly joysticks?: readonly ("left" | "right")[] | undefined;
  /** The pins that take `voltage` input, such as "adc.0". */
  readonly analogInputs?: readonly string[] | undefined;
  readonly tape?: TapePort | undefined;
  readonly drives?: readonly Drive[] | undefined;
  readonly printer?: PrinterPort | undefined;
  readonly serialLine?: SerialLine | undefined;
  readonly serialConsole?: SerialConsole | undefined;
  /** The last since RUN, while the machine's BASIC waits for a line to be typed. */
  readonly basicError?: BasicError | undefined;
}
