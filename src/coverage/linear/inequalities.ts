// Linear inequalities over exact numbers, and their refutation by Fourier–Motzkin elimination.
//
// Over the rationals that is complete. Over the integers it rounds each bound inwards, which is sound but may miss.

import { cached } from "../../core/cached.ts";

/** `constant + Σ coefficient · variable`. */
export interface Linear {
  readonly coefficients: ReadonlyMap<number, bigint>;
  readonly constant: bigint;
}

/** The expression is positive if `strict`, and else not negative. */
export interface Inequality extends Linear {
  readonly strict: boolean;
}

/** One of these holds. */
export type Disjunction = readonly Inequality[];

/** A set of disjunctions, one bit for each index. */
export type Core = bigint;

/** How many inequalities one refutation may look at. */
const MAX_STEPS = 20_000;

export const variable = (index: number): Linear => ({ coefficients: new Map([[index, 1n]]), constant: 0n });
export const constant = (value: bigint): Linear => ({ coefficients: new Map(), constant: value });

export function combination(...terms: (readonly [factor: bigint, Linear])[]): Linear {
  const coefficients = new Map<number, bigint>();
  let sum = 0n;
  for (const [factor, term] of terms) {
    sum += factor * term.constant;
    for (const [index, own] of term.coefficients)
      coefficients.set(index, (coefficients.get(index) ?? 0n) + factor * own);
  }
  return { coefficients: new Map([...coefficients].filter(([, own]) => own !== 0n)), constant: sum };
}

export const below = (low: Linear, high: Linear): Inequality => ({
  ...combination([1n, high], [-1n, low]),
  strict: true,
});
export const atMost = (low: Linear, high: Linear): Inequality => ({ ...below(low, high), strict: false });

interface Derived extends Inequality {
  /** What it follows from. */
  readonly core: Core;
}

/** Some of the disjunctions that cannot all hold. Undefined if they can, or if that takes too long to tell. */
export function refute(disjunctions: readonly Disjunction[], integers: ReadonlySet<number>): Core | undefined {
  let steps = 0;

  function eliminate(system: readonly Derived[]): Core | undefined {
    for (let rest = system; (steps += rest.length) <= MAX_STEPS;) {
      const absurd = rest.find((one) => one.coefficients.size === 0 && one.constant < (one.strict ? 1n : 0n));
      if (absurd) return absurd.core;
      const { index, lower, upper } = cheapest(rest) ?? {};
      if (index === undefined || steps + lower!.length * upper!.length > MAX_STEPS) return undefined;
      rest = [
        ...rest.filter(({ coefficients }) => coefficients.size > 0 && !coefficients.has(index)),
        ...lower!.flatMap((low) => upper!.map((high) => tightened(resolve(low, high, index), integers))),
      ];
    }
    return undefined;
  }

  /** A conflict in which a choice has no part needs no other choice to be tried. */
  function split(system: readonly Derived[], [choice, ...others]: readonly (readonly Derived[])[]): Core | undefined {
    const conflict = eliminate(system);
    if (conflict !== undefined || choice === undefined || steps > MAX_STEPS) return conflict;
    let core = 0n;
    for (const option of choice) {
      const found = split([...system, option], others);
      if (found === undefined || !(found & option.core)) return found;
      core |= found;
    }
    return core;
  }

  const given = disjunctions.map((options, index) =>
    options.map((option) => tightened({ ...option, core: 1n << BigInt(index) }, integers)),
  );
  return split(
    given.filter(({ length }) => length === 1).flat(),
    given.filter(({ length }) => length > 1),
  );
}

interface Bounds {
  readonly index: number;
  readonly lower: Derived[];
  readonly upper: Derived[];
}

/** The variable whose elimination makes the fewest inequalities. One with a factor comes last, since its parity is lost. */
function cheapest(system: readonly Derived[]): Bounds | undefined {
  const all = new Map<number, Bounds>();
  for (const inequality of system) {
    for (const [index, coefficient] of inequality.coefficients)
      cached(all, index, () => ({ index, lower: [], upper: [] }))[coefficient > 0n ? "lower" : "upper"].push(
        inequality,
      );
  }
  const cost = ({ lower, upper }: Bounds): number => lower.length * upper.length;
  const isScaled = ({ index, lower, upper }: Bounds): number =>
    Number([...lower, ...upper].some(({ coefficients }) => coefficients.get(index)! ** 2n > 1n));
  return [...all.values()].sort((one, other) => isScaled(one) - isScaled(other) || cost(one) - cost(other))[0];
}

function resolve(lower: Derived, upper: Derived, index: number): Derived {
  const sum = combination([-upper.coefficients.get(index)!, lower], [lower.coefficients.get(index)!, upper]);
  return { ...sum, strict: lower.strict || upper.strict, core: lower.core | upper.core };
}

/** Over the integers, `2x > 1` is `x ≥ 1`. */
function tightened(inequality: Derived, integers: ReadonlySet<number>): Derived {
  const terms = [...inequality.coefficients];
  if (terms.length === 0 || !terms.every(([index]) => integers.has(index))) return inequality;
  const divisor = terms.reduce((common, [, own]) => gcd(common, own), 0n);
  const bound = inequality.constant - (inequality.strict ? 1n : 0n);
  return {
    coefficients: new Map(terms.map(([index, own]) => [index, own / divisor])),
    constant: bound / divisor - (bound % divisor < 0n ? 1n : 0n),
    strict: false,
    core: inequality.core,
  };
}

const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b));
