// Opaque tests at a site: those that are not about constructors, such as a bit mask, a plain string or an unread call.

import { cached } from "../../core/cached.ts";
import type { Block, BlockId, Branch, Fn, Test, Value } from "../../core/program.ts";
import type { Obligation } from "../../coverage/index.ts";
import type { Refinement } from "../../solve/refinement.ts";
import { canonical, refinementOf } from "../schemes/tests.ts";

/** Whether the constructor is to blame for a failure. At an assertion or a guard it must fail however the opaque tests go. */
export function isToBlame({ fn, failure, rule, subjects }: Obligation, subject: Value, values: Refinement): boolean {
  if (rule !== "assert" && rule !== "guard") return true;
  const isOwn = ({ exit }: Block): boolean => exit.to === "branch" && failure.selectors.includes(exit.condition);
  const isOpaque = ({ subject: tested, test }: Branch): boolean => {
    const isComputed = ({ other }: Test & { is: "compared" }): boolean =>
      [tested, other].some((value) => fn.values[canonical(fn, value)]!.op === "compute");
    const known = subjects.find(({ value }) => value === tested || (test.is === "compared" && value === test.other));
    const instruction = fn.values[canonical(fn, tested)]!;
    const { op } = instruction;
    if (op === "compute" && instruction.operator === "instanceof") return false;
    if (test.is === "compared" && test.operator === "===" && isComputed(test)) return true;
    if (known) return !known.blamed && (op === "call" || op === "compute");
    // Whether a value is there, or what sort it is, is a matter of constructors whatever its type.
    return (
      test.is === "compared" ||
      (test.is === "literal" && test.value != null) ||
      (test.is === "truthy" && (op === "call" || op === "compute"))
    );
  };
  const answers = new Map<BlockId, boolean>();
  const fails = (block: BlockId): boolean =>
    cached(answers, block, () => {
      if (block >= failure.block) return block === failure.block;
      const { exit } = fn.blocks[block]!;
      if (exit.to === "jump") return fails(exit.target);
      if (exit.to !== "branch" && exit.to !== "either") return false;
      if (exit.to === "either" || !isOwn(fn.blocks[block]!)) return fails(exit.yes) || fails(exit.no);
      if (exit.subject !== subject || exit.test.is === "compared")
        return isOpaque(exit) ? fails(exit.yes) && fails(exit.no) : fails(exit.yes) || fails(exit.no);
      return [exit.yes, exit.no].some(
        (side) => values.overlaps(refinementOf(exit.test, side === exit.yes)) && fails(side),
      );
    });
  const first = fn.blocks.findIndex(isOwn);
  // The tests of several conditions need not follow each other.
  return (
    first < 0 ||
    fn.blocks.some(
      (block, index) => isOwn(block) && index < failure.block && startsCondition(fn, index, isOwn) && fails(index),
    )
  );
}

/** Whether no test of the site lies on a way to this block. */
function startsCondition({ blocks }: Fn, block: BlockId, isOwn: (block: Block) => boolean): boolean {
  const seen = new Set(blocks[block]!.predecessors);
  for (const each of seen) {
    if (isOwn(blocks[each]!)) return false;
    for (const from of blocks[each]!.predecessors) seen.add(from);
  }
  return true;
}
