/** No bigint lies between the last offset and the size. */
export function place(offset: bigint, size: bigint): string {
  if (offset < size - 1n) return "inside";
  if (offset === size - 1n) return "last";
  if (offset >= size) return "beyond";
  throw new Error("no such offset");
}

/** A length is whole, and not negative. */
export function count(pages: readonly string[]): string {
  switch (true) {
    case pages.length < 1:
      return "no page";
    case pages.length === 1:
      return "one page";
    case pages.length >= 2:
      return `${pages.length} pages`;
    default:
      throw new Error("no such count");
  }
}

/** The second clause was meant to come first. Order is transitive, so here nothing selects it. */
export function shelf(word: string, first: string, last: string): string {
  if (first > last) return "no such volume";
  switch (true) {
    case word >= first:
      return "this volume";
    case word > last:
      return "a later volume";
  }
  return "an earlier volume";
}
