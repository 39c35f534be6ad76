// What a package.json offers to the outside.

import { ancestors, isFile, isRecord, readJsonObject, resolve } from "./files.ts";

export interface Manifest {
  readonly folder: string;
  readonly name: string | undefined;
  readonly offers: readonly Offer[];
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

export function nearestManifest(folder: string): Manifest | undefined {
  const holder = [...ancestors(folder)].find((above) => isFile(resolve(above, "package.json")));
  return holder === undefined ? undefined : readManifest(holder);
}

export function readManifest(folder: string): Manifest | undefined {
  const file = resolve(folder, "package.json");
  if (!isFile(file)) return undefined;
  const json = readJsonObject(file);
  const offers: Offer[] = [
    ...offersIn(json.exports),
    ...stringsIn(json.bin).map((target) => ({ subpath: undefined, targets: [target] })),
  ];
  const main = stringsIn([json.main, json.module]);
  if (main.length > 0) {
    offers.push({ subpath: ".", targets: [...main, ...stringsIn([json.source, json.types, json.typings])] });
  }
  const name = typeof json.name === "string" ? json.name : undefined;
  return { folder, name, offers, aliases: offersIn(json.imports), settings: json.matchproof };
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
  return Object.entries(keyed ? map : { ".": map }).map(([subpath, value]) => ({ subpath, targets: stringsIn(value) }));
}

/** The file names under all conditions. A subpath that has only `types` offers no code, and so has none. */
function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  if (Array.isArray(value)) return value.flatMap(stringsIn);
  if (!isRecord(value) || Object.keys(value).join() === "types") return [];
  return Object.values(value).flatMap(stringsIn);
}
