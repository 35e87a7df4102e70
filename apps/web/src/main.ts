import "./styles/index.css";
import { assemblePage } from "./page.js";
import { openSharedLink } from "./panels/sharing.js";
import { firstExample } from "./project/first-example.js";
import { isExample, Library } from "./project/library.js";
import { StoredPreferences } from "./project/preferences.js";
import { Roms } from "./project/roms.js";
import { Store } from "./project/store.js";
import { reportFaults, warn } from "./ui/notices.js";
import { Workbench } from "./workbench.js";

reportFaults();

const store = new Store(() => localStorage);
const tabStore = new Store(() => sessionStorage);

const preferences = new StoredPreferences(store);
preferences.watch(({ theme }) => {
  document.documentElement.dataset.theme = theme;
});

const library = new Library({ store, tabStore, tell: warn }, firstExample.key, firstExample.project);
const { lastKey } = library;
const isOtherExample = isExample(lastKey) && lastKey !== firstExample.key;
const lastExample =
  isOtherExample && (await import("./project/examples.js")).examples.find(({ key }) => key === lastKey);
if (lastExample) library.visit(lastExample.key, lastExample.project);
else if (lastKey) library.open(lastKey);

addEventListener("beforeunload", (event) => {
  if (library.unsaved.value.size > 0) event.preventDefault();
});
addEventListener("hashchange", () => void openSharedLink(library));

const workbench = new Workbench(library, new Roms(store, warn));
const { elements, disk } = assemblePage(workbench, preferences, store, tabStore);

await workbench.roms.recall();
const cameByLink = await openSharedLink(library);
const programUrl = document.querySelector<HTMLMetaElement>("meta[name=wyvern-program]")?.content;
if (programUrl) await disk.follow(programUrl, cameByLink);
document.body.append(...elements);
workbench.start();
