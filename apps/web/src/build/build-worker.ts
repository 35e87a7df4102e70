import { withLibraries } from "../on-demand.js";
import type { Project } from "../project/project.js";
import { buildProject } from "./build-project.js";
import { packBuild } from "./transfer.js";

addEventListener("message", ({ data }: MessageEvent<Project>) => {
  withLibraries(() => packBuild(buildProject(data)))
    .then(postMessage)
    .catch(reportError);
});
