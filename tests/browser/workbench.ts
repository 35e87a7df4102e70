import { readFileSync } from "node:fs";
import { FRAME, PALETTE } from "@wyvern8/dragon32";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { describeIfPresent } from "../support/shared-data.js";
import { chromiumPath, launchChromium } from "./chromium.mjs";
import { serve } from "./server.mjs";

/** Only a guard against hangs, on however slow a machine. */
const PATIENCE_MS = 30_000;

const COLOURS = ["green", "yellow", "blue", "red", "buff", "cyan", "magenta", "orange", "black"];

export const eventually = (look) => expect.poll(look, { timeout: PATIENCE_MS, interval: 50 });

export const dragonSource = (...lines) => [";@machine dragon32", " org $4000", ...lines, ""].join("\n");

/** The code of a text cell that is all one colour. */
export const block = (colour) => 0x8f + 16 * COLOURS.indexOf(colour);

export const paintsCorner = (colour) => dragonSource(` lda #${block(colour)}`, " sta $400", "stay bra stay");

/** The page, as a user works it. */
export class Workbench {
  constructor(readonly page) {}

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  get editor() {
    return this.page.getByRole("textbox", { name: "Source code" });
  }

  async write(source) {
    await this.editor.press("Control+a");
    await this.page.keyboard.insertText(source);
  }

  /** Waits for the code behind hovers, F12 and the like, which is fetched once the editor has been used. */
  assisted = () => this.page.locator(".cm-content[aria-autocomplete]").waitFor();

  async choose(menu, item) {
    await this.page.getByRole("button", { name: menu }).click();
    await this.page.getByRole("menuitem", { name: item }).first().click();
  }

  async download(item) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.choose("Download", item)]);
    return readFileSync(await download.path());
  }

  async drop(files) {
    const entries = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
    const dataTransfer = await this.page.evaluateHandle((entries) => {
      const transfer = new DataTransfer();
      for (const [name, bytes] of entries) transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    }, entries);
    await this.page.dispatchEvent("main", "drop", { dataTransfer });
  }

  async shareLink() {
    await this.button("Share").click();
    const link = await this.page.getByRole("textbox", { name: "Link" }).inputValue();
    await this.button("Cancel").click();
    return link;
  }

  source = async () => (await this.editor.locator(".cm-line").allTextContents()).join("\n");
  status = () => this.page.locator(".status").textContent();
  notices = async () => (await this.page.locator(".notice p").allTextContents()).join("\n");
  problems = async () => (await this.page.locator(".problems li").allTextContents()).join("\n");
  terminal = async () =>
    (await this.page.locator(".xterm-rows > div").allTextContents()).join("\n").replaceAll("\u00a0", " ");
  currentLine = async () => (await this.page.locator(".current-line").allTextContents()).join().trim();
  register = (name) => this.page.getByRole("textbox", { name, exact: true });

  /** The colour on the canvas in the middle of a cell of the top row of text. */
  corner = async (column = 0) => {
    const at = [(FRAME.left + 8 * column + 4) / FRAME.width, (FRAME.top + 6) / FRAME.height];
    const rgb = await this.page.getByRole("img", { name: "Dragon 32 screen" }).evaluate((canvas, [x, y]) => {
      const copy = new OffscreenCanvas(1, 1).getContext("2d");
      copy.drawImage(canvas, -Math.round(x * canvas.width), -Math.round(y * canvas.height));
      return copy.getImageData(0, 0, 1, 1).data.slice(0, 3).join();
    }, at);
    return COLOURS[PALETTE.findIndex((colour) => colour.join() === rgb)];
  };
}

/**
 * A suite that is given `open`, which makes a page in a new profile, and a way to the browser itself.
 * Every test fails if a page of its own logs an error or a warning, or asks another host for anything.
 */
export function describeWorkbench(title, suite) {
  describeIfPresent(chromiumPath !== undefined, "Chromium on the PATH", title, () => {
    let browser: Browser;
    let server: Awaited<ReturnType<typeof serve>>;
    beforeAll(async () => {
      server = await serve();
      browser = await launchChromium();
    });
    afterAll(() => Promise.all([browser?.close(), server?.stop()]));

    async function open({ address = server.address, before, beside, ...options } = {}) {
      const context = beside?.page.context() ?? (await browser.newContext(options));
      const page = await context.newPage();
      const faults = [];
      page.setDefaultTimeout(PATIENCE_MS);
      page.on("console", (message) => /error|warning/.test(message.type()) && faults.push(message.text()));
      page.on("pageerror", (error) => faults.push(error.stack));
      page.on(
        "request",
        (request) => new URL(request.url()).origin !== new URL(address).origin && faults.push(request.url()),
      );
      onTestFinished(async () => {
        await (beside ? page : context).close();
        expect(faults).toEqual([]);
      });
      if (before) await page.addInitScript(before);
      await page.goto(address);
      await page.getByRole("main").waitFor();
      return new Workbench(page);
    }
    suite(open, () => ({ browser, address: server.address }));
  });
}
