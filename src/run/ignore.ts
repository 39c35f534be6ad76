// Applies `matchproof-ignore` comments to the findings, and warns of those that do nothing.

import { findDirectives, findNearMisses, type Directive } from "../project/directives.ts";
import { misspelt } from "../project/names.ts";
import type { Source } from "../project/project.ts";
import { rules } from "../project/settings.ts";
import { byPosition, type CommentWarning, type Finding } from "../report/report.ts";
import { warning, type Policy } from "./grade.ts";
import { formerPlaces } from "./moved.ts";

const usage = 'write "matchproof-ignore RULE: reason"';
const nearMiss = 'this comment ignores nothing; write "// matchproof-ignore RULE: reason"';

/** Marks the findings that a comment covers as suppressed. */
export function applyComments(
  sources: readonly Source[],
  findings: readonly Finding[],
  policy: Policy,
): CommentWarning[] {
  const unproved = findings.filter(({ severity }) => severity);
  return sources.flatMap((source) => {
    const directives = findDirectives(source);
    const faults = directives.flatMap((directive) =>
      apply(directive, unproved, policy).map((message) => ({ location: directive.location, message })),
    );
    const misses = findNearMisses(source).map((location) => ({ location, message: nearMiss }));
    return [...faults, ...misses].toSorted(byPosition).map((fault) => ({ severity: warning(policy), ...fault }));
  });
}

/** Returns what is wrong with the comment. */
function apply(
  { rules: names, reason, location: { file }, firstLine, lastLine }: Directive,
  findings: readonly Finding[],
  policy: Policy,
): string[] {
  if (names.length === 0) return [`this comment names no rule; ${usage}`];
  const faults: string[] = [];
  for (const name of names) {
    const rule = rules.find((known) => known === name);
    if (!rule) return [reason ? misspelt(rules, name, "rule") : `${JSON.stringify(name)} is no rule; ${usage}`];
    const isHere = ({ location }: Finding): boolean =>
      location.file === file && firstLine <= location.line && location.line <= lastLine;
    const wasHere = (finding: Finding): boolean =>
      formerPlaces(finding, rule).some(
        ({ location }) => location.file === file && location.line <= lastLine && firstLine <= location.endLine,
      );
    const covered = findings.filter((finding) => (finding.rule === rule && isHere(finding)) || wasHere(finding));
    for (const finding of covered) finding.suppressed = { by: "comment", reason };
    if (covered.length === 0 && policy.levels[rule] !== "off") {
      faults.push(`this comment is no longer needed: there is no \`${rule}\` finding to ignore`);
    }
  }
  return faults.length === 0 && !reason ? [`this comment gives no reason; ${usage}`] : faults;
}
