// Goes back over the instruction that defines a value of the query, calls aside.

import type { Literal } from "../../../core/constructors.ts";
import { ANY_FIELD, AWAITED, EACH_FIELD, isHidden, isIndex, LENGTH } from "../../../core/fields.ts";
import type { Instruction, Load, Phi, Value } from "../../../core/program.ts";
import { Refinement } from "../../../solve/refinement.ts";
import { keyedFields, namesOf } from "../../flow/calls/accesses.ts";
import { type Copy, globalField, type Write } from "../../flow/facts.ts";
import { touches } from "../../flow/heap/slots.ts";
import { canonical, computed, tooShortFor } from "../../schemes/tests.ts";
import type { Knowledge, Pursuit } from "../context.ts";
import { doubting, type Goal, passing } from "../goals.ts";
import { wellTyped } from "../narrowing.ts";
import { answerStep, GLOBALS, IDENTITY, isExistential, Path } from "../queries/paths.ts";
import { alike, assuming, type Atom, membership, pathsIn } from "../queries/query.ts";
import { built } from "./allocations.ts";
import { toWrites } from "./hops.ts";
import { entering, excerptOf } from "./outside.ts";
import { elsewhere } from "./stretches.ts";
import { along, forgetting, replacing, substituted, supplyOf, termOf } from "./terms.ts";

/** The most keys of a computed read that are each tried for what is not the focus. */
const MAX_TRIED_KEYS = 8;

/** Pursues the goals in which the value is replaced by what it is made of. */
export function undefine(pursuit: Pursuit, goal: Goal, value: Value): void {
  const { paths } = pursuit;
  const { fn } = goal.copy;
  const instruction = fn.values[value]!;
  const { span } = instruction;
  const root = paths.of(value);
  const replace = (term: Path | Refinement): void =>
    pursuit.pursue(substituted(pursuit, goal, replacing(root, { term, span })));
  switch (instruction.op) {
    case "load":
      return unload(pursuit, goal, root, instruction);
    case "global":
      return replace(paths.of(GLOBALS).to(globalField(instruction.global)));
    case "compute": {
      const operand = instruction.predicate === undefined ? undefined : termOf(pursuit, fn, instruction.operands[0]!);
      return replace(
        operand instanceof Path ? operand.to(answerStep(instruction.predicate!)) : computed[instruction.result],
      );
    }
    case "outside":
      return pursuit.pursue(
        entering(pursuit, goal, { prefix: root, type: instruction.type, span, note: `read from ${excerptOf(span)}` }),
      );
    case "phi":
      return choose(pursuit, goal, root, instruction);
    default: {
      const object = goal.copy.objects.get(value);
      if (object) built(pursuit, goal, root, object);
      else
        pursuit.pursue(
          substituted(
            pursuit,
            goal,
            forgetting((path) => path.root === value),
          ),
        );
    }
  }
}

/** A phi that no edge decides may be any of its inputs, which need not lie on the way back from it. */
function choose(pursuit: Pursuit, goal: Goal, root: Path, { inputs, block }: Phi & Instruction): void {
  const { copy } = goal;
  const { fn } = copy;
  const isOwn = (path: Path): boolean => path.root === root.root;
  const isNear = ({ from, value }: Phi["inputs"][number]): boolean => from === block && value < root.root;
  if (goal.query.focus?.root !== root.root && !inputs.every(isNear))
    return pursuit.pursue(substituted(pursuit, goal, forgetting(isOwn)));
  for (const input of inputs) {
    if (!copy.live[input.from]) continue;
    const index = fn.blocks[input.from]!.instructions.indexOf(canonical(fn, input.value)) + 1;
    const moved = isNear(input) ? goal : elsewhere(pursuit, goal, isOwn);
    const position = isNear(input) ? goal : { copy, block: input.from, index };
    const next = moved && { ...moved, block: position.block, index: position.index };
    pursuit.pursue(next && substituted(pursuit, next, replacing(root, supplyOf(pursuit, fn, input.value))));
  }
}

