export { DosCartridge } from "./dos-cartridge.js";
export { FloppyDrive } from "./floppy-drive.js";
export { RomCartridge } from "./rom-cartridge.js";
export { emptyDragon, type StartedMedia, type StartOptions, startMedia } from "./start-media.js";
export { type PlayableTape, TapeDeck, type TapeDeckOptions } from "./tape-deck.js";
export { TapeRecorder } from "./tape-recorder.js";
