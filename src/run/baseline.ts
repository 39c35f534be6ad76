// The baseline: findings that a project has accepted for now, so that a run fails only on new ones.

import { InputError } from "../core/input-error.ts";
import { isFile, isRecord, readJsonObject } from "../project/files.ts";
import { fingerprint, identify, type Identity, isWithin } from "../report/fingerprint.ts";
import { printableJson } from "../report/printable.ts";
import { arrivals, isNotable, isSite, type Finding, type View } from "../report/report.ts";
import { formerPlaces } from "./moved.ts";
import { writeAtomically } from "./write-file.ts";

const formatVersion = 1;

/** One accepted finding. It has no line number, so it survives edits that move its code. */
export interface Entry extends Identity {
  /** Absent for a clause. */
  readonly verdict?: string;
  /** The constructors that were known to arrive. One more is a new problem. */
  readonly values: readonly string[];
}

export function readBaseline(file: string): Entry[] {
  if (!isFile(file)) throw new InputError(`there is no baseline ${file}; --update-baseline creates it`);
  const { version, findings } = readJsonObject(file);
  if (typeof version === "number" && version !== formatVersion) {
    throw new InputError(
      `the baseline ${file} has format version ${version}, and this matchproof reads ${formatVersion}`,
    );
  }
  if (version !== formatVersion || !Array.isArray(findings) || !findings.every(isEntry)) {
    throw new InputError(`${file} is not a matchproof baseline`);
  }
  return findings;
}

/** Entries are written in an order that does not follow the lines, so that moving code leaves the file as it was. */
export function writeBaseline(file: string, entries: readonly Entry[]): void {
  const keyed = entries.map((entry) => ({ entry, key: fingerprint(entry) + entry.values.join() }));
  const findings = keyed.toSorted((a, b) => Number(a.key > b.key) - Number(a.key < b.key)).map(({ entry }) => entry);
  writeAtomically(file, printableJson({ version: formatVersion, findings }));
}

/** The entries that would accept all that is now listed. */
export function entriesFor(findings: readonly Finding[], linesOf: View["linesOf"]): Entry[] {
  return findings
    .filter((finding) => !finding.suppressed && isNotable(finding, false))
    .map((finding) => entryFor(finding, linesOf));
}

/** Marks the findings that `entries` accept as suppressed, one for each entry, and returns the entries left over. */
export function applyBaseline(
  entries: readonly Entry[],
  findings: readonly Finding[],
  linesOf: View["linesOf"],
): Entry[] {
  const unused = new Map<string, Entry[]>();
  for (const entry of entries) unused.set(fingerprint(entry), [...(unused.get(fingerprint(entry)) ?? []), entry]);

  // Among twins, exact matches go first, or a small finding could take the entry that a larger one needs.
  for (const matches of [isSame, accepts]) {
    for (const finding of findings) {
      if (!finding.severity || finding.suppressed) continue;
      const found = entryFor(finding, linesOf);
      const twins = unused.get(fingerprint(found)) ?? [];
      const index = twins.findIndex((entry) => matches(entry, found));
      if (index < 0) continue;
      twins.splice(index, 1);
      finding.suppressed = { by: "baseline" };
    }
  }
  return [...unused.values()].flat().filter((entry) => !acceptMoved(entry, findings, linesOf));
}

/** Accepts every site that stands for the entry's failure, whatever arrives there. False if there is none. */
function acceptMoved(entry: Entry, findings: readonly Finding[], linesOf: View["linesOf"]): boolean {
  const moved = findings.filter(
    (finding) =>
      finding.severity &&
      formerPlaces(finding, entry.rule).some((place) => isWithin(entry, place.function, place.location, linesOf)),
  );
  for (const finding of moved) finding.suppressed ??= { by: "baseline" };
  return moved.length > 0;
}

function entryFor(finding: Finding, linesOf: View["linesOf"]): Entry {
  const identity = identify(finding, linesOf);
  if (!isSite(finding)) return { ...identity, values: [] };
  // What only the outside brings is no part of an error, and must not excuse it when the program starts to build it.
  const reaches = finding.reaches.filter(({ source }) => source === "program" || finding.verdict !== "reachable");
  return { ...identity, verdict: finding.verdict, values: arrivals({ ...finding, reaches }).toSorted() };
}

function accepts(entry: Entry, found: Entry): boolean {
  return entry.verdict === found.verdict && found.values.every((value) => entry.values.includes(value));
}

function isSame(entry: Entry, found: Entry): boolean {
  return accepts(entry, found) && entry.values.length === found.values.length;
}

function isEntry(value: unknown): value is Entry {
  if (!isRecord(value) || !Array.isArray(value.values)) return false;
  const texts: unknown[] = [value.file, value.function, value.rule, value.code, value.verdict ?? ""];
  return texts.concat(value.values).every((text) => typeof text === "string");
}
