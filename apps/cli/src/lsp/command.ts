import type { Command } from "commander";

export function addLspCommand(program: Command): void {
  program
    .command("lsp")
    .description("serve an editor with errors, definitions, renaming and help, by the Language Server Protocol")
    .option("--stdio", "speak on standard input and output, which is the default")
    .option("--clientProcessId <id>", "end when that process does")
    .action(async () => {
      const { serve } = await import("./server.js");
      serve();
    });
}
