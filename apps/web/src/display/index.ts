// What the editor extension shares with the page. None of it may know of the page's runner, its storage or Vite.
export { h } from "../ui/dom.js";
export { DisplayInput, type InputHost } from "./display-input.js";
export type { KeyboardLayout } from "./key-layout.js";
export { onScreenKeyboard } from "./on-screen-keyboard.js";
export { ScreenCanvas } from "./screen-canvas.js";
export { Speaker } from "./speaker.js";
