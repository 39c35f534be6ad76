// What an object's entries put in one of its fields, in terms of the values where it is built.

import { ANY_FIELD, ANY_INHERITED, EACH_FIELD, isHidden, isIndex, LENGTH, plainField } from "../../../core/fields.ts";
import type { Value } from "../../../core/program.ts";
import type { Span } from "../../../core/source.ts";
import { Refinement } from "../../../solve/refinement.ts";
import { type Copy, type Entry, type HeapObject, isOutside, modelOf, type Values } from "../../flow/facts.ts";
import { isSpread } from "../../flow/heap/construction.ts";
import { fieldOn } from "../../flow/heap/heap.ts";
import { touches } from "../../flow/heap/slots.ts";
import { membersOf } from "../../flow/index.ts";
import { BLURRED } from "../../flow/unknowns.ts";
import { computed, isUnset } from "../../schemes/tests.ts";
import type { Knowledge } from "../context.ts";
import { isExistential, Path } from "../queries/paths.ts";
import { type Condition, membership, type Term } from "../queries/query.ts";
import { along, type Supply, supplyOf, termOf } from "./terms.ts";

/** An origin is a whole object literal up to this length, and the tag alone in a longer one. */
const MAX_ORIGIN_LENGTH = 100;

export interface Option extends Supply {
  /** What it takes for no later entry to win. */
  readonly conditions: readonly Condition[];
  /** It is a value that is put in the field, as opposed to a field that is copied or is missing. */
  readonly isValue: boolean;
}

export interface Entries {
  readonly options: Option[];
  /** What else may be in the field, from a getter or from arguments that have no term. */
  readonly unread: Values[];
  /** An initial write may still give it a value. */
  isPending: boolean;
  mayInherit: boolean;
}

export function entriesOf(knowledge: Knowledge, copy: Copy, step: string, object: HeapObject): Entries {
  const { flow } = knowledge;
  const { fn } = copy;
  const [field, whole, isArray] = [fieldOn(object.model, step), spanOf(object, copy), object.model === "Array"];
  const entries: Entries = { options: [], unread: [], isPending: false, mayInherit: false };
  const conditions: Condition[] = [];
  const add = (term: Term, span: Span, isValue: boolean, ...own: Condition[]): void =>
    void entries.options.push({ term: term ?? Refinement.bottom, span, isValue, conditions: [...conditions, ...own] });

  const give = ({ value, via, values, span = whole }: Entry): void => {
    const isConstant = membersOf(values).length === 0;
    if (value !== undefined && isUnset(fn, value)) {
      entries.isPending = true;
      entries.unread.push(values);
    } else if (isArray && field === LENGTH && value !== undefined && !isLengthOfArrays(knowledge, copy, value))
      add(computed.number, span, true);
    else if (value === undefined && isConstant) add(values.primitives, span, true);
    else if (value === undefined || (via !== undefined && !holdsArrays(knowledge, copy, value)))
      entries.unread.push(values);
    else {
      const supply = supplyOf(knowledge, fn, value);
      const isTag =
        !isArray &&
        !isHidden(field) &&
        whole.end - whole.start <= MAX_ORIGIN_LENGTH &&
        supply.span.start >= whole.start;
      add(
        along(supply.term, via === undefined ? [] : [via]),
        isTag ? whole : supply.span,
        fn.values[value]!.op !== "absent",
      );
    }
  };
  const spread = ({ value, values }: Entry): void => {
    const { term, span } = supplyOf(knowledge, fn, value!);
    const copied = along(term, [field]);
    add(copied, span, false, isExistential(field) || membership(copied, Refinement.present));
    // A prototype is not copied, so what is written to it later shows too.
    const isLive = !isSpread(object) && membersOf(values).some((source) => flow.writesTo(source, field).length > 0);
    if (isLive || values.members.some((source) => hasGetter(source, field)))
      entries.unread.push(flow.read(values, field));
    if (!isExistential(field)) conditions.push(lacking(knowledge, term, values, field));
  };

  for (const entry of object.entries.toReversed()) {
    if (entry.field === EACH_FIELD) spread(entry);
    else if (touches(entry.field, field, isArray) && (entry.field !== "constructor" || field === entry.field))
      give(entry);
    if (entry.field === field && !isExistential(field)) return entries;
  }
  if (field === ANY_INHERITED) entries.unread.push(flow.read(flow.only(object), field));
  else if (isExistential(field) || (isArray && isIndex(field))) entries.isPending = true;
  else if (object.prototype !== undefined || field in Object.prototype) entries.mayInherit = true;
  else add(Refinement.absent, whole, false);
  return entries;
}

/** What it takes for a copy of all fields of `source` to leave this one out. */
export function lacking({ flow }: Knowledge, source: Path | Refinement, values: Values, field: string): Condition {
  if (values.members.some((object) => flow.mayInherit(object, field))) return true;
  return [membership(source, Refinement.primitives), membership(along(source, [field]), Refinement.absent)];
}

/** Whether the value is an array wherever it is spread, so that its elements are fields of it. */
export function holdsArrays(knowledge: Knowledge, copy: Copy, value: Value): boolean {
  const term = termOf(knowledge, copy.fn, value);
  const values = term instanceof Path ? knowledge.estimates.of(copy, term) : undefined;
  return (
    values !== undefined &&
    membersOf(values).every((each) => modelOf(each) === "Array" || isOutside(each) || each === BLURRED)
  );
}

/** A spread of what is no array has any length, whatever its field of that name says. */
function isLengthOfArrays(knowledge: Knowledge, copy: Copy, value: Value): boolean {
  const length = copy.fn.values[value]!;
  const reads = length.op === "phi" && !length.exact ? length.inputs.map((input) => copy.fn.values[input.value]!) : [];
  return reads.every((read) => read.op !== "load" || holdsArrays(knowledge, copy, read.object));
}

function hasGetter({ entries }: HeapObject, field: string): boolean {
  return entries.some(
    (entry) => entry.field !== plainField(entry.field) && (field === ANY_FIELD || plainField(entry.field) === field),
  );
}

export const spanOf = ({ origin }: HeapObject, { fn }: Copy): Span =>
  origin ? origin.copy.fn.values[origin.value]!.span : fn.span;
