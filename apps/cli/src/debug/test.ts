import { styleText } from "node:util";
import { formatDiagnostic } from "@wyvern8/asm";
import { junitXml, runTests, type TestOptions, type TestResult, type TestSuite } from "@wyvern8/debugger";
import { AlreadyReported, ExitStatus, InputError, UsageError } from "../host/failure.js";
import { hasColour, oneLine, printable, printError } from "../host/messages.js";
import { checkOutputs, writeOutputs } from "../host/output-files.js";
import { isStandardOutput } from "../host/paths.js";
import { repeatOnSave } from "../host/watch-files.js";
import { launch } from "../program/launch.js";
import { invocationOf } from "../project/apply.js";
import { isAssembled, isRunnable } from "../project/assemble.js";
import { choose } from "../project/choose.js";
import type { TestFlags } from "./command.js";
import { DEFAULT_COVERAGE_FILE } from "./run-options.js";

const HOW_TO_TEST = 'write ";@test NAME: INPUTS -> RESULTS" above the label of a routine';

export async function test(files: readonly string[], flags: TestFlags): Promise<void> {
  if (flags.watch) await repeatOnSave(() => testOnce(files, flags));
  else testOnce(files, flags);
}

/** What one suite tests. It is made ready only in its turn, so that its troubles are its own. */
interface Subject {
  readonly name: string;
  /** It was not asked for by name, so it need have no tests. */
  readonly isOptional?: boolean;
  prepare(): { readonly file: string; readonly flags: TestFlags };
}

function subjectsOf(file: string | undefined, flags: TestFlags): Subject[] {
  const choice = choose(file, flags);
  if (!choice && file === undefined) throw new UsageError("missing required argument 'file'");
  if (!choice) return [{ name: String(file), prepare: () => ({ file: String(file), flags }) }];
  const { project, program: named } = choice;
  return (named ? [named] : project.programs.filter(isRunnable).filter(isAssembled)).map((program) => ({
    name: program.sources[0],
    isOptional: !named,
    prepare: () => invocationOf(project, program, { ...flags, machine: flags.machine ?? program.testMachine }),
  }));
}

/** One file's troubles do not keep the others from being tested. */
function testOnce(files: readonly string[], flags: TestFlags): void {
  const coveragePath = flags.coverage === true ? DEFAULT_COVERAGE_FILE : flags.coverage;
  const outputs = [flags.junit, flags.json, coveragePath];
  checkOutputs(outputs, files);
  // When a report goes to standard output, it has it to itself.
  const stream = outputs.some((path) => path && isStandardOutput(path)) ? process.stderr : process.stdout;
  const inputs: string[] = [];
  const records: string[] = [];
  const coverage = coveragePath === undefined ? undefined : (lcov: string) => records.push(lcov);
  const subjects = (files.length > 0 ? files : [undefined]).flatMap((file) => subjectsOf(file, flags));
  const suites = subjects.map((subject) => {
    const suite = runSuite(subject, inputs, coverage);
    for (const result of suite.results) show(result, stream);
    return suite;
  });

  const outcomes = suites.flatMap(({ results }) => results.map(({ outcome }) => outcome));
  if (outcomes.length === 0 && !suites.some(({ error }) => error))
    throw new InputError(`no tests were found: ${HOW_TO_TEST}`);
  const counts = ["passed", "failed", "malformed"].map(
    (kind) => [outcomes.filter((each) => each === kind).length, kind] as const,
  );
  const broken = suites.filter(({ error }) => error).length;
  const summary = [...counts, [broken, broken === 1 ? "file not tested" : "files not tested"] as const].filter(
    ([count]) => count > 0,
  );
  if (outcomes.length > 0) stream.write(`${summary.map((part) => part.join(" ")).join(", ")}\n`);

  const reports = flags.junit ? [{ path: flags.junit, content: junitXml(suites) }] : [];
  if (flags.json) reports.push({ path: flags.json, content: `${JSON.stringify({ version: 1, suites }, null, 2)}\n` });
  if (coveragePath) {
    reports.push({ path: coveragePath, content: records.join("") });
    stream.write(`${linesCovered(records.join(""))}; the coverage is in ${oneLine(coveragePath)}\n`);
  }
  checkOutputs(outputs, inputs);
  writeOutputs(reports);
  const hasFailed = broken > 0 || outcomes.some((outcome) => outcome !== "passed");
  process.exitCode = hasFailed ? ExitStatus.badInput : ExitStatus.done;
}

/** A file that several sources include has a record for each. */
function linesCovered(lcov: string): string {
  const hasRun = new Map<string, boolean>();
  let file = "";
  for (const [, name, line, runs] of lcov.matchAll(/^(?:SF:(.*)|DA:(\d+),(\d+))$/gm)) {
    if (name !== undefined) file = name;
    else hasRun.set(`${file}:${line}`, hasRun.get(`${file}:${line}`) || runs !== "0");
  }
  return `${[...hasRun.values()].filter(Boolean).length} of ${hasRun.size} lines ran`;
}

function runSuite(
  { name, isOptional, prepare }: Subject,
  inputs: string[],
  coverage: TestOptions["coverage"],
): TestSuite {
  try {
    const { file, flags } = prepare();
    const printed: number[] = [];
    const target = launch(file, flags, { console: (byte) => printed.push(byte) });
    inputs.push(...target.inputs);
    const takeConsole = target.machine.serialConsole && (() => printed.splice(0));
    const results = runTests(target, { maxCycles: flags.maxCycles, takeConsole, coverage });
    if (results.length > 0 || isOptional) return { name, results };
    throw new InputError(`no tests were found: ${target.assembly ? HOW_TO_TEST : "it is not source"}`, name);
  } catch (error) {
    if (error instanceof AlreadyReported) return { name, results: [], error: "the source has errors" };
    if (!(error instanceof InputError)) throw error;
    printError(error.place, error.message);
    return { name, results: [], error: error.message };
  }
}

const VERDICTS = { passed: ["green", "ok   "], failed: ["red", "FAIL "], malformed: ["red", "ERROR"] } as const;

/** A failure is a result, and goes with the others. A malformed line is a mistake in the input, and goes with diagnostics. */
function show({ name, routine, outcome, problems, cycles }: TestResult, stream: NodeJS.WriteStream): void {
  const [colour, word] = VERDICTS[outcome];
  const verdict = hasColour(stream) ? styleText(colour, word, { stream }) : word;
  stream.write(
    `${verdict} ${printable(`${routine ? `${routine}: ` : ""}${name}`)}${cycles === undefined ? "" : ` (${cycles} cycles)`}\n`,
  );
  for (const problem of problems)
    (outcome === "failed" ? stream : process.stderr).write(`${formatDiagnostic(problem)}\n`);
}
