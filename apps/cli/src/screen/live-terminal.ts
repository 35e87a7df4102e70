import { interrupt } from "../host/interruption.js";
import { StandardInput } from "../host/standard-input.js";
import type { RunAttachment } from "../run/attachment.js";
import { QUIT } from "../run/limits.js";
import type { LiveView } from "./live-view.js";

const [CTRL_C, CTRL_RIGHT_BRACKET] = [0x03, 0x1d];

/** Shows a machine in the terminal at true speed, and gives it the keyboard. */
export function liveTerminal(terminal: LiveView): RunAttachment {
  let quit = false;
  const input = new StandardInput((bytes) => {
    quit ||= bytes.includes(CTRL_RIGHT_BRACKET);
    // Raw mode has taken Ctrl-C's signal away.
    if (bytes.includes(CTRL_C)) interrupt({ kind: "signal", signal: "SIGINT" });
    terminal.press(bytes.filter((byte) => byte !== CTRL_C && byte !== CTRL_RIGHT_BRACKET));
  });

  return {
    live: true,
    start: async () => {
      terminal.show("Ctrl-] ends");
      await input.open();
    },
    check: () => {
      terminal.betweenSlices();
      return quit ? QUIT : undefined;
    },
    close: () => {
      input.close();
      terminal.hide();
    },
  };
}
