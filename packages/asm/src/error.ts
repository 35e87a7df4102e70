/** Something is wrong with a file, a backend or a dialect given to this package. Faults in source come back as diagnostics instead. */
export class AssemblerError extends Error {
  override readonly name = "AssemblerError";

  constructor(
    message: string,
    /** The line at fault, in a text file. */
    readonly line?: number,
  ) {
    super(message);
  }
}
