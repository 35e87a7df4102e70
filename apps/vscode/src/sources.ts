import { extname } from "node:path";
import { type TextDocument, type Uri, window, workspace } from "vscode";
import endings from "./source-endings.json" with { type: "json" };

export const LANGUAGE = "wyvern";

export const PROJECT_FILES = "**/wyvern.json";

export const ASSEMBLY_FILES = `**/*.{${endings.flatMap((each) => [each, each.toUpperCase()])}}`;

/** Named as a source or an include file is, for this assembler or any other. */
export const isNamedLikeAssembly = ({ scheme, path }: Uri): boolean =>
  scheme === "file" && endings.includes(extname(path).slice(1).toLowerCase());

export const isClaimed = ({ languageId }: TextDocument): boolean => languageId === LANGUAGE;

/** The file in the active tab, even if it is not text. */
export const activeFile = (): Uri | undefined =>
  (window.tabGroups.activeTabGroup.activeTab?.input as { uri?: Uri } | undefined)?.uri;

export const openDocument = (uri: Uri): TextDocument | undefined =>
  workspace.textDocuments.find((document) => `${document.uri}` === `${uri}`);
