// Set operations, the SAT encoding and enumeration all find the same solutions of a constraint.

import fc from "fast-check";
import { expect, test } from "vitest";
import { all, cell, cellsIn, combine, member, type Box, type Constraint } from "../../src/coverage/logic/constraint.ts";
import { encode } from "../../src/coverage/logic/encoding.ts";
import { narrow } from "../../src/coverage/logic/narrowing.ts";
import { project, search } from "../../src/coverage/logic/search.ts";
import { MAX_LITERALS, solveAll } from "../../src/solve/sat.ts";

const positions = [0, 1, 2, 3];
const points = positions.flatMap((a) => positions.flatMap((b) => positions.map((c) => [a, b, c])));

/** Cell 3 stands for all further ones, which a set has either all or none of. */
const atoms = fc.tuple(fc.nat(2), fc.bigInt(-8n, 7n)).map(([variable, cells]) => member(variable, cells));
const joined = (op: "and" | "or", parts: fc.Arbitrary<Constraint>, maxLength: number): fc.Arbitrary<Constraint> =>
  fc.array(parts, { minLength: 2, maxLength, size: "max" }).map((list) => combine(op, list));
const constraints = joined("and", joined("or", fc.oneof(atoms, joined("and", atoms, 3)), 3), 12);
const samples = fc.sample(constraints, { seed: 1, numRuns: 400 });

function holds(constraint: Constraint, point: readonly number[]): boolean {
  if (typeof constraint === "boolean") return constraint;
  if (constraint.op === "atom") return (constraint.atom.cells & cell(point[constraint.atom.variable]!)) !== 0n;
  const outcomes = constraint.parts.map((part) => holds(part, point));
  return constraint.op === "and" ? !outcomes.includes(false) : outcomes.includes(true);
}

const solutions = (constraint: Constraint): number[][] => points.filter((point) => holds(constraint, point));

function expectSolutions(constraint: Constraint, box: Box | undefined): void {
  const inBox = points.filter(
    (point) => box && point.every((position, variable) => cellsIn(box, variable) & cell(position)),
  );
  expect(inBox.length > 0).toBe(solutions(constraint).length > 0);
  expect(inBox.every((point) => holds(constraint, point))).toBe(true);
}

test("narrowing keeps the solutions", () => {
  for (const constraint of samples) expect(solutions(narrow(constraint))).toEqual(solutions(constraint));
});

test("a search finds a box of solutions just if there is one", () => {
  for (const constraint of samples) expectSolutions(constraint, search(constraint));
});

test("so does the solver, on one batch of satisfiable and unsatisfiable problems", () => {
  const encodings = samples.map(encode);
  const answers = solveAll(encodings);
  expect(answers.filter((answer) => answer === undefined).length).toBeGreaterThan(40);
  for (const [index, answer] of answers.entries()) {
    expectSolutions(samples[index]!, typeof answer === "object" ? encodings[index]!.decode(answer) : undefined);
  }
});

test("a projection has the cells of the solutions", () => {
  for (const constraint of samples) {
    expect(project(constraint, 1, 0b1111n)).toBe(
      solutions(constraint).reduce((sum, point) => sum | cell(point[1]!), 0n),
    );
  }
});

test("five pigeons do not fit into four holes, which takes the solver to see", () => {
  const pigeons = [0, 1, 2, 3, 4];
  const apart = pigeons.flatMap((one) =>
    pigeons
      .slice(0, one)
      .flatMap((other) =>
        positions.map((hole) => combine("or", [member(one, ~cell(hole)), member(other, ~cell(hole))])),
      ),
  );
  expect(search(all([...pigeons.map((pigeon) => member(pigeon, 0b1111n)), ...apart]))).toBeUndefined();
});

test("a problem past the limit is unknown, and its neighbours are still answered", () => {
  const huge = { variables: 1, clauses: Array.from({ length: MAX_LITERALS }, () => [1]) };
  const answers = solveAll([{ variables: 1, clauses: [[-1]] }, huge, { variables: 1, clauses: [[1], [-1]] }]);
  expect(answers).toEqual([[true, false], "unknown", undefined]);
});
