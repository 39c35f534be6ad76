// Gives guards their meaning as constraints, once it is known which constructors their subjects may have.

import { cached } from "../../core/cached.ts";
import { mirror, testKey, type Compared, type Guard, type Outcome, type Probe } from "../guards.ts";
import { all, cell, combine, member, some, type Constraint } from "../logic/constraint.ts";
import { atomsOf, substitution } from "../logic/formula.ts";
import { relate, RELATED, satisfying } from "./comparisons.ts";
import { isReference, Partition, type Scrutinee } from "./partition.ts";

/** Two subjects that are compared, the lower first. */
export interface Pair {
  readonly left: number;
  readonly right: number;
  /** The variable for their relation. */
  readonly relation: number;
  isOrdered: boolean;
}

/** Subject n is variable n. Later variables stand for relations, and for the outcomes that no cell decides. */
export class Space {
  readonly partitions: readonly Partition[];
  readonly pairs: readonly Pair[];
  /** The constraint that holds just where a guard does, given `axioms`. */
  readonly interpret: (guard: Guard) => Constraint = substitution((outcome: Outcome) => this.meaning(outcome), combine);
  /** What is true of comparisons. */
  readonly axioms: Constraint;
  private readonly pairsByKey = new Map<string, Pair>();
  private readonly oracles = new Map<string, number>();
  private variables: number;

  /** `guards` must have every test that is to be interpreted. */
  constructor(scrutinees: readonly Scrutinee[], guards: readonly Guard[]) {
    this.variables = scrutinees.length;
    const probes = scrutinees.map((): Probe[] => []);
    for (const { subject, test } of atomsOf(guards)) {
      if (test.is !== "compared") probes[subject]!.push(test);
      else this.pair(subject, test.other).isOrdered ||= test.operator !== "===";
    }
    this.pairs = [...this.pairsByKey.values()];
    const compared = new Set(this.pairs.flatMap(({ left, right }) => [left, right]));
    this.partitions = scrutinees.map((one, subject) => new Partition(one, probes[subject]!, compared.has(subject)));
    const operand = (variable: number) => ({ variable, partition: this.partitions[variable]! });
    this.axioms = all(
      this.pairs.map((pair) => relate(pair.relation, operand(pair.left), operand(pair.right), pair.isOrdered)),
    );
  }

  private pair(one: number, other: number): Pair {
    const [left, right] = [Math.min(one, other), Math.max(one, other)];
    return cached(this.pairsByKey, `${left} ${right}`, () => ({
      left,
      right,
      relation: this.variables++,
      isOrdered: false,
    }));
  }

  private meaning(outcome: Outcome): Constraint {
    const { subject, test, expect } = outcome;
    if (test.is === "compared") return this.comparison(outcome, test);
    const partition = this.partitions[subject]!;
    const { passing, undecided } = partition.sift(test);
    const decided = member(subject, expect ? passing : partition.evaluated & ~passing & ~undecided);
    return undecided === 0n ? decided : some([decided, all([member(subject, undecided), this.oracle(outcome)])]);
  }

  private comparison(outcome: Outcome, { operator, other }: Compared): Constraint {
    const { subject, expect } = outcome;
    const { left, relation } = this.pair(subject, other);
    const relations = satisfying[subject === left ? operator : mirror(operator)];
    const operands = [subject, other].map((variable) => ({ variable, partition: this.partitions[variable]! }));
    const related = member(relation, expect ? relations : RELATED & ~relations);
    const objects = operands.map(({ partition }) =>
      operator === "===" ? 0n : partition.where(({ constructor }) => isReference(constructor)),
    );
    const primitives = operands.map(({ variable, partition }, side) =>
      member(variable, partition.evaluated & ~objects[side]!),
    );
    const byContents = some(operands.map(({ variable }, side) => member(variable, objects[side]!)));
    const evaluated = operands.map(({ variable, partition }) => member(variable, partition.evaluated));
    return some([all([related, ...primitives]), byContents && all([byContents, ...evaluated, this.oracle(outcome)])]);
  }

  /** A free boolean, which is the same wherever the same test is made. */
  private oracle({ subject, test, expect }: Outcome): Constraint {
    const variable = cached(this.oracles, `${subject} ${testKey(test)}`, () => this.variables++);
    return member(variable, cell(expect ? 1 : 2));
  }
}
