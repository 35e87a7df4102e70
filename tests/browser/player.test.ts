import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { fragmentOf } from "./first-load.mjs";
import { block, describeWorkbench, dragonSource, eventually, paintsCorner, Workbench } from "./workbench.js";

/** Red, and blue once the space bar has been down. */
const AWAITS_SPACE = dragonSource(
  ...[` lda #${block("red")}`, " sta $400", " lda #$7F", " sta $FF02"],
  ...["wait lda $FF00", " bita #$20", " bne wait", ` lda #${block("blue")}`, " sta $400", "stay bra stay"],
);

/** A page of another site: `localhost` is not the same site as `127.0.0.1`. */
async function articleWith(browser, html) {
  const server = createServer((_, response) => response.setHeader("Content-Type", "text/html").end(html));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const page = await browser.newPage();
  onTestFinished(async () => {
    await page.close();
    server.close();
  });
  await page.addInitScript(() => {
    globalThis.AudioContext = class extends AudioContext {
      constructor() {
        super();
        globalThis.audio = this;
      }
    };
  });
  await page.goto(`http://localhost:${server.address().port}/`);
  return page;
}

describeWorkbench("the player", (open, setting) => {
  test("embedded in another site, it runs, and takes the keys and sounds only after a click", async () => {
    const bench = await open();
    await bench.write(AWAITS_SPACE);
    await bench.button("Share").click();
    await bench.page.getByLabel("Show").selectOption("frame");
    const frame = await bench.page.getByRole("textbox", { name: "Link" }).inputValue();

    const article = await articleWith(setting().browser, `<input autofocus>${frame}<p style="height: 300vh">`);
    const player = new Workbench(article.frames()[1]);
    await eventually(player.corner).toBe("red");
    expect(await player.editor.count()).toBe(0);
    await article.keyboard.type("a b");
    expect(await article.locator("input").inputValue()).toBe("a b");

    await player.page.getByRole("application").click();
    await article.keyboard.press("Space");
    await eventually(player.corner).toBe("blue");
    await eventually(() => player.page.evaluate(() => globalThis.audio?.state)).toBe("running");
    expect(await article.evaluate(() => scrollY)).toBe(0);

    await player.button("Restart").click();
    await eventually(player.corner).toBe("red");
  });

  test("one that starts out of sight runs once it is scrolled to", async () => {
    const { browser, address } = setting();
    const source = `${address}play.html${fragmentOf(paintsCorner("red"))}`;
    const article = await articleWith(browser, `<p style="height: 300vh"></p><iframe src="${source}"></iframe>`);
    const player = new Workbench(article.frames()[1]);
    await player.page.getByRole("img", { name: "Dragon 32 screen" }).waitFor();
    await article.locator("iframe").scrollIntoViewIfNeeded();
    await eventually(player.corner).toBe("red");
  });

  test("on a phone it fits, has keys to touch, and leads to its source", async () => {
    const address = `${setting().address}play.html${fragmentOf(AWAITS_SPACE)}`;
    const player = await open({ address, viewport: { width: 320, height: 560 }, isMobile: true, hasTouch: true });
    await eventually(player.corner).toBe("red");
    await player.button("SPACE").tap();
    await eventually(player.corner).toBe("blue");
    const size = () => [document.documentElement.scrollWidth, document.documentElement.scrollHeight];
    expect(await player.page.evaluate(size)).toEqual([320, 560]);
    expect(await player.page.evaluate(() => localStorage.length + sessionStorage.length)).toBe(0);

    const [tab] = await Promise.all([player.page.context().waitForEvent("page"), player.page.getByRole("link").tap()]);
    await tab.getByRole("button", { name: "Source", exact: true }).tap();
    await eventually(new Workbench(tab).source).toBe(AWAITS_SPACE);
  });

  test("a damaged link, or source with an error, says so", async () => {
    const { address } = setting();
    const damaged = await open({ address: `${address}play.html${fragmentOf(" nop").slice(0, -9)}` });
    expect(await damaged.page.getByRole("alert").textContent()).toContain("damaged or cut short");
    const wrong = await open({ address: `${address}play.html${fragmentOf(dragonSource(" lda #nothing"))}` });
    await eventually(wrong.notices).toMatch(/main\.asm:3: .*nothing/);
  });
});
