export { DosCartridge } from "./dos-cartridge.js";
export type { FloppyDrive } from "./floppy-drive.js";
export { RomCartridge } from "./rom-cartridge.js";
export { emptyDragon, type StartedMedia, type StartOptions, startMedia } from "./start-media.js";
export { TapeDeck, type TapeDeckOptions } from "./tape-deck.js";
export type { TapeRecorder } from "./tape-recorder.js";
