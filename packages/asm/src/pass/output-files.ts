import { FatalFault, limits } from "../limits.js";
import type { RequestedFile } from "../result.js";
import type { Assembly } from "./assembly.js";
import { placeOf } from "./reports.js";

/** The files that a source asks for. They are only collected here: whether and where to write them is up to the host. */
export class OutputFiles {
  private readonly byPath = new Map<string, RequestedFile>();
  private size = 0;

  /** @internal */
  constructor(private readonly assembly: Assembly) {}

  /** The main source's name without its folder, from which a tool makes the names that a source leaves out. */
  get sourceName(): string {
    return this.assembly.job.files.main.path.replace(/^.*[\\/]/, "");
  }

  /** What a file holds now: what the source has written there, or else what an earlier build left. */
  read(name: string): Uint8Array | undefined {
    const { files } = this.assembly.job;
    const path = files.outputPath(name);
    const written = this.byPath.get(path);
    if (written) return written.bytes;
    for (const observer of this.assembly.observers) observer.file?.(name);
    return files.earlierOutput(path);
  }

  write(name: string, bytes: Uint8Array, kind: RequestedFile["kind"] = "program"): void {
    const { job, input, line } = this.assembly;
    const path = job.files.outputPath(name);
    const earlier = this.byPath.get(path);
    input.spend(bytes.length >> 10);
    this.size += bytes.length - (earlier?.bytes.length ?? 0);
    const place = earlier?.place ?? placeOf(line, Math.max(0, line.text.search(/\S/)));
    this.byPath.set(path, { path, kind, bytes, place });
    if (this.size > limits.outputFileBytes || this.byPath.size > limits.outputFiles) {
      const limit = `${limits.outputFiles} files or ${limits.outputFileBytes >> 20} MB`;
      throw new FatalFault(`the source writes more than the limit of ${limit}`);
    }
  }

  /** @internal */
  list(): RequestedFile[] {
    return [...this.byPath.values()];
  }
}
