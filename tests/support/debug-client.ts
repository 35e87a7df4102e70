import { spawn } from "node:child_process";
import { once } from "node:events";
import { basename, join } from "node:path";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import { expect, onTestFinished } from "vitest";
import { cleanEnvironment, cliPath } from "./cli.js";

/** An editor's side of `wyvern dap`, for the files in `folder`. */
export class Editor extends DebugClient {
  /** Every event so far. */
  events = [];

  constructor(readonly folder) {
    super("node", cliPath, "wyvern");
    this.defaultTimeout = 60_000;
    const adapter = spawn(process.execPath, [cliPath, "dap"], {
      env: cleanEnvironment(),
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.connect(adapter.stdout, adapter.stdin);
    onTestFinished(() => void adapter.kill());
  }

  emit(name, event) {
    this.events.push(event);
    super.emit("any");
    return super.emit(name, event);
  }

  /** Waits until `holds`, which is asked after each event. */
  async until(holds) {
    while (!holds()) await once(this, "any");
  }

  bodies(name) {
    return this.events.filter(({ event }) => event === name).map(({ body }) => body);
  }

  printed(category) {
    return this.bodies("output")
      .map((body) => (body.category === category ? body.output : ""))
      .join("");
  }

  async ask(command, args = {}) {
    return (await this.send(command, { threadId: 1, ...args })).body;
  }

  /** Loads the program. It waits for `go("configurationDone")`. */
  async load(program, args = {}) {
    await this.initializeRequest();
    await this.launchRequest({ program: join(this.folder, program), ...args });
    return this;
  }

  /** Each is a line, or a whole breakpoint. */
  async breakAt(file, ...wishes) {
    const breakpoints = wishes.map((wish) => (typeof wish === "number" ? { line: wish } : wish));
    return (await this.ask("setBreakpoints", { source: { path: join(this.folder, file) }, breakpoints })).breakpoints;
  }

  /** Makes a request, and gives the body of the `stopped` or `exited` event that follows. */
  async go(command, args = {}) {
    const ending = new Promise((resolve) => {
      const settle = ({ body }) => {
        this.off("stopped", settle).off("exited", settle);
        resolve(body);
      };
      this.on("stopped", settle).on("exited", settle);
    });
    await this.ask(command, args);
    return ending;
  }

  /** Each is `name file:line`. */
  async stack() {
    const { stackFrames } = await this.ask("stackTrace");
    return stackFrames.map(({ name, source, line }) => (source ? `${name} ${basename(source.path)}:${line}` : name));
  }

  /** Makes each move, and gives the lines of the stack after it, as in "6<20". */
  async walk(...commands) {
    const stops = [];
    for (const command of commands) {
      expect(await this.go(command), command).toHaveProperty("reason");
      const { stackFrames } = await this.ask("stackTrace");
      stops.push(stackFrames.flatMap(({ source, line }) => (source ? [line] : [])).join("<"));
    }
    return stops;
  }

  async value(expression, args = {}) {
    return (await this.ask("evaluate", { expression, context: "watch", ...args })).result;
  }

  /** The reference of a scope, or of a variable that is reached from it by these names. */
  async reference(names, frameId = 1) {
    const { scopes } = await this.ask("scopes", { frameId });
    let { variablesReference } = scopes.find(({ name }) => name === names[0]);
    for (const wanted of names.slice(1)) {
      const { variables } = await this.ask("variables", { variablesReference });
      ({ variablesReference } = variables.find(({ name }) => name === wanted));
    }
    return variablesReference;
  }

  async values(names, frameId = 1) {
    const { variables } = await this.ask("variables", { variablesReference: await this.reference(names, frameId) });
    return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
  }
}
