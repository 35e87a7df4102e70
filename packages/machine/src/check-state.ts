import { MachineError } from "./machine.js";

function kindOf(value: unknown): string {
  if (value instanceof Uint8Array) return `${value.length} bytes`;
  if (Array.isArray(value)) return "a list";
  return value === undefined ? "nothing" : typeof value === "object" ? "a record" : `a ${typeof value}`;
}

function check(value: unknown, like: unknown, path: string): void {
  if (like === undefined || value === null) return;
  const [found, wanted] = [kindOf(value), like === null ? "a value" : kindOf(like)];
  if (like === null ? value === undefined : found !== wanted) {
    throw new MachineError(`the snapshot does not fit: ${path} should be ${wanted}, but is ${found}`);
  }
  if (wanted !== "a record") return;
  for (const [name, member] of Object.entries(like as object)) {
    check((value as Record<string, unknown>)[name], member, `${path}.${name}`);
  }
}

/**
 * For the start of a `restore`: throws `MachineError` unless `state` has every member that `like` has, of the same type,
 * and with as many bytes. It catches a partial or a foreign snapshot, and does not look at ranges or into lists. Null in
 * either stands for any value.
 */
export function checkState(state: unknown, like: unknown): void {
  check(state ?? undefined, like, "state");
}
