import {
  commands,
  type DebugAdapterTracker,
  type DebugSession,
  debug,
  Uri,
  ViewColumn,
  type WebviewPanel,
  window,
} from "vscode";
import { canChangeMachine, changeMachine } from "./machines.js";
import { type CustomRequests, type FromPanel, type RunState, SCROLLBACK_CHARACTERS, type ToPanel } from "./messages.js";

/** The requests that set a paused machine going. */
const MOVES = ["continue", "next", "stepIn", "stepOut", "stepBack", "reverseContinue"];

/** Shows the machine that was started last, and goes on showing it when it has ended. */
export class MachinePanel {
  readonly #folder: Uri;
  #panel: WebviewPanel | undefined;
  #isReady = false;
  #session: DebugSession | undefined;
  #sampleRate: number | undefined;
  #title = "";
  /** The latest message of each kind, which together bring a newly opened panel up to date. */
  readonly #latest = new Map<ToPanel["name"], ToPanel>();
  #printed = "";

  constructor(folder: Uri) {
    this.#folder = folder;
  }

  dispose(): void {
    this.#panel?.dispose();
  }

  follow(session: DebugSession): DebugAdapterTracker {
    const setState = (body: RunState) => session === this.#session && this.#show({ name: "state", body });
    return {
      onWillReceiveMessage: ({ command }) => MOVES.includes(command) && setState("Running"),
      onWillStopSession: () => setState("Ended"),
      onDidSendMessage: ({ event = "", body }) => {
        if (event === "wyvern/machine") this.#begin(session, body.title);
        if (event.startsWith("wyvern/") && session === this.#session) this.#show({ name: event, body });
        if (event === "wyvern/machine" || event === "continued") setState("Running");
        if (event === "stopped") setState("Paused");
      },
    };
  }

  reveal(preserveFocus = false): void {
    if (!this.#panel) this.#open(preserveFocus);
    else if (!this.#panel.visible || !preserveFocus) this.#panel.reveal(undefined, preserveFocus);
  }

  get #isLive(): boolean {
    return this.#session !== undefined && this.#latest.get("state")?.body !== "Ended";
  }

  /** The machine before is stopped, since nobody could see it. */
  #begin(session: DebugSession, title: string): void {
    if (session !== this.#session && this.#isLive) void debug.stopDebugging(this.#session);
    this.#session = session;
    this.#title = title;
    this.#latest.clear();
    this.#printed = "";
    this.#show({ name: "canChangeMachine", body: canChangeMachine(session) });
    void commands.executeCommand("setContext", "wyvern.hasMachine", true);
    if (this.#panel) this.#panel.title = title;
    // Someone who is debugging wants the keys for the editor.
    if (!session.configuration.test) this.reveal(!session.configuration.noDebug);
    this.#sendView();
  }

  #show(message: ToPanel): void {
    if (message.name === "wyvern/console") {
      this.#printed += message.body.text;
      if (this.#printed.length > 2 * SCROLLBACK_CHARACTERS) this.#printed = this.#printed.slice(-SCROLLBACK_CHARACTERS);
    } else if (message.name === "wyvern/picture") {
      // Each holds only what has changed.
      const before = this.#latest.get(message.name) as typeof message | undefined;
      this.#latest.set(message.name, { ...message, body: { ...before?.body, ...message.body } });
    } else if (message.name !== "wyvern/sound") this.#latest.set(message.name, message);
    this.#post(message);
  }

  #post(message: ToPanel): void {
    if (this.#isReady) void this.#panel?.webview.postMessage(message);
  }

  async #receive(message: FromPanel): Promise<void> {
    if (message.name === "ready") {
      this.#isReady = true;
      for (const each of this.#latest.values()) this.#post(each);
      this.#post({ name: "wyvern/console", body: { text: this.#printed } });
    } else if (message.name === "wyvern/view") {
      this.#sampleRate = message.body.sampleRate;
      this.#sendView();
    } else if (message.name === "changeMachine") {
      if (this.#session) await changeMachine(this.#session);
    } else {
      await this.#request(message.name, message.body);
      this.#post({ name: "answered", body: null });
    }
  }

  /** A panel that is out of sight needs no picture. */
  #sendView(): void {
    void this.#request("wyvern/view", { picture: this.#panel?.visible ?? false, sampleRate: this.#sampleRate });
  }

  async #request<Name extends keyof CustomRequests>(name: Name, body: CustomRequests[Name]): Promise<void> {
    if (!this.#isLive) return;
    await this.#session
      ?.customRequest(name, body)
      .then(undefined, ({ message }) => window.setStatusBarMessage(message, 5000));
  }

  #open(preserveFocus: boolean): void {
    const panel = window.createWebviewPanel(
      "wyvern.machine",
      this.#title,
      { viewColumn: ViewColumn.Beside, preserveFocus },
      { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [this.#folder] },
    );
    const { webview } = panel;
    const url = (name: string) => webview.asWebviewUri(Uri.joinPath(this.#folder, name));
    // Nothing of the user's goes in here. xterm.js needs inline styles, and the sound's worklet is loaded as a blob.
    const source = webview.cspSource;
    const policy = `default-src 'none'; script-src ${source} blob:; style-src ${source} 'unsafe-inline'; connect-src ${source}`;
    webview.html = `<!doctype html>
      <html lang="en">
        <head>
          <meta http-equiv="Content-Security-Policy" content="${policy}">
          <link rel="stylesheet" href="${url("panel.css")}">
        </head>
        <body data-worklet="${url("sound-worklet.js")}"><script src="${url("panel.js")}"></script></body>
      </html>`;
    webview.onDidReceiveMessage((message) => this.#receive(message));
    panel.iconPath = Uri.joinPath(this.#folder, "icon.png");
    panel.onDidChangeViewState(() => this.#sendView());
    panel.onDidDispose(() => {
      this.#panel = this.#sampleRate = undefined;
      this.#isReady = false;
      this.#sendView();
    });
    this.#panel = panel;
  }
}
