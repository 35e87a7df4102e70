import { withLibraries } from "../on-demand.js";
import { type TestRequest, testProject } from "./test-project.js";

addEventListener("message", ({ data }: MessageEvent<TestRequest>) => {
  withLibraries(() => testProject(data))
    .then(postMessage)
    .catch(reportError);
});
