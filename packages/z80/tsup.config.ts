import { processorConfig } from "../../tsup.processor.js";
import { inlineHelpers } from "./tsup.inline.js";

export default processorConfig(inlineHelpers);
