// What a package.json offers to the outside.

import { ancestors, isFile, isRecord, readJsonObject, resolve } from "./files.ts";

export interface Manifest {
  readonly folder: string;
  readonly name: string | undefined;
  readonly isPrivate: boolean;
  readonly hasWorkspaces: boolean;
  /** The names of the packages that it depends on, in any way. */
  readonly dependencies: ReadonlySet<string>;
  readonly offers: readonly Offer[];
  /** The files and packages that a bundler swaps for other files, by `browser` or `react-native`. */
  readonly swaps: readonly (readonly [original: string, substitute: string])[];
  /** What `imports` offers to the package itself, under subpaths that begin with `#`. */
  readonly aliases: readonly Offer[];
  /** The value of its `matchproof` key. */
  readonly settings: unknown;
}

/** One module or command, under all the file names that its conditions give it. */
export interface Offer {
  /** A key of `exports`, which may hold a `*`; "." for `main`; absent for a command. */
  readonly subpath: string | undefined;
  /** Relative to the package. Empty where `exports` closes the subpath with `null`. */
  readonly targets: readonly string[];
}

const platformFields = ["browser", "react-native"];
const mainFields = ["main", "module", "jsnext:main", "svelte", ...platformFields];
const dependencyFields = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

export function nearestManifest(folder: string): Manifest | undefined {
  const holder = [...ancestors(folder)].find((above) => isFile(resolve(above, "package.json")));
  return holder === undefined ? undefined : readManifest(holder);
}

export function readManifest(folder: string): Manifest | undefined {
  const file = resolve(folder, "package.json");
  if (!isFile(file)) return undefined;
  const json = readJsonObject(file);
  // `publishConfig` overrides fields in the published manifest, while the workspace goes on using the others.
  const versions = isRecord(json.publishConfig) ? [json, json.publishConfig] : [json];
  return {
    folder,
    name: typeof json.name === "string" ? json.name : undefined,
    isPrivate: json.private === true,
    hasWorkspaces: json.workspaces !== undefined,
    dependencies: new Set(dependencyFields.flatMap((field) => entriesIn(json[field]).map(([name]) => name))),
    offers: versions.flatMap(offersOf),
    swaps: platformFields
      .flatMap((field) => entriesIn(json[field]))
      .flatMap(([original, substitute]) => (typeof substitute === "string" ? [[original, substitute] as const] : [])),
    aliases: offersIn(json.imports),
    settings: json.matchproof,
  };
}

function offersOf(json: Record<string, unknown>): Offer[] {
  const named = (fields: readonly string[]): string[] =>
    fields.map((field) => json[field]).filter((value) => typeof value === "string");
  const main = named(mainFields);
  return [
    ...offersIn(json.exports),
    ...stringsIn(json.bin).map((target) => ({ subpath: undefined, targets: [target] })),
    ...(main.length > 0 ? [{ subpath: ".", targets: [...main, ...named(["source", "types", "typings"])] }] : []),
  ];
}

const entriesIn = (value: unknown): [string, unknown][] => (isRecord(value) ? Object.entries(value) : []);

/** The files that `subpath` leads to under any condition, or nothing if no offer serves it. */
export function targetsFor(offers: readonly Offer[], subpath: string): string[] | undefined {
  const offer = offerFor(offers, subpath);
  const star = matchStar(offer?.subpath ?? "", subpath) ?? "";
  return offer?.targets.map((target) => target.split("*").join(star));
}

/** A bare specifier's package, and the subpath in it: "@a/b/c" is "./c" in "@a/b". */
export function splitSpecifier(specifier: string): { name: string; subpath: string } {
  const [, name = "", rest = ""] = /^((?:@[^/]+\/)?[^/]+)(.*)$/s.exec(specifier) ?? [];
  return { name, subpath: `.${rest}` };
}

/** The offer that serves `subpath`: an exact key first, then the pattern with the longest prefix, as in Node. */
export function offerFor(offers: readonly Offer[], subpath: string): Offer | undefined {
  const rank = ({ subpath: key = "" }: Offer): number => key.indexOf("*") + key.length / 1024;
  return (
    offers.find((offer) => offer.subpath === subpath) ??
    offers
      .filter((offer) => matchStar(offer.subpath ?? "", subpath) !== undefined)
      .toSorted((a, b) => rank(b) - rank(a))[0]
  );
}

/** What the `*` in `pattern` stands for in `text`. */
export function matchStar(pattern: string, text: string): string | undefined {
  const star = pattern.indexOf("*");
  if (star < 0) return undefined;
  const suffix = pattern.slice(star + 1);
  const fits = text.length >= pattern.length && text.startsWith(pattern.slice(0, star)) && text.endsWith(suffix);
  return fits ? text.slice(star, text.length - suffix.length) : undefined;
}

function offersIn(map: unknown): Offer[] {
  if (map === undefined) return [];
  const keyed = isRecord(map) && Object.keys(map).some((key) => /^[.#]/.test(key));
  return Object.entries(keyed ? map : { ".": map }).map(([subpath, value]) => ({
    subpath: asPattern(subpath),
    targets: stringsIn(value).map(asPattern),
  }));
}

/** Before `*`, a whole folder was offered by a final slash. */
const asPattern = (path: string): string => (path.endsWith("/") ? `${path}*` : path);

/** The file names under all conditions. A subpath that has only `types` offers no code, and so has none. */
function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  if (Array.isArray(value)) return value.flatMap(stringsIn);
  if (!isRecord(value) || Object.keys(value).join() === "types") return [];
  return Object.values(value).flatMap(stringsIn);
}
