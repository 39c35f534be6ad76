// Applies `matchproof-ignore` comments to the findings, and warns of those that do nothing.

import { findDirectives, findNearMisses, type Directive } from "../project/directives.ts";
import { misspelt } from "../project/names.ts";
import type { Source } from "../project/project.ts";
import { rules } from "../project/settings.ts";
import { byPosition, type CommentWarning, type Finding } from "../report/report.ts";
import { warning, type Policy } from "./grade.ts";

const usage = 'write "matchproof-ignore RULE: reason"';
const nearMiss = 'this comment ignores nothing; write "// matchproof-ignore RULE: reason"';

/** Marks the findings that a comment covers as suppressed. */
export function applyComments(
  sources: readonly Source[],
  findings: readonly Finding[],
  policy: Policy,
): CommentWarning[] {
  return sources.flatMap((source) => {
    const directives = findDirectives(source);
    const here =
      directives.length > 0
        ? findings.filter(({ location, severity }) => severity && location.file === source.path)
        : [];
    const faults = directives.flatMap((directive) =>
      apply(directive, here, policy).map((message) => ({ location: directive.location, message })),
    );
    const misses = findNearMisses(source).map((location) => ({ location, message: nearMiss }));
    return [...faults, ...misses].toSorted(byPosition).map((fault) => ({ severity: warning(policy), ...fault }));
  });
}

/** Returns what is wrong with the comment. */
function apply(
  { rules: names, reason, firstLine, lastLine }: Directive,
  findings: readonly Finding[],
  policy: Policy,
): string[] {
  if (names.length === 0) return [`this comment names no rule; ${usage}`];
  const faults: string[] = [];
  for (const name of names) {
    const rule = rules.find((known) => known === name);
    if (!rule) return [reason ? misspelt(rules, name, "rule") : `${JSON.stringify(name)} is no rule; ${usage}`];
    const covered = findings.filter(
      (finding) => finding.rule === rule && firstLine <= finding.location.line && finding.location.line <= lastLine,
    );
    for (const finding of covered) finding.suppressed = { by: "comment", reason };
    if (covered.length === 0 && policy.levels[rule] !== "off") {
      faults.push(`this comment is no longer needed: there is no \`${rule}\` finding to ignore`);
    }
  }
  return faults.length === 0 && !reason ? [`this comment gives no reason; ${usage}`] : faults;
}
