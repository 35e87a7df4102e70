// A real Neovim, set up with the manual's own lines.
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { cliPath, repositoryRoot, scratchFolder } from "../support/cli.js";
import { describeIfPresent } from "../support/shared-data.js";

const SESSION = `
local seen = {}
local function await(condition) assert(vim.wait(60000, condition, 20), "timed out after " .. vim.inspect(seen)) end
local function ask(method, row, column, more)
  vim.api.nvim_win_set_cursor(0, { row, column })
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(), more or {})
  return vim.tbl_values(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000))[1].result
end

vim.cmd("edit screen.inc")
await(function() return #vim.diagnostic.get(0) > 0 end)
local error = vim.diagnostic.get(0)[1]
seen.error = { error.lnum, error.col, error.message }

local range = { start = { line = 0, character = 0 }, ["end"] = { line = 0, character = 0 } }
vim.lsp.util.apply_workspace_edit(ask("codeAction", 1, 0, { range = range, context = { diagnostics = {} } })[1].edit, "utf-16")
await(function() return #vim.diagnostic.get(0) == 0 end)
seen.hover = ask("hover", 1, 22).contents.value

vim.lsp.util.apply_workspace_edit(ask("rename", 1, 22, { newName = "height" }), "utf-16")
vim.cmd("silent wall")
vim.cmd("normal gd")
await(function() return vim.fn.expand("%:t") == "main.asm" end)
seen.cursor = vim.api.nvim_win_get_cursor(0)
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
`;

describeIfPresent(!spawnSync("nvim", ["--version"]).error, "nvim", "Neovim", () => {
  test("sees an error in an include, fixes it, hovers, renames and goes to a definition", () => {
    const [, init] = /```lua\n(.*?)```/s.exec(readFileSync(join(repositoryRoot, "docs/editors.md"), "utf8"));
    const cwd = scratchFolder({
      "main.asm": ';@cpu z80\nrows    equ 16 ; on the screen\n        include "screen.inc"\n',
      "screen.inc": 'sizes:  db "é😀",rwos\n',
      "init.lua": init,
      "session.lua": SESSION,
      "bin/wyvern": `#!/bin/sh\nexec "${process.execPath}" "${cliPath}" "$@"\n`,
    });
    chmodSync(join(cwd, "bin/wyvern"), 0o755);
    const env = { HOME: cwd, LANG: "C.UTF-8", PATH: join(cwd, "bin") + delimiter + process.env.PATH };
    const args = ["--headless", "--clean", "-n", "-u", "init.lua", "-c", "luafile session.lua", "-c", "qa!"];
    const { stderr } = spawnSync("nvim", args, { cwd, env, encoding: "utf8", input: "", timeout: 100_000 });

    // Neovim's status is 0 even if the script fails.
    expect(stderr).not.toMatch(/error/i);
    const read = (name) => readFileSync(join(cwd, name), "utf8");
    // Its columns count bytes.
    expect(JSON.parse(read("seen.json"))).toEqual({
      error: [0, 20, 'undefined symbol "rwos"\ndid you mean "rows"?'],
      hover: expect.stringMatching(/rows = \$10 \(16\).*on the screen/s),
      cursor: [2, 0],
    });
    expect(read("screen.inc")).toBe('sizes:  db "é😀",height\n');
    expect(read("main.asm")).toContain("\nheight    equ 16");
  });
});
