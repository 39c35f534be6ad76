// Whether a query has a model, held against every assignment of a few values to its paths.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Decisions } from "../../src/infer/preconditions/queries/decision.ts";
import { Paths } from "../../src/infer/preconditions/queries/paths.ts";
import { type Atom, merge, NO_QUERY, type Query, within } from "../../src/infer/preconditions/queries/query.ts";
import { Refinement } from "../../src/solve/refinement.ts";

const table = new Paths();
const paths = [0, 1, 2].map((root) => table.of(root));
const named = ["a", "b", "c"];
/** Each path can have a value that no other has, and that no atom names. */
const values = [...named, "x", "y", "z"];
const assignments = values.flatMap((one) => values.flatMap((two) => values.map((three) => [one, two, three])));

const members = fc
  .tuple(fc.constantFrom(...paths), fc.subarray(named, { minLength: 1 }), fc.boolean())
  .map(([path, listed, holds]) => {
    const refinement = Refinement.of({ exceptions: new Set(listed) });
    return within(path, holds ? refinement : refinement.complement());
  });
const equalities = fc
  .tuple(fc.subarray(paths, { minLength: 2, maxLength: 2 }), fc.boolean())
  .map(([[path, other], holds]): Atom => ({ is: "equal", path: path!, other: other!, holds, isAlias: false }));
const clauses = fc.array(fc.oneof(members, members, equalities), { minLength: 1, maxLength: 2 });
const queries = fc.array(clauses, { minLength: 2, maxLength: 8 }).map((all): Query => ({ ...NO_QUERY, clauses: all }));

function modelsOf(query: Query): string[][] {
  const holds = (atom: Atom, given: string[]): boolean =>
    atom.is === "member"
      ? atom.refinement.has(given[atom.path.root])
      : (given[atom.path.root] === given[atom.other.root]) === atom.holds;
  return assignments.filter((given) => query.clauses.every((clause) => clause.some((atom) => holds(atom, given))));
}

test("a query is refuted only if it has no model, and most that have none are", () => {
  const decisions = new Decisions();
  const sample = fc.sample(queries, { seed: 3, numRuns: 300 });
  const refuted = sample.filter((query) => !decisions.hasModel(query));
  const unsatisfiable = sample.filter((query) => modelsOf(query).length === 0);
  expect(refuted.filter((query) => !unsatisfiable.includes(query))).toEqual([]);
  expect(unsatisfiable.length).toBeGreaterThan(30);
  expect(refuted.length).toBeGreaterThan(0.9 * unsatisfiable.length);
});

test("a merge has the models of both queries, and no others if it is said to be exact", () => {
  fc.assert(
    fc.property(queries, queries, (one, other) => {
      const { query, isExact } = merge(one, other);
      const [both, merged] = [new Set([...modelsOf(one), ...modelsOf(other)]), new Set(modelsOf(query))];
      expect([...both].filter((model) => !merged.has(model))).toEqual([]);
      if (isExact) expect(merged.size).toBe(both.size);
    }),
    { seed: 4, numRuns: 300 },
  );
});
