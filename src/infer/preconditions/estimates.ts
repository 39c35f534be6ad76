// What flow knows of an access path in one copy of a function.

import { cached } from "../../core/cached.ts";
import { Refinement } from "../../solve/refinement.ts";
import { type Copy, isCover, type Member, type Values } from "../flow/facts.ts";
import { mayBeIn } from "../flow/filters.ts";
import { type Flow, membersOf } from "../flow/index.ts";
import { BLURRED, COVERS, FUNCTIONS, OUTSIDES } from "../flow/unknowns.ts";
import { computed } from "../schemes/tests.ts";
import {
  CALLEE,
  fieldsOf,
  GLOBALS,
  IDENTITY,
  isAnswer,
  isDeep,
  type Path,
  RESULT_ROOT,
  type Root,
} from "./queries/paths.ts";

export class Estimates {
  /** By copy. */
  private readonly known: (Map<Path, Values | null> | undefined)[] = [];
  private readonly derived = new Map<Values, Map<string, Values>>();
  private readonly answers = new Map<Values, Map<Refinement, Fit>>();
  private readonly globals: Values;

  constructor(private readonly flow: Flow) {
    this.globals = flow.setOf([flow.globals]);
  }

  /** All that the path may ever be; undefined if flow has had no need to know. */
  of(copy: Copy, path: Path): Values | undefined {
    const known = (this.known[copy.id] ??= new Map<Path, Values | null>());
    let values = known.get(path);
    if (values === undefined) {
      const owners = path.owner && this.of(copy, path.owner);
      known.set(
        path,
        (values = (path.owner ? owners && this.step(owners, path.step) : this.ofRoot(copy, path.root)) ?? null),
      );
    }
    return values ?? undefined;
  }

  along(values: Values, steps: readonly string[]): Values {
    return steps.reduce((owners, step) => this.step(owners, step), values);
  }

  step(owners: Values, step: string): Values {
    if (step !== IDENTITY && !isAnswer(step) && !isDeep(step)) return this.flow.read(owners, step);
    return cached(
      cached(this.derived, owners, () => new Map<string, Values>()),
      step,
      () => {
        if (isDeep(step)) return this.below(owners, fieldsOf(step));
        if (isAnswer(step)) return this.flow.setOf([computed.boolean]);
        const ids = owners.members.flatMap(({ closure }) => (closure ? [Refinement.literal(closure.fn)] : []));
        return this.flow.setOf(owners.tokens & (FUNCTIONS.bit | OUTSIDES) ? [Refinement.numbers] : ids);
      },
    );
  }

  /** How many of the values are in the refinement. */
  fit(values: Values | undefined, refinement: Refinement): Fit {
    if (values === undefined) return refinement.empty ? "none" : "some";
    let answers = this.answers.get(values);
    if (answers === undefined) this.answers.set(values, (answers = new Map<Refinement, Fit>()));
    let answer = answers.get(refinement);
    if (answer === undefined) answers.set(refinement, (answer = fitOf(values, refinement)));
    return answer;
  }

  private ofRoot(copy: Copy, root: Root): Values | undefined {
    if (root === GLOBALS) return this.globals;
    if (root === CALLEE) return copy.closures.size > 0 ? this.flow.setOf(copy.closures) : undefined;
    return root === RESULT_ROOT ? copy.result : this.flow.valuesOf(copy, root);
  }

  private below(start: Values, fields: readonly string[]): Values {
    const { flow } = this;
    const [parts, seen] = [[start], new Set<Member>()];
    for (let fresh = membersOf(start); fresh.length > 0;) {
      for (const member of fresh) seen.add(member);
      const owners = flow.setOf(fresh);
      const next = flow.union(fields.map((field) => flow.read(owners, field)));
      parts.push(next);
      fresh = membersOf(next).filter((member) => !seen.has(member));
    }
    return flow.union(parts);
  }
}

export type Fit = "none" | "some" | "all";

function fitOf(values: Values, refinement: Refinement): Fit {
  const { primitives } = values;
  const members = membersOf(values).filter((member) => member !== BLURRED);
  if (!primitives.overlaps(refinement) && !members.some((member) => mayBeIn(member, refinement))) return "none";
  const isInside = (member: Member): boolean =>
    (member.kind === "object" || isCover(member)) && refinement.admits(member.sort) === true;
  return members.every(isInside) && refinement.includes(primitives) ? "all" : "some";
}

/** Whether the set stands for values that flow has not kept apart. */
export const isWidened = (values: Values | undefined): boolean =>
  values !== undefined && (values.tokens & (COVERS | BLURRED.bit)) !== 0;
