import { readFileSync } from "node:fs";
import { deflateSync, gzipSync } from "node:zlib";

/** The fragment of a share link, made as the manual says. */
export function fragmentOf(text, settings = {}) {
  const project = { version: 1, name: "demo", main: "main.asm", files: [{ name: "main.asm", text }], settings };
  return `#v1.${deflateSync(JSON.stringify(project)).toString("base64url")}`;
}

const example = (path) => fragmentOf(readFileSync(new URL(`../../examples/${path}`, import.meta.url), "utf8"));

const hasPicture = (page) => page.locator(".glass canvas[aria-label]").waitFor();
const hasGreeted = (page) => page.locator(".xterm-rows").getByText("Hello").waitFor();

/** Ways to arrive with nothing cached: what each is, its address, and when it is under way. */
export const FIRST_VISITS = [
  ["the workbench", "", hasPicture],
  ["a link to Z80 source, with its terminal", example("z80/hello.asm"), hasGreeted],
  ["the player, with a Dragon", `play.html${example("dragon/bricks.asm")}`, hasPicture],
];

/** All that the page and its workers fetch until the program runs and the network is quiet, each file gzipped. */
export async function measureFirstLoad(browser, address, isUnderWay) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  const urls = new Set();
  context.on("request", (request) => urls.add(request.url()));
  const page = await context.newPage();
  await page.goto(address);
  await isUnderWay(page);
  await page.waitForLoadState("networkidle");
  await context.close();
  if (![...urls].some((url) => url.includes("build-worker"))) throw new Error("the worker's script was not counted");
  const sizes = await Promise.all(
    [...urls].map(async (url) => gzipSync(await (await fetch(url)).arrayBuffer()).length),
  );
  return { kilobytes: sizes.reduce((total, size) => total + size) / 1000, files: sizes.length };
}
