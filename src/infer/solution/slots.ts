// What the parts of the heap may ask of it, and which writes and reads concern the same field.

import { ANY_FIELD, ANY_INDEX, EACH_FIELD, isHidden, isIndex } from "../../core/fields.ts";
import type { Fact, HeapObject, Slot, ValueSet } from "./objects.ts";

export interface Slots {
  slot(object: HeapObject, field: string): Slot;
  /** The part of a slot that is put there after construction. */
  written(object: HeapObject, field: string): ValueSet;
  isA(object: HeapObject, builtin: string): boolean;
  self(object: HeapObject): Fact<HeapObject>;
}

const isWide = (field: string): boolean => field === ANY_FIELD || field === EACH_FIELD;
const isElement = (field: string): boolean => field === ANY_INDEX || isWide(field) || isIndex(field);

/** Whether a write to `written` may be seen by a read of `read`. */
export function touches(written: string, read: string, isArray: boolean): boolean {
  if (written === read) return true;
  if (isArray && written === EACH_FIELD && !isHidden(read)) return true;
  if (isArray || written === ANY_INDEX || read === ANY_INDEX)
    return isElement(written) && isElement(read) && !(isIndex(written) && isIndex(read));
  return isWide(written)
    ? read === ANY_FIELD || (!isHidden(read) && read !== "prototype")
    : read === ANY_FIELD && !isHidden(written) && written !== "prototype";
}
