import { DebugSession, Response } from "@vscode/debugadapter";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { DebuggerError, type Move } from "@wyvern8/debugger";
import { withAdvice } from "../host/advice.js";
import { AlreadyReported, InputError, isLibraryInputError, UsageError } from "../host/failure.js";
import { BreakpointBook, EXCEPTION_FILTERS } from "./breakpoints.js";
import { Client } from "./client.js";
import { DebugConsole } from "./debug-console.js";
import { type Debuggee, launchDebuggee } from "./debuggee.js";
import type { CustomRequests } from "./protocol.js";
import { Runner, THREAD } from "./runner.js";
import { Views } from "./views.js";

const CAPABILITIES: Dap.Capabilities = {
  exceptionBreakpointFilters: EXCEPTION_FILTERS,
  supportsCompletionsRequest: true,
  supportsConditionalBreakpoints: true,
  supportsConfigurationDoneRequest: true,
  supportsDataBreakpointBytes: true,
  supportsDataBreakpoints: true,
  supportsDisassembleRequest: true,
  supportsEvaluateForHovers: true,
  supportsExceptionInfoRequest: true,
  supportsFunctionBreakpoints: true,
  supportsGotoTargetsRequest: true,
  supportsHitConditionalBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsLoadedSourcesRequest: true,
  supportsLogPoints: true,
  supportsReadMemoryRequest: true,
  supportsRestartRequest: true,
  supportsSetExpression: true,
  supportsSetVariable: true,
  supportsStepBack: true,
  supportsSteppingGranularity: true,
  supportsTerminateRequest: true,
  supportsWriteMemoryRequest: true,
};

/** The requests whose failure the client would not otherwise show. */
const FAILS_ALOUD = /^(launch|restart|set(Variable|Expression)|writeMemory|goto)$/;

interface Launched extends Debuggee {
  readonly given: object;
  readonly runner: Runner;
  readonly views: Views;
  readonly console: DebugConsole;
}

/** Gives the body of the response, or throws. */
type Handler = (request: never) => unknown;

/** The Debug Adapter Protocol, for one program at a time. */
export class Adapter extends DebugSession {
  readonly #client = new Client((event) => this.sendEvent(event));
  readonly #breakpoints = new BreakpointBook(this.#client);
  #launched: Launched | undefined = undefined;
  #isConfigured = false;
  /** Requests are answered in the order that they came. */
  #queue: Promise<void> = Promise.resolve();
  /** What must wait until the present request has been answered. */
  #afterwards: (() => void | Promise<void>)[] = [];

