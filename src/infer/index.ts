// Inference: which of the obligations that coverage leaves can be violated by a value that arrives.

import type { Fn, MatchClause, Program } from "../core/program.ts";
import type { Obligation } from "../coverage/index.ts";
import { Flow } from "./flow/index.ts";
import { type Knowledge, knowledgeFrom } from "./preconditions/context.ts";
import { Schemes } from "./schemes/schemes.ts";
import { Builders } from "./verdicts/builders.ts";
import { mayReach } from "./verdicts/inquiry.ts";
import { judge, type Judgement } from "./verdicts/verdicts.ts";

export type { Judgement } from "./verdicts/verdicts.ts";

export interface Inference {
  judge(obligation: Obligation): Judgement;
  /** Whether some value of the program may select the clause. */
  selects(fn: Fn, clause: MatchClause): boolean;
  readonly components: number;
  readonly largestSummary: number;
}

export function infer(program: Program): Inference {
  const schemes = new Schemes(program);
  // With nothing to decide, there is nothing to solve.
  let solved: { readonly knowledge: Knowledge; readonly builders: Builders } | undefined;
  const solve = (): NonNullable<typeof solved> => {
    const flow = solved?.knowledge.flow ?? new Flow(program, schemes);
    return (solved ??= { knowledge: knowledgeFrom(flow), builders: new Builders(flow) });
  };
  return {
    judge: (obligation) => judge(solve().knowledge, solve().builders, obligation),
    selects(fn, { selected }) {
      const { knowledge } = solve();
      const copies = knowledge.flow.copiesOf(fn).filter(({ live }) => live[selected]);
      return mayReach(knowledge, copies, selected) !== undefined;
    },
    components: schemes.components.length,
    get largestSummary() {
      return schemes.largest;
    },
  };
}
