#!/usr/bin/env node
import { loadBundle } from "./startup/bundle.js";

void loadBundle(__dirname).commandLine.execute(process.argv.slice(2));
