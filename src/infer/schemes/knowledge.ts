// What the tests on the way to each block say of each value. The compiler's own narrowing is not trusted.

import type { BlockId, Fn, Value } from "../../core/program.ts";
import { Refinement } from "../../solve/refinement.ts";
import { canonical, refinementOf } from "./tests.ts";

/** The most values of which anything is remembered at one point. The oldest is forgotten first. */
const MAX_KNOWN = 48;

/** A refinement for each of a few canonical values, the oldest first. It is copied at every branch, so it is a list. */
export type Known = readonly { readonly value: Value; readonly refinement: Refinement }[];

export function lookUp(known: Known, value: Value): Refinement {
  for (const entry of known) if (entry.value === value) return entry.refinement;
  return Refinement.top;
}

/** What is known in each block; undefined for one that no value reaches. */
export function knowledgeOf(fn: Fn): readonly (Known | undefined)[] {
  const knowledge: (Known | undefined)[] = [[]];

  function along(from: BlockId, to: BlockId): Known | undefined {
    const [known, { exit }] = [knowledge[from], fn.blocks[from]!];
    if (known === undefined || exit.to !== "branch") return known;
    const subject = canonical(fn, exit.subject);
    return fn.values[subject]!.op === "compute"
      ? known
      : assume(known, subject, refinementOf(exit.test, exit.yes === to));
  }

  for (let block = 1; block < fn.blocks.length; block++) {
    let known: Known | undefined;
    for (const from of fn.blocks[block]!.predecessors) known = common(known, along(from, block));
    knowledge.push(known);
  }
  return knowledge;
}

function assume(known: Known, value: Value, by: Refinement): Known | undefined {
  const before = lookUp(known, value);
  const refinement = before.meet(by);
  if (refinement === before) return known;
  if (refinement.empty) return undefined;
  return [...known.filter((entry) => entry.value !== value), { value, refinement }].slice(-MAX_KNOWN);
}

/** What holds on both of two paths. */
function common(one: Known | undefined, other: Known | undefined): Known | undefined {
  if (one === undefined || other === undefined || one === other) return one ?? other;
  return one.flatMap(({ value, refinement: own }) => {
    const refinement = own.join(lookUp(other, value));
    return refinement === Refinement.top ? [] : [{ value, refinement }];
  });
}
