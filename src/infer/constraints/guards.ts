// The guard of each block: a set variable that is empty unless the block can run.

import type { BlockId, Branch, Fn } from "../../core/program.ts";
import type { Var } from "../../solve/constraints.ts";
import type { Knowledge } from "./knowledge.ts";

/** A condition on the way to a block. One side of a branch implies its parent. The entry has none. */
interface Condition {
  readonly parent: Condition | undefined;
  /** One side of a branch, or any of several conditions. */
  readonly holds: { readonly branch: Branch; readonly block: BlockId } | { readonly anyOf: readonly Condition[] };
  variable?: Var;
}

export interface GuardWriter {
  /** Other branches may go either way. */
  isWorthwhile(branch: Branch): boolean;
  /** A new guard that holds if `parent` does, and the branch's subject has a value that leads to `block`. */
  side(branch: Branch, block: BlockId, parent: Var | undefined): Var;
  anyOf(guards: readonly Var[]): Var;
}

export class BlockGuards {
  private readonly conditions: (Condition | undefined)[] = [];
  private readonly premises: (string | undefined)[] = [];

  constructor(
    private readonly fn: Fn,
    knowledge: Knowledge,
    private readonly writer: GuardWriter,
  ) {
    fn.blocks.forEach(({ predecessors }, block) => {
      const live = predecessors.filter((from) => knowledge.at(from));
      const exit = live.length === 1 ? fn.blocks[live[0]!]!.exit : undefined;
      const parent = merge(live.map((from) => this.conditions[from]));
      const isTracked = exit?.to === "branch" && writer.isWorthwhile(exit);
      this.conditions[block] = isTracked ? { parent, holds: { branch: exit, block } } : parent;
      const own = isTracked && exit.yes === block ? this.premise(exit) : undefined;
      this.premises[block] = own ?? (live.length === 1 ? this.premises[live[0]!] : undefined);
    });
  }

  /** Its constraints are written on first use, so a block that does nothing of interest costs nothing. */
  of(block: BlockId): Var | undefined {
    return this.variable(this.conditions[block]);
  }

  /** What it takes of the function's arguments for the block to run, in words. */
  when(block: BlockId): string | undefined {
    return this.premises[block];
  }

  private premise({ subject, test }: Branch): string | undefined {
    const read = this.fn.values[subject]!;
    const root = read.op === "load" ? this.fn.values[read.object]! : read;
    const isTag = test.is === "literal" && typeof test.value === "string" && root.op === "parameter";
    return isTag && this.fn.named ? `when ${this.fn.name} is given ${String(test.value)}` : undefined;
  }

  private variable(condition: Condition | undefined): Var | undefined {
    if (condition === undefined) return undefined;
    const { holds, parent } = condition;
    return (condition.variable ??=
      "anyOf" in holds
        ? this.writer.anyOf(holds.anyOf.map((each) => this.variable(each)!))
        : this.writer.side(holds.branch, holds.block, this.variable(parent)));
  }
}

/** A condition that holds if any of these does. Both sides of a branch together are the condition before it. */
function merge(conditions: readonly (Condition | undefined)[]): Condition | undefined {
  if (conditions.length === 1) return conditions[0];
  const open = new Set<Condition>();
  const sides = new Map<Branch, Condition>();
  const pending = [...conditions];
  while (pending.length > 0) {
    const condition = pending.pop();
    if (condition === undefined) return undefined;
    if (open.has(condition)) continue;
    const { holds } = condition;
    const other = "branch" in holds ? sides.get(holds.branch) : undefined;
    if ("anyOf" in holds) pending.push(...holds.anyOf);
    else if (other && other !== condition && open.delete(other)) pending.push(condition.parent);
    else {
      open.add(condition);
      sides.set(holds.branch, condition);
    }
  }
  const anyOf = [...open];
  return anyOf.length <= 1 ? anyOf[0] : { parent: undefined, holds: { anyOf } };
}
