// Pairs the findings of two reports, across moved lines, renamed files and functions, and reworded messages.

import { cached } from "../core/cached.ts";
import { identify, type Identity } from "../report/fingerprint.ts";
import { findingsOf, isSite, type CheckReport, type Finding, type View } from "../report/report.ts";

export interface Side {
  readonly report: CheckReport;
  readonly linesOf: View["linesOf"];
}

/** What a finding is known by. */
interface Profile extends Identity {
  readonly finding: Finding;
  /** Only findings of one kind are paired. A site's rule is no part of it, since an `if` may become a `switch`. */
  readonly kind: string;
  /** The words of the code around it. */
  readonly context: string;
  readonly outcome: string;
}

const LINES_BEFORE = 6;
const LINES_AFTER = 2;
/** Of each of those lines, this many characters around the finding's column. */
const CONTEXT_WIDTH = 400;

/** Likeness is that of the contexts, from 0 to 1, plus this for each of file, function and code that is the same. */
const SAME_NAME = 0.15;
const LEAST_LIKENESS = 0.65;

/** The earlier finding that each of today's is, for those that are not new. */
export function counterparts(before: Side, now: Side): Map<Finding, Finding> {
  const pairing = new Pairing(profilesOf(before), profilesOf(now));
  // From the surest sign to the weakest. The first round leaves only what the change has touched.
  pairing.inOrder((each) => [each.file, each.function, each.code, each.context, each.outcome]);
  pairing.byLikeness((each) => [each.file, each.function, each.code], 0);
  pairing.inOrder((each) => [each.function, each.code, each.context, each.outcome]);
  pairing.byLikeness(() => [], LEAST_LIKENESS);
  return pairing.pairs;
}

type Key = (profile: Profile) => readonly string[];

/** Each round pairs findings that have the same key, and that no earlier round has paired. */
class Pairing {
  readonly pairs = new Map<Finding, Finding>();
  readonly #before: Set<Profile>;
  readonly #now: Set<Profile>;
  readonly #phrases = new Map<string, ReadonlySet<string>>();

  constructor(before: readonly Profile[], now: readonly Profile[]) {
    this.#before = new Set(before);
    this.#now = new Set(now);
  }

  inOrder(key: Key): void {
    for (const { before, now } of this.#groups(key)) {
      for (const [index, earlier] of before.entries()) {
        const later = now[index];
        if (later) this.#pair(earlier, later);
      }
    }
  }

  /** The most alike first. */
  byLikeness(key: Key, least: number): void {
    for (const { before, now } of this.#groups(key)) {
      const candidates = now.flatMap((later) =>
        before
          .map((earlier) => ({ earlier, later, likeness: this.#likeness(earlier, later) }))
          .filter(({ likeness }) => likeness >= least),
      );
      for (const { earlier, later } of candidates.sort((a, b) => b.likeness - a.likeness)) this.#pair(earlier, later);
    }
  }

  #groups(key: Key): Iterable<{ before: Profile[]; now: Profile[] }> {
    const groups = new Map<string, { before: Profile[]; now: Profile[] }>();
    const groupOf = (profile: Profile): { before: Profile[]; now: Profile[] } =>
      cached(groups, JSON.stringify([profile.kind, ...key(profile)]), () => ({ before: [], now: [] }));
    for (const profile of this.#before) groupOf(profile).before.push(profile);
    for (const profile of this.#now) groupOf(profile).now.push(profile);
    return groups.values();
  }

  #pair(earlier: Profile, later: Profile): void {
    if (!this.#before.has(earlier) || !this.#now.delete(later)) return;
    this.#before.delete(earlier);
    this.pairs.set(later.finding, earlier.finding);
  }

  #likeness(a: Profile, b: Profile): number {
    const names = Number(a.file === b.file) + Number(a.function === b.function) + Number(a.code === b.code);
    if (names === 0) return 0;
    const [left, right] = [cached(this.#phrases, a.context, phrasesOf), cached(this.#phrases, b.context, phrasesOf)];
    let shared = 0;
    for (const phrase of left) shared += Number(right.has(phrase));
    return names * SAME_NAME + (2 * shared) / Math.max(1, left.size + right.size);
  }
}

/** Each two words in a row. By single words, all switches would be alike. */
function phrasesOf(context: string): Set<string> {
  return new Set(context.split(" ").map((word, index, words) => `${words[index - 1] ?? ""} ${word}`));
}

function profilesOf({ report, linesOf }: Side): Profile[] {
  return findingsOf(report).map((finding) => {
    const { file, line, column } = finding.location;
    const from = Math.max(0, column - CONTEXT_WIDTH / 2);
    const words = linesOf(file)
      .slice(Math.max(0, line - 1 - LINES_BEFORE), line + LINES_AFTER)
      .flatMap((text) => text.slice(from, from + CONTEXT_WIDTH).match(/[\p{ID_Continue}$]+/gu) ?? []);
    return {
      ...identify(finding, linesOf),
      finding,
      kind: kindOf(finding),
      context: words.join(" "),
      outcome: isSite(finding) ? [finding.verdict, ...finding.reaches.map(({ value }) => value)].join() : "",
    };
  });
}

function kindOf(finding: Finding): string {
  if (!isSite(finding)) return finding.defensive ? "defensive" : finding.rule;
  return ["cast", "non-null", "empty"].includes(finding.rule) ? finding.rule : "match";
}
