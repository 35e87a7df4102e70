import type { Diagnostic, Setting } from "@wyvern8/asm";
import { coverageOf, lcov } from "../analysis/coverage.js";
import { DebuggerError } from "../error.js";
import { evaluate } from "../language/expression.js";
import { dollarHex, fit, hexAndDecimal } from "../language/numbers.js";
import { checkBlock, type Place, parseBytes, parsePlace } from "../language/place.js";
import { quote, splitList } from "../language/words.js";
import type { Program, Target } from "../program/program.js";
import { Caller, type CallOutcome, DEFAULT_MAX_CYCLES } from "./caller.js";
import { nearMisses } from "./near-misses.js";
import { type Comparison, MalformedTest, type Part, parseTerms, splitName, type Term } from "./test-line.js";

export interface TestResult {
  /** The text before the colon, or else the whole test. */
  readonly name: string;
  readonly routine: string | undefined;
  readonly file: string;
  readonly line: number;
  /** A malformed test was not run. */
  readonly outcome: "passed" | "failed" | "malformed";
  /** What went wrong, each pointing at its part of the line. */
  readonly problems: readonly Diagnostic[];
  readonly cycles: number | undefined;
}

export interface TestOptions {
  /** A routine that takes longer than this, and than its own budget, is held never to return. */
  readonly maxCycles?: number | undefined;
  /** For `console="text"`: gives the bytes that the machine has sent to its console since this was last called. */
  readonly takeConsole?: (() => ArrayLike<number>) | undefined;
  /** Is given the lines, branches and routines that the tests ran, in lcov's format. */
  readonly coverage?: ((lcov: string) => void) | undefined;
}

/** Gives what is wrong, if anything, once the routine has returned. */
type Check = (cycles: number) => string | undefined;

const COMPARE: Record<Comparison, readonly [words: string, holds: (actual: number, expected: number) => boolean]> = {
  "=": ["", (actual, expected) => actual === expected],
  "!=": ["other than ", (actual, expected) => actual !== expected],
  "<": ["less than ", (actual, expected) => actual < expected],
  "<=": ["at most ", (actual, expected) => actual <= expected],
  ">": ["more than ", (actual, expected) => actual > expected],
  ">=": ["at least ", (actual, expected) => actual >= expected],
};

/** Runs the `;@test` lines of the target's source, each on the machine as it is now. */
export function runTests(target: Target, options: TestOptions = {}): TestResult[] {
  const caller = new Caller(target, { countsLines: options.coverage !== undefined });
  const misspelt = (target.assembly ? nearMisses(target.assembly) : []).map((problem): TestResult => {
    const { file, line, text } = problem;
    return {
      name: text.trim(),
      routine: undefined,
      file,
      line,
      outcome: "malformed",
      problems: [problem],
      cycles: undefined,
    };
  });
  const results = testsOf(target).map((setting) => runTest(setting, caller, options));
  if (caller.counters) options.coverage?.(lcov(coverageOf(caller.counters.all, caller.program)));
  return [...results, ...misspelt];
}

const testsOf = ({ assembly }: Target) => assembly?.settings.filter(({ name }) => name === "test") ?? [];

function headingOf({ text, file, line, label }: Setting) {
  const [name, terms] = splitName(text);
  return { name: name || terms.text, routine: label?.name, file, line, cycles: undefined };
}

/**
 * Sets up the first test that `isWanted`, and leaves the machine at the start of its routine for someone else to run.
 * The function that it gives judges the machine once the routine has returned, after so many cycles.
 */
export function startTest(
  target: Target,
  isWanted: (test: Pick<TestResult, "name" | "file" | "line">) => boolean,
  options: Pick<TestOptions, "takeConsole"> = {},
): (cycles: number, failure?: string) => TestResult {
  const setting = testsOf(target).find((each) => isWanted(headingOf(each)));
  if (!setting) throw new DebuggerError("the program has no such test");
  const caller = new Caller(target);
  const { entry, judge } = prepareTest(setting, caller, options);
  caller.enter(entry);
  return (cycles, failure) => unlessMalformed(setting, () => judge({ cycles, failure }));
}

function runTest(setting: Setting, caller: Caller, options: TestOptions): TestResult {
  return unlessMalformed(setting, () => {
    const { entry, budgets, judge } = prepareTest(setting, caller, options);
    return judge(caller.call(entry, Math.max(options.maxCycles ?? DEFAULT_MAX_CYCLES, ...budgets)));
  });
}

function unlessMalformed(setting: Setting, work: () => TestResult): TestResult {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof MalformedTest)) throw error;
    return { ...headingOf(setting), outcome: "malformed", problems: [diagnose(setting, error.message, error.part)] };
  }
}

