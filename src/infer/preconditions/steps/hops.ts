// Hops: where a path cannot be followed back along one run, the query goes to the writes or to the objects that flow
// lists for it. What is asked of the same value goes along, and the rest is left out.

import { CELL, EACH_FIELD, isHidden, LENGTH } from "../../../core/fields.ts";
import type { Fn, Instruction, Value } from "../../../core/program.ts";
import { Refinement } from "../../../solve/refinement.ts";
import type { Copy, HeapObject, Write } from "../../flow/facts.ts";
import { classOf } from "../../flow/heap/objects.ts";
import { isElement } from "../../flow/heap/slots.ts";
import { computed } from "../../schemes/tests.ts";
import type { Knowledge, Pursuit } from "../context.ts";
import {
  after,
  before,
  detached,
  type Doubt,
  doubting,
  endOf,
  type Goal,
  passing,
  type Position,
  returnsOf,
} from "../goals.ts";
import { fieldsOf, isDeep, type Path, RESULT_ROOT } from "../queries/paths.ts";
import { asStored, assuming, membership, rewriteClauses, type Term } from "../queries/query.ts";
import { along, replacing, substituted, supplyOf } from "./terms.ts";

export type Store = Instruction & { readonly op: "store" | "setGlobal" };

/** A hop costs this much distance, so that ways without one are tried first. */
const HOP = 2;

/** The focus goes through `path`, and got its value there from one of these writes. */
export function toWrites(
  pursuit: Pursuit,
  goal: Goal,
  path: Path,
  writes: readonly Write[],
  doubt: Doubt | undefined,
): void {
  const { flow, estimates, paths } = pursuit;
  const { focus, wanted } = goal.query;
  const steps = focus!.after(path)!;
  const deep = isDeep(path.step) ? [path.step] : [];
  const start = doubting(detached(goal), doubt);
  if (writes.length === 0 || !pursuit.isOfInterest(start)) return;
  if (!pursuit.afford(writes.length / 8)) return pursuit.lose(start, "budget");
  const key = keyOf(start, path);
  for (const write of writes) {
    const { copy, value } = write.point;
    const fields = write.field === EACH_FIELD ? fieldsOf(path.step) : [undefined];
    for (const field of fields) {
      const lead = field === undefined ? deep : [field, ...deep];
      const store = copy.fn.values[value] as Store;
      const isLength = path.step === LENGTH && isElement(write.field) && write.field !== LENGTH;
      const from = isLength ? flow.setOf([computed.count]) : write.from;
      if (estimates.fit(estimates.along(from, [...lead, ...steps]), wanted) === "none") continue;
      if (!pursuit.isFirst(`${copy.id} ${value} ${lead.join()} ${steps.join()} ${key}`)) continue;
      const supply = isLength ? { term: computed.count, span: store.span } : supplyOf(pursuit, copy.fn, store.value);
      const term = along(supply.term, lead) ?? Refinement.bottom;
      const moved = substituted(
        pursuit,
        arriving(
          pursuit,
          isValue(copy.fn, store) ? { ...start, query: asStored(start.query, path) } : start,
          path,
          before(write.point),
        ),
        replacing(paths.of(RESULT_ROOT), { term, span: supply.span }),
      );
      const query =
        moved &&
        assuming(moved.query, field === undefined || membership(along(supply.term, [field]), Refinement.present));
      pursuit.pursue(query && passing({ ...moved, query }, store.span, noteOfWrite(copy.fn, store)));
    }
  }
}

/** The focus goes through `path`, which is one of these objects, and no later write has changed what it reads. */
export function toObjects(
  pursuit: Pursuit,
  goal: Goal,
  path: Path,
  objects: readonly HeapObject[],
  doubt?: Doubt,
): void {
  const { flow, estimates, paths } = pursuit;
  const { focus, wanted } = goal.query;
  const steps = focus!.after(path)!;
  const start = doubting(detached(goal), doubt);
  if (
    objects.length === 0 ||
    !pursuit.isOfInterest({ ...start, credible: doubt === "widened" ? start.credible : Refinement.top })
  )
    return;
  if (!pursuit.afford(objects.length / 8)) return pursuit.lose(start, "budget");
  const key = keyOf(start, path);
  for (const object of objects) {
    if (estimates.fit(estimates.along(flow.only(object), steps), wanted) === "none") continue;
    if (!pursuit.isFirst(`object ${object.id} ${steps.join()} ${key}`)) continue;
    const places = placesOf(object);
    if (places.length === 0 && object.entries.length + (object.prototype ? 1 : 0) > 0) pursuit.lose(start, "unread");
    const go = (from: Goal, position: Position, value: Value): void => {
      const supply = { term: paths.of(value), span: position.copy.fn.span };
      pursuit.pursue(
        substituted(pursuit, arriving(pursuit, from, path, position), replacing(paths.of(RESULT_ROOT), supply)),
      );
    };
    for (const { position, value } of places) go(start, position, value);
    if (!mayBeUnfinished(pursuit, goal.copy, object, steps[0])) continue;
    const early = doubting({ ...start, credible: Refinement.top }, "order");
    if (object.origin) go(early, { copy: object.entered!.copy, block: 0, index: 0 }, object.entered!.value!);
    else pursuit.lose(early, "order");
  }
}

