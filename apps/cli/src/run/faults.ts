import { type Diagnosis, FaultWatch, type Target } from "@wyvern8/debug-core";
import type { Stop } from "@wyvern8/machine";
import { withAdvice } from "../host/advice.js";
import { printError, printNote, printWarning } from "../host/messages.js";
import type { RunAttachment } from "./attachment.js";
import type { RunFlags } from "./command.js";

export interface FaultReports extends RunAttachment {
  /** Prints the fault that ended the run. */
  report(stop: Stop): void;
}

/** Makes the machine stop when its program goes wrong. `file` is blamed where there is no source line. */
export function watchForFaults(target: Target, file: string, { maxCycles }: RunFlags): FaultReports {
  const { machine } = target;
  const watch = new FaultWatch(target);
  const print = (printProblem: typeof printError, diagnosis: Diagnosis) => {
    printProblem(diagnosis.line ? diagnosis.place : file, withAdvice(diagnosis));
    printNote(diagnosis.details.join("\n"));
  };

  const forgiven: Diagnosis[] = [];
  // On a bare machine, a cycle limit is a way to run a fragment that has no end.
  const mayBeFragment = maxCycles !== undefined && !machine.screen && !machine.serialConsole?.isSystem;
  // A trainer's user gets back from any mistake with BREAK or RESET, and keeps what they have keyed in.
  if (mayBeFragment || machine.panel) {
    const { run } = machine;
    machine.run = (cycles) => {
      const stop = run(cycles);
      const { diagnosis } = watch;
      if (stop?.kind !== "fault" || !diagnosis || !(machine.panel || diagnosis.cause === "no-end")) return stop;
      forgiven.push(diagnosis);
      watch.detach();
      return undefined;
    };
  }

  let warned = 0;
  const printWarnings = () => {
    for (const diagnosis of forgiven.splice(0)) print(printWarning, diagnosis);
    for (; warned < watch.warnings.length; warned++) print(printWarning, watch.warnings[warned]);
  };
  return {
    check() {
      // A live screen would hide them.
      if (!((machine.screen ?? machine.panel) && process.stdout.isTTY)) printWarnings();
      return undefined;
    },
    finish() {
      printWarnings();
      return [];
    },
    report(stop) {
      if (watch.diagnosis?.message === stop.message) print(printError, watch.diagnosis);
      else printError(file, withAdvice(stop));
    },
  };
}
