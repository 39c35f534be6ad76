// Draws a seeded sample of programs, and judges it batch by batch.

import { sample } from "fast-check";
import { print } from "./code.ts";
import { programs } from "./generate.ts";
import { batchSize, judge, type Checker, type Outcome } from "./judge.ts";

/** The grammar does not follow the compiler's narrowing, so now and then it writes a test that tsc knows the end of. */
const narrowingErrors = /^TS(2367|2678|2339.*'never')/;

/** Yields outcomes until `count` of them are of programs that compile. */
export function* survey(seed: number, count: number, check: Checker, size: number = batchSize): Generator<Outcome> {
  for (let batch = 0, left = count; left > 0; batch++) {
    const drawn = sample(programs, { seed: seed * 10_000 + batch, numRuns: size });
    for (const outcome of judge(drawn, check)) {
      const { typeErrors, program } = outcome;
      if (typeErrors.length > 0 && !typeErrors.some((error) => narrowingErrors.test(error))) {
        throw new Error(`The grammar wrote an ill-typed program: ${typeErrors[0]}\n${print(program)}`);
      }
      yield outcome;
      if (typeErrors.length === 0 && --left === 0) return;
    }
  }
}

/** What a survey saw. A test of soundness means little unless both proofs and failures are common in it. */
export class Tally {
  programs = 0;
  /** Programs that did not compile. They count nowhere else. */
  discarded = 0;
  sites = 0;
  /** Sites whose proof needs the whole program, and rests on more than that nothing calls them. */
  proved = 0;
  unknown = 0;
  /** Sites that failed in a run. */
  failed = 0;
  /** Sites with a witness, and those of them that failed in a run. No run shows that a case is `unhandled`. */
  witnessed = 0;
  confirmed = 0;

  add({ typeErrors, sites, failures }: Outcome): void {
    if (typeErrors.length > 0) this.discarded++;
    else this.programs++;
    this.sites += sites.length;
    this.proved += sites.filter(({ verdict, reason }) => verdict === "proved" && reason === undefined).length;
    this.unknown += sites.filter(({ verdict }) => verdict === "unknown").length;
    this.failed += failures.size;
    const witnessed = sites.filter(({ evidence, rule }) => evidence === "witnessed" && rule !== "unhandled");
    this.witnessed += witnessed.length;
    this.confirmed += witnessed.filter(({ location }) => failures.has(location.line)).length;
  }
}
