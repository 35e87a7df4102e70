import { AlreadyReported, InputError, UsageError } from "../host/failure.js";
import { printNote } from "../host/messages.js";
import { reportFailure } from "../host/report-failure.js";
import { InputWatch } from "../host/watch-files.js";
import { withProject } from "../project/apply.js";
import { readPage } from "./page-files.js";
import { type Offer, ProgramFiles, type ProgramRequest } from "./program-files.js";
import { WorkbenchServer } from "./server.js";

export async function web(request: ProgramRequest): Promise<void> {
  const chosen = withProject(request);
  const { file, flags } = chosen;
  const hasProgram = (file ?? flags.machine ?? flags.rom) !== undefined;
  const { port, project, fastLoad, autostart, jit, ...others } = flags;
  if (!hasProgram && (Object.keys(others).length > 0 || !fastLoad || !autostart || !jit)) {
    throw new UsageError("those options apply to a program; name its file");
  }
  // A file that cannot be read now ends the command. After this, such a failure waits for the next save.
  const server = new WorkbenchServer(readPage(), hasProgram ? new ProgramFiles(chosen).read() : undefined);
  const address = await server.listen(port);

  if (hasProgram) void offerEachSave(server, request);
  process.stdout.write(`${address}\n`);
  printNote(`Open that address in a browser. ${file ? `It runs ${file} again at each save. ` : ""}Ctrl-C stops.`);
}

async function offerEachSave(server: WorkbenchServer, request: ProgramRequest): Promise<never> {
  for (;;) {
    const inputs = new InputWatch();
    server.offer(readOrExplain(request));
    await inputs.untilSaved();
  }
}

function readOrExplain(request: ProgramRequest): Offer {
  try {
    return new ProgramFiles(withProject(request)).read();
  } catch (error) {
    reportFailure(error);
    const place = error instanceof InputError ? `${error.place}: ` : "";
    const cause = error instanceof AlreadyReported ? "the terminal lists its errors" : (error as Error).message;
    const message = `The program cannot be reloaded: ${place}${cause}.`;
    return { program: { kind: "unreadable", message }, contents: new Map() };
  }
}