/** Whether the copy may read the field of an instance before its constructor has assigned it. */
function mayBeUnfinished(
  { flow, effects }: Knowledge,
  reader: Copy,
  object: HeapObject,
  field: string | undefined,
): boolean {
  const [info, { copy, value } = {}] = [classOf(object), object.entered];
  if (info === undefined || copy === undefined || value === undefined || field === undefined) return false;
  const constructs = ({ closures }: Copy): boolean => [...closures].some(({ closure }) => closure!.class);
  if (
    !flow
      .writesTo(object, field)
      .some(({ all, byName, isInitial }) => !byName && !isInitial && all.some(({ point }) => constructs(point.copy)))
  )
    return false;
  // Lowering takes the `initial` from a store that it has seen a read come before.
  const isSeenEarly = flow.program.classes.get(info)?.tags.has(field) ?? false;
  return effects.mayRun(effects.activityOf(copy), reader) ?? isSeenEarly;
}

/** Where the object has just been built, and the value that it is there. */
function placesOf({ origin, entered }: HeapObject): { readonly position: Position; readonly value: Value }[] {
  const { copy, value } = entered ?? {};
  if (copy && value !== undefined && copy.fn.values[value]!.op === "rest")
    return [{ position: { copy, block: 0, index: 0 }, value }];
  if (origin) return [{ position: after(origin), value: origin.value }];
  if (copy === undefined || value === undefined) return [];
  return returnsOf(copy).map((block) => ({ position: endOf(copy, block), value }));
}

/** The goal at another place and an earlier time. `path` has become RESULT_ROOT, for the caller to replace. */
function arriving(pursuit: Pursuit, goal: Goal, path: Path, position: Position): Goal {
  const result = pursuit.paths.of(RESULT_ROOT);
  const { focus, wanted } = goal.query;
  const termAt = (each: Path): Term =>
    each === focus || isSettledBelow(pursuit, goal, each, path) ? result.along(each.after(path)!) : undefined;
  const query = { focus: termAt(focus!) as Path, wanted, clauses: rewriteClauses(goal.query.clauses, termAt) ?? [] };
  const isAssumed = goal.query.clauses.some(([atom]) => atom!.is === "equal" && atom!.isAlias && atom!.holds);
  return doubting(
    { ...goal, ...position, query, distance: goal.distance + HOP, ascents: 0, untested: undefined },
    isAssumed ? "alias" : undefined,
  );
}

/** Whether `path` goes through `prefix`, and reads from there on only fields that nothing writes to. */
function isSettledBelow({ mutability }: Pursuit, { copy }: Goal, path: Path, prefix: Path): boolean {
  return path.extends(prefix) && mutability.isSettled(copy, path, prefix.depth);
}

/** Equal for goals whose hops from `prefix` come to the same. */
function keyOf({ query, doubt, credible }: Goal, prefix: Path): string {
  const keys = query.clauses
    .flat()
    .map((atom) =>
      atom.is === "member" && atom.path.after(prefix) ? `${atom.path.after(prefix)!.join()}:${atom.refinement.id}` : "",
    );
  return `${query.wanted.id} ${!doubt} ${credible.id} ${keys.filter((key) => key !== "").join()}`;
}

/** Whether the store puts a value in a field, as opposed to deleting it, copying others, or setting a variable. */
export function isValue(fn: Fn, store: Store): boolean {
  return (
    store.op === "store" &&
    store.field !== EACH_FIELD &&
    store.field !== CELL &&
    fn.values[store.value]!.op !== "absent"
  );
}

export function noteOfWrite(fn: Fn, store: Store): string | undefined {
  if (store.op === "setGlobal") return fn.named ? "assigned to a module's variable" : undefined;
  if (store.field === CELL) return "assigned to a variable";
  return isHidden(store.field) ? "stored" : `stored in .${store.field}`;
}
