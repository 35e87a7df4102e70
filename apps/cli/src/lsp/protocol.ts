// The build makes a file of its own from this, so that no other command has to read these libraries as it starts.
export * from "vscode-languageserver/node";
export { TextDocument } from "vscode-languageserver-textdocument";
