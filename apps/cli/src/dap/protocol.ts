// What `wyvern dap` adds to the Debug Adapter Protocol. It holds only types, so that a client can import them.
import type { TestResult } from "@wyvern8/debug-core";
import type { FrontPanel, MachineInput, PanelDisplay, Screen } from "@wyvern8/machine";

/** Besides these, it takes the source and machine options of `wyvern debug`, named as `dosRom` is for `--dos-rom`. */
export interface LaunchArguments {
  readonly program: string;
  /** Which of a project's programs. */
  readonly programName?: string;
  /** Where other paths start from. By default, the program's folder. */
  readonly cwd?: string;
  /** CP/M's command tail. */
  readonly args?: readonly string[];
  readonly stopOnEntry?: boolean;
  readonly noDebug?: boolean;
  /** A `;@test` line to run in place of the program, by its name or its place. */
  readonly test?: string | { readonly file?: string; readonly line: number };
  /** The client shows the machine, so it is sent the `PanelEvents`. */
  readonly panel?: boolean;
}

/** What the machine has for a person to see and to use. */
export interface MachineLayout {
  readonly name: string;
  readonly title: string;
  readonly screen?: Pick<Screen, "width" | "height" | "picture" | "palette"> | undefined;
  /** `keys` gives those to hold for each character that can be typed. */
  readonly keyboard?:
    | { readonly rows: readonly (readonly string[])[]; readonly keys: Readonly<Record<string, readonly string[]>> }
    | undefined;
  readonly frontPanel?: Pick<FrontPanel, "keys" | "lamps" | "digitGroups"> | undefined;
  readonly joysticks?: readonly ("left" | "right")[] | undefined;
  readonly sound: boolean;
  readonly console: boolean;
}

export interface PanelEvents {
  /** At each launch and restart. */
  "wyvern/machine": MachineLayout;
  /**
   * Often while the machine runs, and at each stop, with its time. The rest comes only when it has changed. `pixels` is
   * base64 of a zlib stream of indices into the palette.
   */
  "wyvern/picture": { seconds: number; pixels?: string | undefined; frontPanel?: PanelDisplay | undefined };
  /** Base64 of mono samples, each of 16 bits with the low byte first. */
  "wyvern/sound": { samples: string };
  /** For an ANSI terminal. It takes the place of `output` events. */
  "wyvern/console": { text: string };
}

export interface CustomEvents extends PanelEvents {
  /** Just before `exited`, if a test was launched. */
  "wyvern/test": TestResult;
}

export interface CustomRequests {
  /** Console text is what an ANSI terminal sends for its keys. */
  "wyvern/input": {
    input:
      | Extract<MachineInput, { kind: "key" | "type" | "joystick" }>
      | { kind: "console"; text: string }
      | { kind: "stop-typing" };
  };
  /** At first there is a picture and no sound. The present picture is sent again. */
  "wyvern/view": { picture: boolean; sampleRate?: number | undefined };
}
