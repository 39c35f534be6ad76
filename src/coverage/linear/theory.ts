// Linear guards, after Dotta, Suter and Kuncak, as a theory behind the search for solutions.
//
// The search knows each comparison by itself. The theory looks at a solution as a whole, and if no values can be so
// ordered it gives a lemma that rules the reason out. Every lemma is true of JavaScript, NaN and rounding included.

import { cached } from "../../core/cached.ts";
import { EQUAL, GREATER, LESS, UNORDERED } from "../cells/comparisons.ts";
import { type Cell, isPoint, typeName } from "../cells/partition.ts";
import type { Pair, Space } from "../cells/space.ts";
import type { Guard } from "../guards.ts";
import { all, BOTTOM, cell, cellsIn, lowest, member, some } from "../logic/constraint.ts";
import type { Box, Cells, Constraint, Membership } from "../logic/constraint.ts";
import { atom } from "../logic/formula.ts";
import type { Sum } from "../trees/access-paths.ts";
import type { Slot } from "../trees/slice.ts";
import { atMost, below, type Disjunction, refute, variable } from "./inequalities.ts";
import { alike, isOrdered, isWithin, onRay, type Ordered, type Ray, raysOf } from "./intervals.ts";
import { constantIn, lawsOf, magnitudes, sortOf } from "./sums.ts";

/** How many lemmas one problem may learn. After that, its comparisons are each taken by itself. */
const MAX_LEMMAS = 200;

/** A value that is tested for more literals than this is not known to differ from them. */
const MAX_EXCLUDED = 8;

/** Wherever all the premises hold, so does one of the conclusions. */
interface Fact {
  readonly premises: readonly Membership[];
  readonly conclusions: Disjunction;
}

/** The cell that a solution gives a slot, where its values are ordered. */
type Chosen = Cell & { readonly sample: Ordered };

/** Tests that make NaN a cell of its own, in a sum and in its operands. */
export function testsForNaN({ sum }: Slot, slot: number): Guard[] {
  const subjects = sum ? [slot, ...sum.operands] : [];
  return subjects.map((subject) => atom({ subject, test: { is: "literal", value: NaN }, expect: true }));
}

export class LinearTheory {
  /** What sums say of cells alone. */
  readonly axioms: Constraint;
  /** Comparisons of two finite unions are left out, since their cells say all. */
  private readonly pairs: readonly Pair[];
  private readonly sums: readonly (readonly [result: number, Sum])[];
  private readonly engaged: readonly number[];
  private readonly magnitudes: readonly (number | undefined)[];
  private readonly words: readonly string[];
  private readonly bounds = new Map<Cell, readonly Fact[]>();
  private lemmas = 0;

  constructor(
    private readonly slots: readonly Slot[],
    private readonly space: Space,
  ) {
    const { partitions, pairs } = space;
    const hasRange = (slot: number): boolean =>
      partitions[slot]!.cells.some(({ constructor, sample }) => !isPoint(constructor) && isOrdered(sample));
    this.pairs = pairs.filter(({ left, right }) => hasRange(left) || hasRange(right));
    this.sums = slots.flatMap(({ sum }, slot) => (sum ? [[slot, sum] as const] : []));
    const compared = this.pairs.flatMap(({ left, right }) => [left, right]);
    this.engaged = [...new Set([...compared, ...this.sums.flatMap(([result, { operands }]) => [result, ...operands])])];
    this.magnitudes = this.engaged.length > 0 ? magnitudes(slots) : [];
    const named = this.engaged.flatMap((slot) => [
      ...partitions[slot]!.points,
      ...partitions[slot]!.cells.map(({ sample }) => sample),
    ]);
    this.words = [...new Set(named.filter((value) => typeof value === "string"))].sort((a, b) => (a < b ? -1 : 1));
    this.axioms = all(this.sums.map(([result, sum]) => this.evaluation(result, sum)));
  }

  /** A constraint that every run satisfies, and the lowest point of the box does not; undefined if none is found. */
  lemmaAgainst(box: Box): Constraint | undefined {
    if (this.engaged.length === 0 || this.lemmas === MAX_LEMMAS) return undefined;
    const chosen = new Map<number, Chosen>();
    for (const slot of this.engaged) {
      const own = this.space.partitions[slot]!.cells[lowest(cellsIn(box, slot)) - 1];
      if (isOrdered(own?.sample)) chosen.set(slot, own as Chosen);
    }
    const facts = [
      ...[...chosen].flatMap(([slot, own]) => cached(this.bounds, own, () => this.boundsOf(slot, own))),
      ...this.pairs.flatMap((pair) => this.relationOf(pair, cell(lowest(cellsIn(box, pair.relation))), chosen)),
      ...this.sums.flatMap(([result, sum]) => this.lawsOf(result, sum, chosen)),
    ];
    const isWhole = (slot: number): boolean =>
      typeof chosen.get(slot)!.sample === "bigint" || this.magnitudes[slot] !== undefined;
    const core = refute(
      facts.map(({ conclusions }) => conclusions),
      new Set([...chosen.keys()].filter(isWhole)),
    );
    if (core === undefined) return undefined;
    this.lemmas++;
    const premises = facts.filter((_, index) => core & cell(index)).flatMap((fact) => fact.premises);
    return some(premises.map((premise) => member(premise.variable, ~premise.cells)));
  }

