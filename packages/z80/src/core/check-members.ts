/** Throws unless `state` has every member that `like` has, so that a partial or a foreign snapshot changes nothing. */
export function checkMembers(state: unknown, like: object, path = "state"): void {
  for (const [name, member] of Object.entries(like)) {
    const given = (state as Record<string, unknown> | null | undefined)?.[name];
    if (given === undefined) throw new RangeError(`the snapshot does not fit: ${path}.${name} is missing`);
    if (typeof member === "object" && member !== null) checkMembers(given, member, `${path}.${name}`);
  }
}
