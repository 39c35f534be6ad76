// matchproof, as the soundness tests call it.

import { siteRules } from "../../src/core/findings.ts";
import { checkFiles } from "../support/check.ts";
import type { Checker } from "./judge.ts";

const rules = Object.fromEntries(siteRules.map((rule) => [rule, "error" as const]));

export const matchproof: Checker = (files) => checkFiles(files, { rules }).sites;

/**
 * Checks each file as a project of its own. That is slower, but some facts are kept by a field's name alone, so in a
 * shared project one program's write may cover for another's.
 */
export const apart: Checker = (files) => Object.entries(files).flatMap(([name, text]) => matchproof({ [name]: text }));
