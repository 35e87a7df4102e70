import type { MachineInput } from "@wyvern8/machine";
import { parseNumber } from "@wyvern8/toolchain";
import { type Command, InvalidArgumentError, Option } from "commander";
import { numberArgument } from "../host/arguments.js";

/** An input, and how many fields pass after reset before it is made. */
export interface TimedInput {
  readonly field: number;
  readonly input: MachineInput;
}

export interface ScreenOptions {
  readonly frames?: number;
  readonly type?: string;
  readonly hold?: readonly TimedInput[];
  readonly joystick?: readonly TimedInput[];
  readonly screenText?: boolean;
  readonly screenshot?: string;
  readonly gif?: string;
  readonly audio?: string;
  readonly printer?: string;
  readonly serialInput?: string;
  readonly serialOutput?: string;
  readonly serialTcp?: number;
  readonly saveSnapshot?: string;
}

const ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  r: "\r",
  b: "\b",
  f: "\f",
  t: "\t",
  e: "\x1b",
  "\\": "\\",
};

function typedText(text: string, earlier = ""): string {
  return earlier + text.replace(/\\(.)/g, (whole, letter: string) => ESCAPES[letter] ?? whole);
}

function heldKey(text: string, earlier: readonly TimedInput[] = []): TimedInput[] {
  const [, key, from = "0", to] = /^(.[^@]*)(?:@([^-]+)(?:-(.+))?)?$/.exec(text) ?? [];
  const [down, up] = [parseNumber(from), to === undefined ? Number.POSITIVE_INFINITY : parseNumber(to)];
  if (key === undefined || down === undefined || up === undefined || up <= down) {
    throw new InvalidArgumentError("Write it as SPACE, SPACE@50 or SPACE@50-60, with the fields in order.");
  }
  return [
    ...earlier,
    { field: down, input: { kind: "key", key, down: true } },
    { field: up, input: { kind: "key", key, down: false } },
  ];
}

function joystickMove(text: string, earlier: readonly TimedInput[] = []): TimedInput[] {
  const [, side = "right", across = "", down = "", fire, from = "0"] =
    /^(?:(left|right):)?([^,]+),([^,@]+)(,fire)?(?:@(.+))?$/.exec(text.toLowerCase()) ?? [];
  const [x, y, field] = [across, down, from].map(parseNumber);
  if (x === undefined || y === undefined || field === undefined || x > 63 || y > 63) {
    throw new InvalidArgumentError("Write it as 0,32 or left:63,0,fire@50. Each axis runs from 0 to 63.");
  }
  const input = { kind: "joystick", side: side === "left" ? "left" : "right", x, y, fire: fire !== undefined } as const;
  return [...earlier, { field, input }];
}

export function addScreenOptions(command: Command): Command {
  return command
    .optionsGroup("Screen, keys and sound:")
    .option("--frames <n>", "run without a display, until n fields (50 a second) after reset", numberArgument(1))
    .option(
      "--type <text>",
      "type this; \\n is ENTER, \\e BREAK, \\f CLEAR and \\b the left arrow; a keypad's keys go by name",
      typedText,
    )
    .option("--hold <key[@from[-to]]>", "hold a key down between two fields, as in LEFT@50-80", heldKey)
    .option("--joystick <[side:]x,y[,fire][@field]>", "move a joystick, as in 0,32 or left:63,0,fire@50", joystickMove)
    .option("--screen-text", "print the text screen at the end")
    .option("--screenshot <file.png>", "save the screen at the end")
    .option("--gif <file.gif>", "record the screen")
    .option("--audio <file.wav>", "record the sound")
    .option("--printer <file>", "save what is sent to the printer")
    .option("--serial-input <file>", "send this to the serial port")
    .option("--serial-output <file>", "save what the serial port sends")
    .addOption(
      new Option("--serial-tcp <port>", "connect the serial port to a TCP port on 127.0.0.1")
        .argParser(numberArgument(0, 0xffff))
        .conflicts("serialOutput"),
    )
    .option("--save-snapshot <file>", "save the whole machine at the end; run that file to go on");
}

export function screenOutputPaths(options: ScreenOptions): (string | undefined)[] {
  return [options.screenshot, options.gif, options.audio, options.printer, options.serialOutput, options.saveSnapshot];
}
