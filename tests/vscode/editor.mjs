/** Only a guard against hangs, on however slow a machine. */
export const PATIENCE_MS = 120_000;

/** A window of VS Code, as a user works it. */
export class Editor {
  constructor(page) {
    this.page = page;
  }

  static async open(browser, address, folder, viewport = { width: 1400, height: 860 }) {
    const page = await browser.newPage({ viewport });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
    await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    return new Editor(page);
  }

  press(key) {
    return this.page.keyboard.press(key);
  }

  /** Fills the box that is open. It uses no keys, since a debugger that stops may take the focus at any moment. */
  async #fill(text) {
    await this.page.locator(".quick-input-box input:visible").evaluate((input, value) => {
      input.value = value;
      input.dispatchEvent(new Event("input"));
    }, text);
  }

  async choose(text, name = text) {
    await this.#fill(text);
    await this.page.locator(".quick-input-list .label-name").getByText(name, { exact: true }).first().click();
  }

  async command(title) {
    await this.press("F1");
    await this.choose(`>${title}`, title);
  }

  async openFile(name) {
    await this.press("F1");
    await this.choose(name);
    await this.focusOn(name);
  }

  focusOn(name) {
    return this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  async goTo(line, column = 1) {
    await this.press("Control+g");
    await this.#fill(`:${line}:${column}`);
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: `Go to line ${line}` }).click();
    await this.status(`Ln ${line}, Col`).waitFor();
  }

  async breakAt(line) {
    await this.goTo(line);
    await this.press("F9");
    await this.page.locator(".monaco-editor .codicon-debug-breakpoint").waitFor();
  }

  /** Presses a button of the debugger's, once it can be pressed. */
  move(name) {
    return this.page.locator(`.debug-toolbar [aria-label^="${name}"]:not(.disabled)`).click();
  }

  stopAt(file, line) {
    return this.page.locator(`.debug-call-stack [aria-label$="line ${line}, ${file}"]`).first().waitFor();
  }

  status(text) {
    return this.page.locator(".statusbar-item", { hasText: text });
  }

  /** The inside of the machine's panel. */
  get panel() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }
}
