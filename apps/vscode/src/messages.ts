// What passes between the extension and its panel. Most of it is the debug adapter's, passed on as it is.
import type { CustomRequests, PanelEvents } from "../../cli/src/dap/protocol.js";

export type { CustomRequests, MachineLayout, PanelEvents } from "../../cli/src/dap/protocol.js";

/** As much as the terminal can scroll back through. */
export const SCROLLBACK_CHARACTERS = 400_000;

export type RunState = "Running" | "Paused" | "Ended";

type Messages<Bodies> = { [Name in keyof Bodies]: { readonly name: Name; readonly body: Bodies[Name] } }[keyof Bodies];

/** `answered` follows each `wyvern/input`. */
export type ToPanel = Messages<PanelEvents & { state: RunState; canChangeMachine: boolean; answered: null }>;

export type FromPanel = Messages<CustomRequests & { ready: null; changeMachine: null }>;
