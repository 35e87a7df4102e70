import { writeWav } from "@wyvern8/formats";
import type { GifRecorder } from "@wyvern8/formats/pictures";
import type { PrinterPort, Screen, SerialLine, Sound, TextScreen } from "@wyvern8/machine";
import { readoutOf } from "@wyvern8/toolchain";
import { printWarning } from "../host/messages.js";
import type { LaunchedSession } from "../program/launch.js";
import type { ScreenOptions } from "../screen/run-options.js";
import type { RunAttachment } from "./attachment.js";

const SAMPLE_RATE = 44_100;
/** An hour is over 300 MB, all of it held until the run ends. */
const MOST_SAMPLES = 3600 * SAMPLE_RATE;

const loadPictures = () => import("@wyvern8/formats/pictures");

/** Whatever the options ask to be kept of the run. */
export function recorders({ machine, description, program }: LaunchedSession, options: ScreenOptions): RunAttachment[] {
  const { screen, sound, printer, serialLine } = machine;
  const { saveSnapshot } = description;
  const { screenshot, gif, audio, saveSnapshot: snapshot } = options;
  // Silence stands for the ROM's start-up, so that time in the recording agrees with --frames.
  const silence = program?.kind === "snapshot" ? 0 : (machine.seconds ?? machine.cpu.cycles / machine.clockHz);
  const attachments: RunAttachment[] = [];
  const text = readoutOf(machine)?.text;
  if (text && options.screenText) attachments.push(textPrinter(text));
  if (screen && screenshot !== undefined) attachments.push(screenshotFile(screen, screenshot));
  if (screen && gif !== undefined) attachments.push(screenRecorder(screen, gif));
  if (sound && audio !== undefined) attachments.push(soundRecorder(sound, audio, silence));
  if (printer && options.printer !== undefined) attachments.push(bytesFile(printer, options.printer));
  if (serialLine && options.serialOutput !== undefined) attachments.push(bytesFile(serialLine, options.serialOutput));
  if (saveSnapshot && snapshot !== undefined) {
    attachments.push({ finish: () => [{ path: snapshot, content: saveSnapshot(machine) }] });
  }
  return attachments;
}

function textPrinter(text: TextScreen): RunAttachment {
  return {
    finish: () => {
      if (!text.isShown) {
        printWarning("wyvern", "the screen is in a graphics mode, so this text is not on show; try --screenshot");
      }
      return [{ path: "-", content: text.read() }];
    },
  };
}

function screenshotFile(screen: Screen, path: string): RunAttachment {
  let encodePng: ((screen: Screen, frame: Uint8Array) => Uint8Array) | undefined;
  return {
    start: async () => {
      ({ encodePng } = await loadPictures());
    },
    finish: () => (encodePng ? [{ path, content: encodePng(screen, screen.frame) }] : []),
  };
}

function screenRecorder(screen: Screen, path: string): RunAttachment {
  let recorder: GifRecorder | undefined;
  const firstField = screen.fields;
  return {
    start: async () => {
      recorder = new (await loadPictures()).GifRecorder(screen);
      screen.onField((frame) => recorder?.add(frame));
    },
    finish: () => {
      if (screen.fields === firstField) recorder?.add(screen.frame);
      return recorder ? [{ path, content: recorder.finish() }] : [];
    },
  };
}

function soundRecorder(sound: Sound, path: string, silentSeconds: number): RunAttachment {
  let length = Math.floor(silentSeconds * SAMPLE_RATE);
  const pieces: Float32Array[] = [new Float32Array(length)];
  sound.connect({
    sampleRate: SAMPLE_RATE,
    play: (samples) => {
      length += samples.length;
      if (length <= MOST_SAMPLES) pieces.push(samples);
    },
  });
  return {
    finish: () => {
      if (length > MOST_SAMPLES) printWarning(path, "only the first hour of sound was kept");
      return [{ path, content: writeWav(pieces, SAMPLE_RATE) }];
    },
  };
}

function bytesFile(port: PrinterPort | SerialLine, path: string): RunAttachment {
  const sent: number[] = [];
  port.connect((byte) => sent.push(byte));
  return { finish: () => [{ path, content: Uint8Array.from(sent) }] };
}