/** Gives the machine the test's inputs. */
function prepareTest(setting: Setting, caller: Caller, { takeConsole }: TestOptions) {
  const { program } = caller;
  const [, terms] = splitName(setting.text);
  const { inputs, expectations } = parseTerms(terms);
  if (!setting.label) throw new MalformedTest("a test must stand just above the label of its routine", terms);
  caller.prepare();
  for (const term of inputs) atTerm(term, () => apply(term, program));
  takeConsole?.();
  let printed: number[] | undefined;
  const readConsole =
    takeConsole &&
    (() => {
      // This lets time pass, so the checks of the console are made last.
      caller.drainConsole();
      printed ??= Array.from(takeConsole());
      return printed;
    });
  const checks = new Map(
    expectations
      .toSorted((a, b) => Number(isAboutConsole(a)) - Number(isAboutConsole(b)))
      .map((term) => [
        term,
        atTerm(term, () => (isAboutConsole(term) ? consoleCheck(term, program, readConsole) : checkOf(term, program))),
      ]),
  );
  const judge = ({ cycles, failure }: CallOutcome): TestResult => {
    const heading = headingOf(setting);
    if (failure) return { ...heading, outcome: "failed", problems: [diagnose(setting, failure, terms)] };
    const problems = [...checks].flatMap(([term, check]) => {
      const wrong = atTerm(term, () => check(cycles));
      return wrong ? [diagnose(setting, `${term.place}: ${wrong}`, term)] : [];
    });
    return { ...heading, outcome: problems.length > 0 ? "failed" : "passed", problems, cycles };
  };
  const budgets = expectations.filter(isAboutCycles).map(({ value }) => evaluate(value, program) + 1);
  return { entry: setting.label.value, budgets, judge };
}

function atTerm<Result>(term: Term, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof DebuggerError ? new MalformedTest(error.message, term) : error;
  }
}

const isAboutCycles = ({ place }: Term) => place.toLowerCase() === "cycles";

const isAboutConsole = ({ place }: Term) => place.toLowerCase() === "console";

function placeOf({ place: text }: Term, program: Program): Place {
  const place = parsePlace(text, program);
  if (place) return place;
  const hint = program.symbolValue(text) === undefined ? "" : `; for the memory there, write [${text}]`;
  throw new DebuggerError(`"${text}" is not a register or flag of the ${program.machine.cpuName}${hint}`);
}

function apply(term: Term, program: Program): void {
  const { machine } = program;
  if (isAboutConsole(term)) throw new DebuggerError('what the console should show goes after the "->"');
  if (isAboutCycles(term)) throw new DebuggerError('a budget of cycles goes after the "->"');
  const place = placeOf(term, program);
  if (place.kind === "register") {
    const { name, bits, write } = place.register;
    if (name === "pc") throw new DebuggerError("PC cannot be set: a test starts at the label below it");
    write(machine.cpu, fit(evaluate(term.value, program), bits, name.toUpperCase()));
  } else if (place.kind === "port") {
    for (const byte of parseBytes(term.value, 1, program)) machine.ports?.write(place.address, byte);
  } else {
    const bytes = parseBytes(term.value, place.width, program);
    checkBlock(place.address, bytes.length);
    const sp = program.model.stackPointer.read(machine.cpu);
    if ([1, 2].some((depth) => ((sp - depth - place.address) & 0xffff) < bytes.length)) {
      throw new DebuggerError(
        `the call's return address goes there, below ${dollarHex(sp, 16)}; set the stack pointer first`,
      );
    }
    program.pokeBytes(place.address, bytes);
  }
}

/** The expected value is worked out now, before the call, so `b=b` says that B is kept. An address is worked out after it. */
function checkOf(term: Term, program: Program): Check {
  const { machine } = program;
  const [words, holds] = COMPARE[term.comparison];
  const comparing = (expected: number, show: (value: number) => string, read: (cycles: number) => number): Check => {
    return (cycles) =>
      holds(read(cycles), expected) ? undefined : `expected ${words}${show(expected)}, actual ${show(read(cycles))}`;
  };
  if (isAboutCycles(term)) return comparing(evaluate(term.value, program), String, (cycles) => cycles);

  const place = placeOf(term, program);
  const single = (bits: number, what: string, read: () => number) =>
    comparing(fit(evaluate(term.value, program), bits, what), (value) => hexAndDecimal(value, bits), read);
  if (place.kind === "register") {
    const { name, bits, read } = place.register;
    return single(bits, name.toUpperCase(), () => read(machine.cpu));
  }
  const address = () => (placeOf(term, program) as typeof place).address;
  if (place.kind === "port") return single(8, "a byte", () => machine.ports?.peek(address()) ?? 0);
  const expected = parseBytes(term.value, place.width, program);
  if (expected.length === place.width && splitList(term.value).length === 1 && !term.value.startsWith('"')) {
    return place.width === 2
      ? single(16, "a word", () => program.peekWord(address()))
      : single(8, "a byte", () => program.peek(address()));
  }

  if (expected.length === 0) throw new DebuggerError("an empty string checks nothing");
  const show = (bytes: ArrayLike<number>) => Array.from(bytes, (byte) => dollarHex(byte)).join(",");
  return listCheck(term, show(expected), () => show(program.peekBytes(address(), expected.length)));
}

function consoleCheck(term: Term, program: Program, read: (() => number[]) | undefined): Check {
  if (!read) throw new DebuggerError(`the console of the ${program.machine.name} machine cannot be checked`);
  return listCheck(term, quote(parseBytes(term.value, 1, program)), () => quote(read()));
}

function listCheck({ comparison }: Term, expected: string, read: () => string): Check {
  if (comparison !== "=" && comparison !== "!=") throw new DebuggerError("a list can be compared only by = or !=");
  return () => {
    const actual = read();
    const holds = (actual === expected) === (comparison === "=");
    return holds ? undefined : `expected ${COMPARE[comparison][0]}${expected}, actual ${actual}`;
  };
}

function diagnose({ file, line, column, textColumn, text }: Setting, message: string, part: Part): Diagnostic {
  return {
    ...{ file, line, message, severity: "error", chain: [], hints: [] },
    text: `${" ".repeat(column - 1)};@test`.padEnd(textColumn - 1) + text,
    column: textColumn + [...text.slice(0, part.offset)].length,
    length: Math.max(1, [...part.text].length),
  };
}
