// This package's version.

import { createRequire } from "node:module";

const load: (name: string) => { version: string } = createRequire(import.meta.url);

export const version: string = load("../../package.json").version;