  /** A sum is evaluated after its operands. It is NaN if one of them is, and else only by way of an infinity. */
  private evaluation(result: number, sum: Sum): Constraint {
    const { slots, space } = this;
    const [sort, { operator, operands }] = [sortOf(sum, slots), sum];
    const nan = (slot: number): Cells => space.partitions[slot]!.equalTo(NaN);
    const isFinite = (slot: number): boolean =>
      this.magnitudes[slot] !== undefined || Number.isFinite(constantIn(slots[slot]!));
    const mayArise = operands.filter((operand) => !isFinite(operand)).length > (operator === "*" ? 0 : 1);
    const ofSort = space.partitions[result]!.where(({ constructor }) => typeName(constructor) === sort);
    const anyNaN = some(operands.map((operand) => member(operand, nan(operand))));
    const outcomes = [
      all([member(result, ofSort & ~nan(result)), ...operands.map((operand) => member(operand, ~nan(operand)))]),
      all([member(result, ofSort & nan(result)), mayArise || anyNaN]),
    ];
    const evaluated = operands.map((operand) => member(operand, space.partitions[operand]!.evaluated));
    return some([member(result, BOTTOM), all([...evaluated, some(outcomes)])]);
  }

  /** Each premise takes in all cells that the conclusion holds of, so that a lemma rules out as much as it can. */
  private boundsOf(slot: number, own: Chosen): Fact[] {
    const partition = this.space.partitions[slot]!;
    const rays = (of: Cell): Ray[] => raysOf(partition, of, this.slots[slot]!.domain.natural);
    const fact = (cells: Cells, ...either: Ray[]): Fact => ({
      premises: [{ variable: slot, cells }],
      conclusions: either.map((ray) => onRay(slot, ray, this.words)),
    });
    const isKnown = isPoint(own.constructor) || partition.hasIntervals || partition.points.size > MAX_EXCLUDED;
    const excluded = [...(isKnown ? [] : partition.points)].filter(
      (point): point is Ordered => isOrdered(point) && typeof point === typeof own.sample,
    );
    return [
      ...rays(own).map((ray) =>
        fact(
          partition.where((other) => rays(other).some((inner) => isWithin(inner, ray))),
          ray,
        ),
      ),
      ...excluded.map((end) =>
        fact(
          alike(partition, end) & ~partition.equalTo(end),
          ...[true, false].map((rises) => ({ end, rises, isOpen: true })),
        ),
      ),
    ];
  }

  private relationOf(pair: Pair, relation: Cells, chosen: ReadonlyMap<number, Chosen>): Fact[] {
    const [one, other] = [chosen.get(pair.left), chosen.get(pair.right)];
    if (one === undefined || other === undefined || typeof one.sample !== typeof other.sample) return [];
    const sorts = [pair.left, pair.right].map((slot) => this.beingLike(slot, one.sample));
    const [left, right] = [variable(pair.left), variable(pair.right)];
    const laws: [Cells, Disjunction][] = [
      [LESS, [below(left, right)]],
      [GREATER, [below(right, left)]],
      [LESS | EQUAL, [atMost(left, right)]],
      [GREATER | EQUAL, [atMost(right, left)]],
      // Where only `===` is asked, this is the cell for all that differ.
      [UNORDERED, [below(left, right), below(right, left)]],
    ];
    return laws
      .filter(([cells]) => cells & relation)
      .map(([cells, conclusions]) => ({ premises: [{ variable: pair.relation, cells }, ...sorts], conclusions }));
  }

  private lawsOf(result: number, sum: Sum, chosen: ReadonlyMap<number, Chosen>): Fact[] {
    const sample = chosen.get(result)?.sample;
    if (sample === undefined || !sum.operands.every((operand) => chosen.has(operand))) return [];
    const isExact = typeof sample === "bigint" || this.magnitudes[result] !== undefined;
    const premises = [this.beingLike(result, sample)];
    return lawsOf(result, sum, this.slots, isExact).map((conclusions) => ({ premises, conclusions }));
  }

  private beingLike(slot: number, value: Ordered): Membership {
    return { variable: slot, cells: alike(this.space.partitions[slot]!, value) };
  }
}
