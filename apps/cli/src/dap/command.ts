import type { Command } from "commander";

export function addDapCommand(program: Command): void {
  program
    .command("dap")
    .description("serve an editor's debugger, by the Debug Adapter Protocol")
    .option("--stdio", "use standard input and output, as it always does")
    .action(async () => {
      const { Adapter } = await import("./adapter.js");
      new Adapter().start(process.stdin, process.stdout);
    });
}
