export {
  type Chip,
  ClockLine,
  type ClockListener,
  DaisyChain,
  type DaisyDevice,
  type DmaBus,
  Mc6850,
  type Mc6850State,
  type Mc6850Wiring,
  type PulseTrain,
  type SerialPeer,
  type SerialPort,
  type SioChannelWiring,
  type SioPort,
  Z80Ctc,
  type Z80CtcState,
  type Z80CtcWiring,
  Z80Dma,
  type Z80DmaState,
  type Z80DmaWiring,
  Z80Pio,
  type Z80PioState,
  Z80Sio,
  type Z80SioState,
  type Z80SioWiring,
} from "@wyvern8/chips";
export type { BoardOptions } from "./board/board.js";
export type { JitOption } from "./board/computer.js";
export { createBoard } from "./board/create-board.js";
export type { RomWindow } from "./board/jumpers.js";
export { type CpmOptions, createCpm } from "./cpm/cpm.js";
export type { FileStore, StoredFile } from "./cpm/file-store.js";
export { MemoryFileStore } from "./cpm/memory-file-store.js";
export { BoardError, type BoardProblem, formatBoard, parseBoard } from "./description/board-file.js";
export { builtInBoard, builtInBoardNames } from "./description/built-in.js";
export type {
  BoardDescription,
  ChipDescription,
  MemoryRegion,
  PageRegister,
  PageWindow,
  Paging,
} from "./description/description.js";
