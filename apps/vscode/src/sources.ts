import { extname } from "node:path";
import { type TextDocument, type Uri, window, workspace } from "vscode";

export const LANGUAGE = "wyvern";

export const PROJECT_FILES = "**/wyvern.json";

const EXTENSIONS = ["asm", "inc", "s", "z80", "z8", "a80", "a09", "as9", "mac", "gen", "src", "sr"];

export const ASSEMBLY_FILES = `**/*.{${EXTENSIONS.flatMap((each) => [each, each.toUpperCase()])}}`;

/** Named as a source or an include file is, for this assembler or any other. */
export const isNamedLikeAssembly = ({ scheme, path }: Uri): boolean =>
  scheme === "file" && EXTENSIONS.includes(extname(path).slice(1).toLowerCase());

export const isClaimed = ({ languageId }: TextDocument): boolean => languageId === LANGUAGE;

/** The file in the active tab, even if it is not text. */
export const activeFile = (): Uri | undefined =>
  (window.tabGroups.activeTabGroup.activeTab?.input as { uri?: Uri } | undefined)?.uri;

export const openDocument = (uri: Uri): TextDocument | undefined =>
  workspace.textDocuments.find((document) => `${document.uri}` === `${uri}`);
