// What a function requires: the constructors that can make it fail, by the place that they come from.

import { cached } from "../../core/cached.ts";
import { constructorName } from "../../core/constructors.ts";
import { LENGTH } from "../../core/fields.ts";
import type { Fact } from "../solution/objects.ts";
import { originOf } from "../verdicts/traces.ts";
import { Place } from "./places.ts";
import type { Trial } from "./trial.ts";
import { byDepth, lineOf, list } from "./wording.ts";

/** Each is a list of lines. */
export interface Requirements {
  readonly requires: readonly string[];
  /** The sites that the requirements keep from failing. */
  readonly orFails: readonly string[];
  /** The sites that a constructor of the program's own can reach, which no requirement prevents. */
  readonly mayFail: readonly string[];
  readonly unknown: readonly string[];
}

export function requirementsOf(trial: Trial): Requirements {
  const { all, own } = trial.violations();
  const refused = new Map<Place, Set<string>>();
  const foreign = new Map<string, Set<string>>();
  const [guarded, mayFail, unknown] = [new Set<string>(), new Set<string>(), new Set<string>()];

  for (const [{ failure }, { culprits }] of all) {
    for (const { fact, name } of culprits) {
      const place = placeOf(fact);
      if (place === undefined) continue;
      cached(refused, place, () => new Set()).add(name);
      guarded.add(lineOf(failure.span));
    }
  }
  for (const [{ failure }, { culprits, needs }] of own) {
    const site = lineOf(failure.span);
    if (needs.has("limit") || needs.has("undecided")) unknown.add(site);
    for (const { fact, name, provenance } of culprits) {
      const origin = originOf(fact, { span: failure.span, note: "" });
      if (provenance === "program" && needs.has("program"))
        mayFail.add(`at ${site}, on ${name} from ${lineOf(origin.span)}`);
      if (provenance !== "outside" || placeOf(fact)) continue;
      cached(foreign, `what is ${origin.note || "given"}`, () => new Set()).add(name);
      guarded.add(site);
    }
  }

  const rank = ({ ancestors, argument }: Place): number =>
    trial.arguments.findIndex((each) => each.argument === argument) + ancestors.length / 100;
  return {
    requires: [
      ...linesOf([...refused].sort(([a], [b]) => rank(a) - rank(b))),
      ...[...foreign].map(([what, names]) => `${what}: no ${list(names, "or")}`),
    ],
    orFails: guarded.size > 0 ? [`at ${list(guarded, "or")}`] : [],
    mayFail: [...mayFail],
    unknown: unknown.size > 0 ? [`at ${list(unknown, "and")}, where the analysis met a limit`] : [],
  };
}

/** What an argument's own functions return has its source too, but another origin. */
function placeOf({ value, origin }: Fact): Place | undefined {
  const source = value.kind === "outside" ? value.source : undefined;
  return source instanceof Place && origin.span === source.argument.span ? source : undefined;
}

function linesOf(refused: readonly (readonly [Place, ReadonlySet<string>])[]): string[] {
  const lines = new Map<string, { path: string; root?: string; below?: string }>();
  for (const [place, names] of refused) {
    const shown = place.field === LENGTH || isTag(place) ? place.parent! : place;
    const { path } = shown.isDeep ? shown.parent! : shown;
    const line = cached(lines, `${path} ${shown === place ? "" : place.field}`, () => ({ path }));
    line[shown.isDeep ? "below" : "root"] = allowing(place, [...names]);
  }
  return generalise([...lines.values()].map(({ path, root, below }) => ({ path, text: byDepth(root, below) })));
}

/** Recursive types have many paths to one field. A line for any depth takes the place of those that say the same. */
function generalise(lines: readonly { path: string; text: string }[]): string[] {
  const anyDepth = ({ path, text }: (typeof lines)[number]): string | undefined => {
    const [, argument, last] = /^(\(await [^)]*\)|(?:this\.)?[^.[]+).*?(\.[^.]+)$/.exec(path) ?? [];
    return argument && `${argument}.**${last === ".**" ? "" : last}: ${text}`;
  };
  const general = new Set(lines.filter(({ path }) => path.includes("**")).map(anyDepth));
  const shown = lines.map((line) => {
    const wider = [anyDepth({ ...line, path: line.path.replace(/\.[^.]+$/, ".**") }), anyDepth(line)];
    return wider.find((each) => each !== undefined && general.has(each)) ?? `${line.path}: ${line.text}`;
  });
  return [...new Set(shown)];
}

function allowing({ type }: Place, refused: readonly string[]): string {
  if (refused.length === 1 && refused[0] === "[]") return "a non-empty array";
  const names = type.alternatives.map(({ constructor }) => constructorName(constructor));
  // A match by `typeof` refuses `true` and `false` under one name.
  const merges = (name: string): boolean => refused.includes("boolean") && (name === "true" || name === "false");
  const all = names.map((name) => (merges(name) ? "boolean" : name));
  const kept = all.filter((name) => !refused.includes(name));
  const isClear = kept.length > 0 && refused.every((name) => all.includes(name));
  // Of a long list, the few that are missing say more.
  const isShort = kept.length <= Math.max(refused.length, type.opaque ? 0 : 8);
  return isClear && isShort ? `only ${list(kept, "and")}` : `no ${list(refused, "or")}`;
}

/** Whether the place is the field that names its parent's constructor. A `true` or `false` would name nothing. */
function isTag({ parent, field, argument: { types } }: Place): boolean {
  if (parent === undefined || field === undefined || parent.type.opaque) return false;
  const held = types.fields(parent.type, field).filter(({ alternatives }) => alternatives.length > 0);
  return (
    held.length > 1 &&
    held.every(({ alternatives }) =>
      alternatives.every(({ constructor }) => constructor.sort === "literal" && typeof constructor.value !== "boolean"),
    )
  );
}
