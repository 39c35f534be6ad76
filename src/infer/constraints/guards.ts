// The guard of each block: a set variable that is empty unless the block can run.

import type { BlockId, Branch, Fn } from "../../core/program.ts";
import type { Var } from "../../solve/constraints.ts";
import type { Knowledge } from "./knowledge.ts";

/** A condition on the way to a block. One side of a branch implies its parent. The entry has none. */
interface Condition {
  readonly parent: Condition | undefined;
  /** One side of a branch, or any of several conditions. */
  readonly holds: { readonly branch: Branch; readonly block: BlockId } | { readonly anyOf: readonly Condition[] };
  variable: Var | undefined;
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
  private readonly premises: (Branch | undefined)[] = [];

  constructor(
    private readonly fn: Fn,
    knowledge: Knowledge,
    private readonly writer: GuardWriter,
  ) {
    fn.blocks.forEach(({ predecessors, instructions, exit: own }, block) => {
      const isLive = (from: BlockId): boolean => knowledge.at(from) !== undefined;
      const live = predecessors.every(isLive) ? predecessors : predecessors.filter(isLive);
      if (live.length !== 1) {
        const conditions = live.map((from) => this.conditions[from]);
        const isPassage = instructions.length === 0 && own.to === "jump";
        this.conditions[block] = (isPassage && longer(conditions)) || merge(conditions);
        return;
      }
      const from = live[0]!;
      const { exit } = fn.blocks[from]!;
      const parent = this.conditions[from];
      const isTracked = exit.to === "branch" && writer.isWorthwhile(exit);
      this.conditions[block] = isTracked ? { parent, holds: { branch: exit, block }, variable: undefined } : parent;
      this.premises[block] =
        isTracked && exit.yes === block && this.tagOf(exit) !== undefined ? exit : this.premises[from];
    });
  }

  /** Its constraints are written on first use, so a block that does nothing of interest costs nothing. */
  of(block: BlockId): Var | undefined {
    return this.variable(this.conditions[block]);
  }

  /** What it takes of the function's arguments for the block to run, in words. */
  when(block: BlockId): string | undefined {
    const premise = this.premises[block];
    return premise && this.fn.named ? `when ${this.fn.name} is given ${this.tagOf(premise)}` : undefined;
  }

  /** The tag of an argument that the branch tests for. */
  private tagOf({ subject, test }: Branch): string | undefined {
    const read = this.fn.values[subject]!;
    const root = read.op === "load" ? this.fn.values[read.object]! : read;
    return test.is === "literal" && typeof test.value === "string" && root.op === "parameter" ? test.value : undefined;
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

/** One more label in a run of them is only added, since to merge the whole run at each would be quadratic. */
function longer(conditions: readonly (Condition | undefined)[]): Condition | undefined {
  const isRun = conditions.every((each) => each !== undefined) && conditions.some(({ holds }) => "anyOf" in holds);
  return isRun ? { parent: undefined, holds: { anyOf: conditions }, variable: undefined } : undefined;
}

/** A condition that holds if any of these does. Both sides of a branch together are the condition before it. */
function merge(conditions: readonly (Condition | undefined)[]): Condition | undefined {
  if (conditions.includes(undefined)) return undefined;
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
  return anyOf.length <= 1 ? anyOf[0] : { parent: undefined, holds: { anyOf }, variable: undefined };
}
