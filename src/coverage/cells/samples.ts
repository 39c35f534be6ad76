// One value from each interval that some constants cut a primitive type into.

import type { Literal, Primitive } from "../../core/constructors.ts";

/** A value strictly between each two neighbours of `cuts`, and beyond its ends, where there is one. In rising order. */
export function samplesBetween(sort: Primitive | "natural", cuts: readonly Literal[]): Literal[] {
  const numbers = cuts.filter((cut) => typeof cut === "number").filter((cut) => !Number.isNaN(cut));
  switch (sort) {
    case "string":
      return gaps(
        cuts.filter((cut) => typeof cut === "string"),
        (low) => (low === undefined ? ["a", ""] : [`${low}a`, `${low}\0`]),
      );
    case "bigint":
      return gaps(
        cuts.filter((cut) => typeof cut === "bigint"),
        (low, high) => [low === undefined ? (high ?? 1n) - 1n : low + 1n],
      );
    case "natural":
      return gaps(numbers, (low = -1) => [Math.max(0, Math.floor(low) + 1), low * 2]).filter(
        (sample) => sample >= 0 && Number.isInteger(sample),
      );
    case "number":
      return gaps(numbers, (low, high) => {
        const [from, to] = [
          Math.max(low ?? -Infinity, -Number.MAX_VALUE),
          Math.min(high ?? Infinity, Number.MAX_VALUE),
        ];
        return [low === undefined ? (high ?? 1) - 1 : low + 1, from / 2 + to / 2, from, to, Infinity, -Infinity];
      });
    case "symbol":
      return [];
  }
}

/** `candidates` must offer a value of the interval if it has any. An end that is undefined is open. */
function gaps<Item extends string | number | bigint>(
  cuts: readonly Item[],
  candidates: (low: Item | undefined, high: Item | undefined) => Item[],
): Item[] {
  const ends = [undefined, ...cuts.toSorted((a, b) => (a < b ? -1 : 1)), undefined];
  return ends.slice(1).flatMap((high, index) => {
    const low = ends[index];
    const fits = (item: Item): boolean => (low === undefined || low < item) && (high === undefined || item < high);
    return candidates(low, high).find(fits) ?? [];
  });
}
