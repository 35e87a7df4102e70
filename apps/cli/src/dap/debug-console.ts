import type { DebugProtocol } from "@vscode/debugprotocol";
import { DebuggerError, Monitor } from "@wyvern8/debugger";
import { machineAccess } from "../debug/monitor-host.js";
import { isStandardInput, isStandardOutput } from "../host/paths.js";
import type { Client } from "./client.js";
import type { Debuggee } from "./debuggee.js";
import { type Runner, THREAD } from "./runner.js";

interface Reply {
  readonly lines: string[];
  hasFailed: boolean;
  send(): void;
}

function ownFile(path: string): string {
  if (isStandardInput(path) || isStandardOutput(path))
    throw new DebuggerError("standard input and output carry the editor's protocol; name a file");
  return path;
}

/** The monitor, at the editor's prompt. It also prints for logpoints and warnings. */
export class DebugConsole {
  readonly monitor: Monitor;
  readonly #client: Client;
  readonly #runner: Runner;
  /** What the command under way has printed. Once it sets the machine going it is answered, and the rest is output. */
  #reply: Reply | undefined = undefined;

  constructor({ session, inputs, panel }: Debuggee, runner: Runner, client: Client) {
    this.#client = client;
    this.#runner = runner;
    const access = machineAccess(session.machine, () => inputs);
    this.monitor = new Monitor(session, {
      ...access,
      readFile: (path) => access.readFile(ownFile(path)),
      writeFile: (path, content) => access.writeFile(ownFile(path), content),
      print: (line) => (this.#reply ? this.#reply.lines.push(line) : client.print(line)),
      complain: (message, place) => {
        const line = place ? `${place}: ${message}` : message;
        if (!this.#reply) return client.print(line, "stderr");
        this.#reply.lines.push(line);
        this.#reply.hasFailed = true;
      },
      drive: () => {
        this.#reply?.send();
        client.event("continued", { threadId: THREAD, allThreadsContinued: true });
        return runner.drive();
      },
    });
    session.onLog((text) => {
      panel.flushConsole();
      client.print(text);
    });
  }

  /** `afterwards` is called when the command is over, which may be long after its answer. */
  execute(line: string, afterwards: (work: Promise<void>) => void): Promise<string> {
    return new Promise((resolve, reject) => {
      const reply: Reply = {
        lines: [],
        hasFailed: false,
        send: () => {
          if (this.#reply === reply) this.#reply = undefined;
          if (reply.hasFailed) reject(new DebuggerError(reply.lines.join("\n")));
          else resolve(reply.lines.join("\n"));
        },
      };
      this.#reply = reply;
      const work = this.monitor.execute(line).finally(reply.send);
      afterwards(work.then(() => (this.monitor.finished ? this.#client.event("terminated") : this.#runner.report())));
    });
  }

  completions({ text, column }: DebugProtocol.CompletionsArguments): DebugProtocol.CompletionsResponse["body"] {
    const typed = text.slice(0, column - (this.#client.abilities.columnsStartAt1 === false ? 0 : 1));
    // The first word may be the start of an expression, as well as a command.
    const [commands, part] = this.monitor.complete(typed);
    const [names] = this.monitor.complete(`print ${typed}`);
    const labels = new Set([...commands, ...(/\s/.test(typed.trimStart()) ? [] : names)]);
    return { targets: Array.from(labels, (label) => ({ label, length: part.length })) };
  }
}
