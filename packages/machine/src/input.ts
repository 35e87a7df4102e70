/**
 * A change to the tape deck, or to a drive by its index in `drives`. Being input, it is repeated when a debugger steps
 * back over it. What the guest wrote to a disk leaves with the disk, so keep its `image` first.
 */
export type MediaInput =
  /** A file as it is on the host. Nobody changes the bytes afterwards. */
  | { readonly kind: "insert"; readonly slot: "tape" | number; readonly name: string; readonly bytes: Uint8Array }
  | { readonly kind: "eject"; readonly slot: "tape" | number }
  | { readonly kind: "rewind"; readonly slot: "tape" }
  | { readonly kind: "write-protect"; readonly slot: number; readonly on: boolean };

/** Something that the outside world does to a machine, as plain data. A machine ignores kinds that it has no use for. */
export type MachineInput =
  /** Bytes for the console. The machine queues them and feeds them no faster than the guest takes them. */
  | { readonly kind: "console"; readonly bytes: Uint8Array }
  /** No more console bytes will come. */
  | { readonly kind: "console-end" }
  /** A key of the machine's own keyboard, by the name that the machine gives it. */
  | { readonly kind: "key"; readonly key: string; readonly down: boolean }
  /** Text to type on that keyboard, at a pace that loses no key. */
  | { readonly kind: "type"; readonly text: string }
  /** Bytes for the machine's serial port, which it queues likewise. */
  | { readonly kind: "serial"; readonly bytes: Uint8Array }
  | MediaInput
  /** A level for one of the machine's `analogInputs`, which keeps it. */
  | { readonly kind: "voltage"; readonly input: string; readonly volts: number }
  /** Axes run from 0 (left, up) to 63. */
  | {
      readonly kind: "joystick";
      readonly side: "left" | "right";
      readonly x: number;
      readonly y: number;
      readonly fire: boolean;
    };
