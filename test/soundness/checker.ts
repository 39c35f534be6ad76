// matchproof, as the soundness tests call it.

import { siteRules } from "../../src/core/findings.ts";
import { checkFiles } from "../support/check.ts";
import type { Checker } from "./judge.ts";

const rules = Object.fromEntries(siteRules.map((rule) => [rule, "error" as const]));

export const matchproof: Checker = (files) => checkFiles(files, { rules }).sites;
