// How far a chain has come. The library runs a handler inside its `.with`, and then carries the result along.
//
// As a rule no code runs between one clause and the next, so a handler can jump to the end of the chain like a `case`.
// Where some does, all paths meet before it, and part again by whether a clause has matched.

import { Label, type Variable } from "../../core/builder.ts";
import { cached } from "../../core/cached.ts";
import type { BlockId, Value } from "../../core/program.ts";
import type { Span } from "../../core/source.ts";
import { require, TRUTHY } from "../emit/branches.ts";
import type { Context } from "../emit/context.ts";

/** The most blocks that are branched through again, to know what the clauses before a pause have ruled out. */
const MAX_RETRACED_BLOCKS = 400;

/** The state of a chain while other code runs. */
export interface Pause {
  readonly matched: Value;
  /** It has no value unless a clause has matched. */
  readonly result: Value;
}

/** The way to a pause on which no clause has matched. */
interface Trail {
  readonly first: BlockId;
  readonly last: BlockId;
  /** The epoch at its end, and the one that begins where it meets the handlers' paths. */
  readonly epochs: readonly [own: number, joint: number];
}

/** By the `matched` of each pause. */
const trails = new WeakMap<Context, Map<Value, Trail>>();

/** The current block is where no clause has matched so far. */
export class Progress {
  /** Where a handler's result goes. */
  done: Label = new Label();
  private start: BlockId;

  constructor(
    private readonly cx: Context,
    private readonly span: Span,
  ) {
    this.start = cx.b.fresh();
  }

  /** Goes on with all paths, matched or not. */
  pause(): Pause {
    const { cx, span } = this;
    const { b } = cx;
    const [matched, result]: [Variable, Variable] = [temporary(), temporary()];
    const [last, epoch, join] = [b.block, b.epoch, new Label()];
    const leave = (hasMatched: boolean, value: Value): void => {
      b.assign(matched, b.literal(hasMatched, span));
      b.assign(result, value);
      b.jump(join);
    };
    leave(false, b.anyOf([], span));
    leave(true, b.placeValue(this.done, span));
    b.place(join);
    const nothing = (): Value => b.anyOf([], span);
    const pause = { matched: b.read(matched) ?? nothing(), result: b.read(result) ?? nothing() };
    if (last !== undefined && join.edges.length > 1)
      cached(trails, cx, () => new Map()).set(pause.matched, { first: this.start, last, epochs: [epoch, b.epoch] });
    return pause;
  }

  resume({ matched, result }: Pause): void {
    const { cx } = this;
    const { b } = cx;
    const [yes, no] = [new Label(), new Label()];
    this.done = new Label();
    cx.within(() => {
      require(cx, matched, TRUTHY, false, yes);
      b.jump(no);
      b.place(yes);
      b.jump(this.done, result);
      b.place(no);
      this.start = b.fresh();
      const trail = trails.get(cx)?.get(matched);
      if (trail === undefined) return;
      const [own, joint] = trail.epochs;
      if (b.epoch === joint) b.rewind(own);
      retrace(cx, trail);
    });
  }
}

const temporary = (): Variable => ({ assignments: [], type: undefined });

/** Makes the tests of a trail again, on the same values. A run that has taken it cannot leave it now. */
function retrace(cx: Context, { first, last }: Trail): void {
  const { b } = cx;
  const labels = new Map([[last, new Label()]]);
  for (const block of labels.keys()) {
    if (block !== first) for (const above of b.blocks[block]!.predecessors) cached(labels, above, () => new Label());
  }
  if (labels.size > MAX_RETRACED_BLOCKS || !labels.has(first)) return;
  const to = (block: BlockId): Label => labels.get(block) ?? new Label();
  b.jump(to(first));
  for (const block of [...labels.keys()].sort((one, other) => one - other)) {
    const { exit } = b.blocks[block]!;
    b.place(to(block));
    if (block === last) return;
    if (exit.to === "jump") b.jump(to(exit.target));
    if (exit.to === "either") b.either(to(exit.yes), to(exit.no));
    if (exit.to === "branch") b.branch(exit.subject, exit.test, cx.conditionId, to(exit.yes), to(exit.no));
  }
}
