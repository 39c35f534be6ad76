// Says in words what a function does at one leaf of its decision tree.

import { literalKey } from "../../core/constructors.ts";
import { isHidden, isIndex } from "../../core/fields.ts";
import { textOf } from "../../core/source.ts";
import type { Cell } from "../cells/partition.ts";
import type { DecisionTree, Leaf } from "./execution.ts";
import { NO_EFFECTS, operandsOf, type Term, type Terms } from "./terms.ts";

/** A longer piece of source is cut short. */
const MAX_QUOTED = 60;

export class Narrator {
  /** `cellOf` gives what a term is taken to be, where the difference rests on that. */
  constructor(
    private readonly terms: Terms,
    private readonly tree: DecisionTree,
    private readonly cellOf: (term: Term) => Cell | undefined,
  ) {}

  /** With `explicit`, an expression is followed by the access paths that its names stand for. */
  tell({ trace, result }: Leaf, explicit: boolean): string {
    const steps = [result === undefined ? "fails" : `returns ${this.quote(result, explicit)}`];
    for (let effect = trace; effect !== NO_EFFECTS; effect = this.terms.traces.get(effect)!) {
      if (effect === result) continue;
      const cell = this.cellOf(effect);
      const giving =
        cell?.constructor.sort === "literal" || cell?.sample !== undefined
          ? ` (giving ${literalKey(cell.sample)})`
          : "";
      steps.unshift(`runs ${this.quote(effect, explicit)}${giving}`);
    }
    return steps.join(", then ");
  }

  private quote(term: Term, explicit: boolean): string {
    const path = this.pathOf(term);
    if (path !== undefined) return path;
    const text = textOf(this.tree.spans.get(term) ?? this.terms.at(term).span).replaceAll(/\s+/g, " ");
    const quoted = text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}...` : text;
    const inputs = explicit ? this.inputsOf(term) : [];
    return inputs.length > 0 ? `${quoted} (on ${inputs.join(", ")})` : quoted;
  }

  private inputsOf(term: Term): string[] {
    const inputs = new Set<string>();
    const seen = new Set(operandsOf(this.terms.at(term)));
    for (const operand of seen) {
      const path = this.pathOf(operand);
      if (path !== undefined) inputs.add(path);
      else for (const inner of operandsOf(this.terms.at(operand))) seen.add(inner);
    }
    return [...inputs];
  }

  private pathOf(term: Term): string | undefined {
    const instruction = this.terms.at(term);
    if (instruction.op === "literal") return literalKey(instruction.value);
    if (instruction.op === "this") return "this";
    if (instruction.op !== "load") return this.tree.fn.parameters[this.terms.parameters.indexOf(term)]?.name;
    const object = isHidden(instruction.field) ? undefined : this.pathOf(instruction.object);
    return (
      object && (isIndex(instruction.field) ? `${object}[${instruction.field}]` : `${object}.${instruction.field}`)
    );
  }
}
