#!/usr/bin/env node
// The launcher.

import { main } from "../dist/cli/main.js";

await main(process.argv.slice(2));