  readonly #handlers: Readonly<Record<string, Handler>> = {
    initialize: (abilities: Dap.InitializeRequestArguments) => {
      if (abilities.pathFormat === "uri") throw new UsageError("files must be named by their paths, not by URIs");
      this.#client.abilities = abilities;
      this.#afterwards.push(() => this.#client.event("initialized"));
      return CAPABILITIES;
    },
    launch: (given: object) => this.#launch(given),
    restart: (request: Dap.RestartArguments) => this.#launch({ ...this.#current.given, ...request.arguments }),
    configurationDone: () => {
      if (!this.#isConfigured) this.#afterwards.push(() => this.#launched?.runner.start());
      this.#isConfigured = true;
    },
    terminate: () => {
      this.#launched?.runner.close();
      this.#afterwards.push(() => this.#client.event("terminated"));
    },
    disconnect: () => {
      this.#launched?.runner.close();
      this.#afterwards.push(() => this.shutdown());
    },

    setBreakpoints: (request) => ({ breakpoints: this.#breakpoints.setLines(request) }),
    setFunctionBreakpoints: (request) => ({ breakpoints: this.#breakpoints.setFunctions(request) }),
    setInstructionBreakpoints: (request) => ({ breakpoints: this.#breakpoints.setInstructions(request) }),
    setDataBreakpoints: (request) => ({ breakpoints: this.#breakpoints.setData(request) }),
    setExceptionBreakpoints: (request) => this.#breakpoints.setFilters(request),
    dataBreakpointInfo: (request) => this.#current.views.dataBreakpointInfo(request),

    continue: () => this.#move({ kind: "continue" }),
    next: (request) => this.#step("next", request),
    stepIn: (request) => this.#step("step", request),
    stepBack: (request) => this.#step("reverse-next", request),
    stepOut: () =>
      this.#move(this.#current.inspector.frames.length > 1 ? { kind: "finish", byLine: true } : { kind: "continue" }),
    reverseContinue: () => this.#move({ kind: "reverse-continue" }),
    pause: () => void this.#current.session.interrupt(),
    gotoTargets: (request) => this.#gotoTargets(request),
    goto: ({ targetId }: Dap.GotoArguments) => {
      this.#current.session.setRegister("pc", targetId);
      this.#afterwards.push(() => this.#client.event("stopped", { reason: "goto", threadId: THREAD }));
    },

    threads: () => ({
      threads: [{ id: THREAD, name: this.#launched?.session.machine.cpuName.toUpperCase() ?? "CPU" }],
    }),
    stackTrace: (request) => this.#current.views.stackTrace(request),
    scopes: (request) => this.#current.views.scopes(request),
    variables: (request) => this.#current.views.variables(request),
    readMemory: (request) => this.#current.views.readMemory(request),
    disassemble: (request) => this.#current.views.disassemble(request),
    loadedSources: () => ({ sources: this.#current.inspector.files.map((file) => this.#client.sourceOf(file)) }),
    exceptionInfo: () => this.#current.runner.fault ?? refuse("the program is not stopped at a fault"),
    source: (request) => this.#current.views.source(request),
    evaluate: (request) => this.#evaluate(request),
    completions: (request) => this.#current.console.completions(request),

    setVariable: (request) => this.#edited(this.#current.views.setVariable(request)),
    setExpression: (request) => this.#edited(this.#current.views.setExpression(request)),
    writeMemory: (request) => this.#edited(this.#current.views.writeMemory(request)),

    "wyvern/input": (request: CustomRequests["wyvern/input"]) => this.#current.panel.take(request),
    "wyvern/view": (request: CustomRequests["wyvern/view"]) => this.#current.panel.setView(request),
  };

  protected override dispatchRequest(request: Dap.Request): void {
    this.#queue = this.#queue.then(() => this.#answer(request));
  }

  get #current(): Launched {
    return this.#launched ?? refuse("no program has been launched");
  }

  async #answer(request: Dap.Request): Promise<void> {
    const { command } = request;
    const response: Dap.Response = new Response(request);
    try {
      if (!Object.hasOwn(this.#handlers, command)) refuse(`there is no request "${command}"`);
      response.body = await this.#handlers[command]((request.arguments ?? {}) as never);
    } catch (error) {
      const message = messageOf(error);
      // Errors that are in the debug console already need no dialogue as well.
      const showUser = FAILS_ALOUD.test(command) && !(error instanceof AlreadyReported);
      // In `format`, braces would stand for variables.
      const details = { id: 1, format: "{_text}", variables: { _text: message }, showUser };
      Object.assign(response, { success: false, message, body: { error: details } });
    }
    this.#client.flush();
    this.sendResponse(response);
    for (const work of this.#afterwards.splice(0)) this.#inBackground((async () => work())());
  }

  #inBackground(work: Promise<void>): void {
    work.catch((error) => {
      this.#client.print(messageOf(error), "stderr");
      this.#client.event("terminated");
    });
  }

  /** If the build fails, any program that was launched before stays as it is. */
  #launch(given: object): void {
    const client = this.#client;
    const debuggee = launchDebuggee(given, client);
    const old = this.#launched;
    old?.runner.close();
    const runner = new Runner(debuggee, client, this.#breakpoints);
    const [views, console] = [new Views(debuggee, client), new DebugConsole(debuggee, runner, client)];
    this.#launched = { ...debuggee, given, runner, views, console };
    this.#breakpoints.attach(debuggee);
    if (old) debuggee.panel.setView(old.panel.view);
    if (old) this.#afterwards.push(() => client.event("continued", { threadId: THREAD, allThreadsContinued: true }));
    if (this.#isConfigured) this.#afterwards.push(() => runner.start());
  }

  #step(kind: "step" | "next" | "reverse-next", { granularity }: Pick<Dap.NextArguments, "granularity">) {
    return this.#move({ kind, byLine: true, byInstruction: granularity === "instruction" });
  }

  #move(move: Move): Dap.ContinueResponse["body"] {
    const { runner, views } = this.#current;
    this.#inBackground(runner.move(move));
    views.forget();
    return { allThreadsContinued: true };
  }

  /** A target's id is its address. */
  #gotoTargets({ source, line }: Dap.GotoTargetsArguments): Dap.GotoTargetsResponse["body"] {
    const { inspector } = this.#current;
    const { lineShift } = this.#client;
    const file = this.#client.fileOf(source, inspector.files) ?? refuse("this file is not part of the program");
    const { addresses, place } = inspector.lineTrigger(file, line + lineShift);
    const targets = addresses.map((address) => ({
      id: address & 0xffff,
      label: inspector.describe({ kind: "code", addresses: [address] }),
      line: (place?.line ?? line) - lineShift,
    }));
    return { targets };
  }

  async #evaluate(request: Dap.EvaluateArguments): Promise<Dap.EvaluateResponse["body"]> {
    const { console, views } = this.#current;
    if (request.context !== "repl") return views.evaluate(request);
    console.monitor.selectLevel(views.levelOf(request.frameId));
    if (console.monitor.isExpression(request.expression)) return views.evaluate(request);
    const result = await console.execute(request.expression, (work) => this.#inBackground(work));
    this.#breakpoints.noteDeletions();
    return this.#edited({ result, variablesReference: 0 });
  }

  /** One change may show in many places. */
  #edited<Body>(body: Body): Body {
    const { session, panel } = this.#current;
    this.#afterwards.push(() => {
      if (session.moving) return;
      panel.flush();
      if (this.#client.abilities.supportsInvalidatedEvent) this.#client.event("invalidated", { areas: ["all"] });
    });
    return body;
  }
}

function refuse(message: string): never {
  throw new DebuggerError(message);
}

function messageOf(error: unknown): string {
  if (error instanceof AlreadyReported) return error.message;
  if (error instanceof InputError && error.place !== "wyvern") return `${error.place}: ${error.message}`;
  if (error instanceof InputError || error instanceof UsageError || isLibraryInputError(error))
    return withAdvice(error);
  return `the request is malformed, or this is a fault in Wyvern: ${error}`;
}