/** The part of a read that finds its value in the object. What a getter or an iterator gives is the result of a call. */
export function unload(pursuit: Pursuit, given: Goal, root: Path, load: Load): void {
  // What is asked of some element that is not the focus is not followed, so its type has its say here.
  const goal =
    isExistential(load.field) && given.query.focus?.root !== root.root ? wellTyped(pursuit, given, root) : given;
  if (goal === undefined) return;
  const { copy, query } = goal;
  const isSought = query.focus?.root === root.root;
  const object = termOf(pursuit, copy.fn, load.object);
  const read = (field: string, ...conditions: (Atom | boolean)[]): void => {
    const term = field === AWAITED && !mayBePromise(pursuit, copy, object) ? object : along(object, [field]);
    const isBeside = load.keyIs === "every" && term instanceof Path && query.focus?.choice?.owner === term.owner;
    const varying = isHidden(field) ? [] : varyingAt(pursuit, copy, object, field);
    if (isSought) toWrites(pursuit, goal, root, varying, undefined);
    const isChosen = (isExistential(field) || varying.length > 0) && !isSought && !isBeside;
    const supply = { term: isBeside ? query.focus!.choice! : (term ?? Refinement.top), span: load.span };
    const next = substituted(
      pursuit,
      goal,
      isChosen || term === undefined ? forgetting((path) => path.root === root.root) : replacing(root, supply),
    );
    const tested = next && assuming(next.query, ...conditions);
    // The last read is that of the tag, by the match itself.
    const isShown = isSought && !isHidden(field) && goal.trail !== undefined;
    pursuit.pursue(
      tested && passing({ ...next, query: tested }, load.span, isShown ? `read from .${field}` : undefined),
    );
  };
  const miss = (condition: Atom | boolean): void => {
    const next = substituted(pursuit, goal, replacing(root, { term: Refinement.undefined, span: load.span }));
    const tested = next && assuming(next.query, condition);
    pursuit.pursue(
      tested && doubting({ ...next, query: tested }, isSought && condition === true ? "computed" : undefined),
    );
  };

  if (load.field !== ANY_FIELD) {
    if (isIndex(load.field))
      miss(membership(along(object, [LENGTH]), tooShortFor(Number(load.field)).join(Refinement.absent)));
    else if (load.mayMiss) miss(true);
    return read(load.field);
  }
  const key = load.key === undefined || load.keyIs === "index" ? undefined : termOf(pursuit, copy.fn, load.key);
  const keys = key && keysOf(pursuit, copy, key);
  const isCallee = pathsIn(query).includes(root.to(IDENTITY));
  if (keys && (isSought || isCallee || keys.length <= MAX_TRIED_KEYS)) {
    for (const each of keys) read(String(each), membership(key, alike(Refinement.literal(each))));
    if (load.mayMiss && keys.some((each) => isIndex(String(each)))) miss(true);
    return;
  }
  if (load.mayMiss && isSought) miss(true);
  for (const field of isSought ? keyedFields(load) : [ANY_FIELD]) read(field);
}

/** The writes that may happen just before this read, whatever has been tested. */
function varyingAt({ flow, estimates }: Pursuit, copy: Copy, object: Path | Refinement, field: string): Write[] {
  const owners = object instanceof Path && flow.hasVarying ? estimates.of(copy, object) : undefined;
  return owners ? flow.varyingWrites(owners).filter((write) => touches(write.field, field, false)) : [];
}

/** The values that a key may have, if they are few: by flow, or by its type where it is widened or from outside. */
function keysOf({ estimates, declared }: Knowledge, copy: Copy, key: Path | Refinement): Literal[] | undefined {
  const values = key instanceof Path ? estimates.of(copy, key) : undefined;
  const type = key instanceof Path && values?.tokens ? declared.of(copy.fn, key) : undefined;
  const exact = values?.tokens === 0 && values.members.length === 0 ? values.primitives : undefined;
  const range = key instanceof Path ? (exact ?? (type && declared.refinementOf(type))) : key;
  return range && namesOf(range) && alike(range).literals();
}

function mayBePromise({ estimates }: Knowledge, copy: Copy, object: Path | Refinement): boolean {
  const values = object instanceof Path ? estimates.of(copy, object) : undefined;
  if (!(object instanceof Path) || values === undefined) return object instanceof Path;
  return (
    values.tokens !== 0 ||
    values.members.some(
      ({ model, entries, prototype }) =>
        model === "Promise" ||
        (model === undefined &&
          (prototype !== undefined || entries.some(({ field }) => field === "then" || field === EACH_FIELD))),
    )
  );
}
