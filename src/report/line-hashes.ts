// The hash by which GitHub's code scanning follows a line from one commit to the next. It must be the one that
// GitHub's upload action computes: that warns of any other, and alerts that it has hashed would be opened anew.

const WINDOW = 100;
const BASE = 37n;
const END_OF_FILE = "\uffff";

/** For each line, a polynomial in the next 100 characters other than blanks, and how often that value has occurred. */
export function lineHashes(lines: readonly string[]): string[] {
  const dense = lines.map((line) => line.replace(/[ \t]+/g, ""));
  const text = dense.join("\n") + END_OF_FILE + "\0".repeat(WINDOW);
  const occurrences = new Map<bigint, number>();
  let start = 0;
  return dense.map(({ length }) => {
    let hash = 0n;
    for (let at = start; at < start + WINDOW; at++)
      hash = BigInt.asUintN(64, hash * BASE + BigInt(text.charCodeAt(at)));
    start += length + 1;
    occurrences.set(hash, (occurrences.get(hash) ?? 0) + 1);
    return `${hash.toString(16)}:${occurrences.get(hash)}`;
  });
}
