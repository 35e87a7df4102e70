import { type Action, type Assembly, type Dialect, directives, type Operation, type Scanner } from "@wyvern8/asm";

/** The pragmas that are on until turned off. */
export const initialPragmas: ReadonlySet<string> = new Set(["index0tonone", "forwardrefmax", "dollarlocal"]);

const known = new Set([
  ...initialPragmas,
  ..."pcaspcr cescapes newsource symbolnocase 6800compat 6809conv m80ext autobranchlength shadow condundefzero".split(
    " ",
  ),
  // The rest change no bytes here.
  ..."6809 6309 6309conv list listcode expandcond export undefextern importundefexport operandsizewarning".split(" "),
  ..."qrts testmode emuext c cd ct cc output".split(" "),
]);

/** Pragmas that are others turned off. */
const opposites: Readonly<Record<string, string>> = {
  dollarnotlocal: "dollarlocal",
  oldsource: "newsource",
  symbolcase: "symbolnocase",
};

type Setting = readonly [name: string, on: boolean];

function settingOf(written: string): Setting | undefined {
  const word = written.toLowerCase();
  const name = word.replace(/^no/, "");
  if (Object.hasOwn(opposites, name)) return [opposites[name], word !== name];
  return known.has(name) ? [name, word === name] : undefined;
}

const pragmaState = () => ({ on: new Set(initialPragmas), saved: new Map<string, boolean[]>() });

export const isOn = (name: string, assembly: Assembly) => assembly.state(pragmaState).on.has(name);

function readSettings(scanner: Scanner, strict: boolean): Setting[] {
  return scanner
    .list(() => scanner.match(/\w*/y)?.[0] ?? "")
    .flatMap((word) => {
      const setting = settingOf(word);
      if (!setting && strict) scanner.fail(`there is no pragma "${word}"`);
      if (setting?.[0] === "output" && !setting[1]) scanner.fail("the pragma nooutput is not supported");
      if (setting?.[0] === "forwardrefmax" && !setting[1]) {
        scanner.warn("where the sizes of operands depend on each other, lwasm may leave some of them wider than here");
      }
      return setting ? [setting] : [];
    });
}

/** The directives that set and test pragmas. `dialectWith` gives the dialect under a set of them. */
export function pragmaDirectives(dialectWith: (pragmas: ReadonlySet<string>) => Dialect) {
  const apply = (settings: readonly Setting[], assembly: Assembly) => {
    const { on } = assembly.state(pragmaState);
    for (const [name, value] of settings) {
      if (value) on.add(name);
      else on.delete(name);
    }
    assembly.amend("pragmas", [...on].sort().join(), () => dialectWith(new Set(on)));
  };

  const setter = (strict: boolean): Operation => ({
    parse(scanner) {
      const settings = readSettings(scanner, strict);
      return (assembly) => apply(settings, assembly);
    },
  });

  /** `*PRAGMA`, `*PRAGMAPUSH` and `*PRAGMAPOP`, which other assemblers take for comments. */
  const starred = (scanner: Scanner): Action | undefined => {
    const [, verb] = scanner.match(/\s+\*pragma(push|pop|)\s+/iy) ?? [];
    if (verb === undefined) return undefined;
    const settings = readSettings(scanner, false);
    return (assembly) => {
      const { on, saved } = assembly.state(pragmaState);
      if (verb === "") apply(settings, assembly);
      else if (verb.length === 3)
        apply(
          settings.map(([name]) => [name, saved.get(name)?.pop() ?? on.has(name)]),
          assembly,
        );
      else for (const [name] of settings) saved.set(name, [...(saved.get(name) ?? []).slice(-255), on.has(name)]);
    };
  };

  const ifpragma = directives.when((scanner) => {
    const settings = readSettings(scanner, true);
    return (assembly) => settings.some(([name, value]) => isOn(name, assembly) === value);
  });

  return { starred, operations: { pragma: setter(true), opt: setter(false), ifpragma } };
}
