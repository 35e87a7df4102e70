export { attachTranslator, type Translator, type TranslatorOptions } from "./translator.js";
