import { dirname, resolve } from "node:path";
import { readSettings } from "@wyvern8/asm";
import type { TestResult, TestSuite } from "@wyvern8/debugger";
import {
  Disposable,
  debug,
  Location,
  Range,
  type TestItem,
  TestMessage,
  type TestRun,
  TestRunProfileKind,
  type TestRunRequest,
  type TextDocument,
  tests,
  Uri,
  workspace,
} from "vscode";
import { execute } from "./command.js";
import { launchOf } from "./debugging.js";
import type { LanguageServer } from "./language-server.js";
import { ASSEMBLY_FILES, isClaimed, isNamedLikeAssembly, openDocument } from "./sources.js";

/** A `;@test` line. */
type Test = TestItem & { readonly uri: Uri; readonly range: Range };

const lineOf = ({ range }: Test) => range.start.line + 1;

/** Shows `;@test` lines in the test view, under their files. */
export class TestView {
  readonly #server: LanguageServer;
  readonly #controller = tests.createTestController("wyvern", "Wyvern");
  readonly #listeners: Disposable;

  constructor(server: LanguageServer) {
    this.#server = server;
    const controller = this.#controller;
    controller.resolveHandler = controller.refreshHandler = () => this.#searchWorkspace();
    controller.createRunProfile("Run", TestRunProfileKind.Run, this.#handler(this.#run), true);
    controller.createRunProfile("Debug", TestRunProfileKind.Debug, this.#handler(this.#debug), true);
    const files = workspace.createFileSystemWatcher("**/*");
    this.#listeners = Disposable.from(
      controller,
      files,
      files.onDidCreate((uri) => this.#searchFile(uri)),
      files.onDidChange((uri) => this.#searchFile(uri)),
      files.onDidDelete((uri) => this.#forget(uri)),
      workspace.onDidOpenTextDocument((document) => this.#searchDocument(document)),
      workspace.onDidChangeTextDocument(({ document }) => this.#searchDocument(document)),
    );
    for (const document of workspace.textDocuments) this.#searchDocument(document);
  }

  dispose(): void {
    this.#listeners.dispose();
  }

  async #searchWorkspace(): Promise<void> {
    for (const uri of await workspace.findFiles(ASSEMBLY_FILES, "**/node_modules/**")) await this.#searchFile(uri);
  }

  async #searchFile(uri: Uri): Promise<void> {
    if (!isNamedLikeAssembly(uri)) return;
    this.#list(uri, openDocument(uri)?.getText() ?? (await workspace.fs.readFile(uri).then(undefined, () => "")));
  }

  #searchDocument(document: TextDocument): void {
    if (document.uri.scheme === "file" && isClaimed(document)) this.#list(document.uri, document.getText());
  }

  /** A file, or all that was in a folder. */
  #forget(uri: Uri): void {
    for (const [id] of [...this.#controller.items])
      if (`${id}/`.startsWith(`${uri}/`)) this.#controller.items.delete(id);
  }

  #list(uri: Uri, source: string | Uint8Array): void {
    const controller = this.#controller;
    const settings = readSettings(source).filter(({ name }) => name === "test");
    if (settings.length === 0) return void controller.items.delete(`${uri}`);
    const file =
      controller.items.get(`${uri}`) ?? controller.createTestItem(`${uri}`, workspace.asRelativePath(uri), uri);
    controller.items.add(file);
    file.children.replace(
      settings.map(({ text, line, textColumn }, index) => {
        const [, name = text] = /^([^"]+):(?!')/.exec(text) ?? [];
        const test = file.children.get(`${index}`) ?? controller.createTestItem(`${index}`, "", uri);
        test.label = name.trim() || ";@test";
        test.range = new Range(line - 1, 0, line - 1, textColumn - 1 + text.length);
        return test;
      }),
    );
  }

  #handler(perform: (this: TestView, chosen: Test[], run: TestRun) => Promise<void>) {
    return async (request: TestRunRequest) => {
      const testsIn = (item: TestItem): TestItem[] => {
        if (request.exclude?.includes(item)) return [];
        return item.parent ? [item] : [...item.children].flatMap(([, test]) => testsIn(test));
      };
      const chosen = (request.include ?? [...this.#controller.items].map(([, file]) => file)).flatMap(testsIn);
      const run = this.#controller.createTestRun(request);
      for (const test of chosen) run.enqueued(test);
      await perform.call(this, chosen as Test[], run).finally(() => run.end());
    };
  }

  /** Each program is assembled and tested once, however many of its tests are wanted. */
  async #run(chosen: Test[], run: TestRun): Promise<void> {
    const programs = new Map<string, { options: string[]; wanted: Test[] }>();
    for (const test of chosen) {
      const { source, ...settings } = await this.#server.programOf(test.uri);
      const options = Object.entries(settings).flatMap(([name, value]) => (value ? `--${name}=${value}` : []));
      programs.set(source.fsPath, { options, wanted: [...(programs.get(source.fsPath)?.wanted ?? []), test] });
    }
    for (const [program, { options, wanted }] of programs) {
      const { stdout, stderr } = await execute(["test", "--json=-", ...options, program], dirname(program), run.token);
      if (run.token.isCancellationRequested) return;
      run.appendOutput(stderr.replaceAll("\n", "\r\n"));
      const suites: TestSuite[] = stdout ? JSON.parse(stdout).suites : [];
      const results = suites.flatMap((suite) => suite.results);
      for (const test of wanted) {
        const own = results.filter(
          ({ file, line }) =>
            line === lineOf(test) && Uri.file(resolve(dirname(program), file)).fsPath === test.uri.fsPath,
        );
        if (results.length === 0) run.errored(test, new TestMessage(stderr));
        else report(run, test, own.find(({ outcome }) => outcome !== "passed") ?? own[0]);
      }
    }
  }

  async #debug(chosen: Test[], run: TestRun): Promise<void> {
    for (const test of chosen) {
      run.started(test);
      const result = await debugTest(test, run);
      report(run, test, result);
      // It was stopped before its end, so the user wants no more.
      if (!result) return;
    }
  }
}

function debugTest(test: Test, testRun: TestRun): Promise<TestResult | undefined> {
  const { uri, label } = test;
  return new Promise((resolve) => {
    let result: TestResult | undefined;
    const end = () => {
      listeners.dispose();
      resolve(result);
    };
    const listeners = Disposable.from(
      debug.onDidReceiveDebugSessionCustomEvent(({ event, body }) => {
        if (event === "wyvern/test") result = body;
      }),
      debug.onDidTerminateDebugSession(({ configuration }) => configuration.test && end()),
    );
    const configuration = { ...launchOf(uri), name: label, test: { file: uri.fsPath, line: lineOf(test) } };
    debug
      .startDebugging(workspace.getWorkspaceFolder(uri), configuration, { testRun })
      .then((hasStarted) => hasStarted || end(), end);
  });
}

/** A test in a branch that is not assembled has no result. */
function report(run: TestRun, test: Test, result: TestResult | undefined): void {
  const location = new Location(test.uri, test.range);
  const messages = (result?.problems ?? []).map(({ message }) => Object.assign(new TestMessage(message), { location }));
  test.description = result?.cycles === undefined ? undefined : `${result.cycles} cycles`;
  if (!result) run.skipped(test);
  else if (result.outcome === "passed") run.passed(test);
  else if (result.outcome === "failed") run.failed(test, messages);
  else run.errored(test, messages);
}
