// The fields of the program's objects. A field's set, its slot, is made when it is first read, and holds all that the
// field ever holds. To make one has no effect on any other set.

import { ANY_FIELD, ANY_INDEX, EACH_FIELD, isHidden, isIndex, LENGTH } from "../../../core/fields.ts";
import { Refinement } from "../../../solve/refinement.ts";
import { computed } from "../../schemes/tests.ts";
import type { HeapObject, Listener, Sets, Values, Write } from "../facts.ts";

/** What slots need of the rest of the heap. */
export interface Filling {
  newSet(object: HeapObject, field: string): Values;
  /** Puts in `to` what the field holds when the object has been built. */
  initialise(object: HeapObject, field: string, to: Values): void;
  /** Tells the listener what the field of any of the values holds. */
  read(values: Values, field: string, listener: Listener): void;
}

/** The writes to one field of one object, and all that they write. */
interface Inbox {
  readonly field: string;
  readonly from: Values;
  readonly writes: Write[];
}

export type Content = Pick<Write, "field" | "from">;

interface State {
  slots?: Map<string, Values>;
  inboxes?: Map<string, Inbox>;
  slotWatchers?: ((field: string, slot: Values) => void)[];
  contentWatchers?: ((content: Content) => void)[];
}

const WIDE_FIELDS: readonly string[] = [ANY_FIELD, ANY_INDEX, EACH_FIELD];
const isWide = (field: string): boolean => field === ANY_FIELD || field === EACH_FIELD;
export const isElement = (field: string): boolean => field === ANY_FIELD || field === ANY_INDEX || isIndex(field);

/** Whether a write to `written` may be seen by a read of `read`. */
export function touches(written: string, read: string, isArray: boolean): boolean {
  if (written === read) return true;
  if (isArray && written === EACH_FIELD && !isHidden(read)) return true;
  if (isArray || written === ANY_INDEX || read === ANY_INDEX)
    return (isElement(written) || isWide(written)) && isElement(read) && !(isIndex(written) && isIndex(read));
  return isWide(written)
    ? read === ANY_FIELD || (!isHidden(read) && read !== "prototype")
    : read === ANY_FIELD && !isHidden(written) && written !== "prototype";
}

/** Whether the write may leave an array with more elements. */
export const lengthens = (object: HeapObject, written: string): boolean =>
  object.model === "Array" && isElement(written);

/** A listener that puts in `to` all but `absent`, of which it tells `lacks`. */
export function presentIn(sets: Sets, to: Values, lacks?: () => void): Listener {
  return {
    tokens: (tokens) => sets.addTokens(to, tokens),
    value(item) {
      if (item.kind === "refinement" && item.overlaps(Refinement.absent)) lacks?.();
      sets.add(to, item.kind === "refinement" ? item.meet(Refinement.present) : item);
    },
  };
}

export class Slots {
  private readonly states: State[] = [];

  constructor(
    private readonly sets: Sets,
    private readonly filling: Filling,
  ) {}

  of(object: HeapObject, field: string): Values {
    const state = this.stateOf(object);
    const known = state.slots?.get(field);
    if (known) return known;
    const slot = this.filling.newSet(object, field);
    (state.slots ??= new Map()).set(field, slot);
    const [inboxes, watchers] = [this.inboxesOf(object, field), state.slotWatchers?.length ?? 0];
    // A chain of spreads may be as long as the program, so it is not followed on the stack.
    this.sets.defer(() => {
      this.filling.initialise(object, field, slot);
      for (const inbox of inboxes) this.apply(object, inbox, field, slot);
      for (let index = 0; index < watchers; index++) state.slotWatchers![index]!(field, slot);
    });
    return slot;
  }

  write(object: HeapObject, write: Write): void {
    // The elements of an array move, so a write to one is a write to any.
    const field = object.model === "Array" && isElement(write.field) ? ANY_FIELD : write.field;
    const inbox = this.stateOf(object).inboxes?.get(field) ?? this.open(object, field);
    inbox.writes.push(write);
    this.sets.listen(write.from, inbox.from);
  }

  /** The writes that a read of the field may see. */
  writesTo(object: HeapObject, field: string): Write[] {
    return this.inboxesOf(object, field).flatMap(({ writes }) => writes);
  }

  /** Those of them that name the field. */
  writesNamed(object: HeapObject, field: string): readonly Write[] {
    return this.stateOf(object).inboxes?.get(field)?.writes ?? [];
  }

  /** Tells the watcher of each slot of the object, now and later. */
  watchSlots(object: HeapObject, watcher: (field: string, slot: Values) => void): void {
    const state = this.stateOf(object);
    (state.slotWatchers ??= []).push(watcher);
    for (const [field, slot] of [...(state.slots ?? [])]) watcher(field, slot);
  }

  /** Tells the watcher of each entry of the object, and of each field that is written, now and later. */
  watchContents(object: HeapObject, watcher: (content: Content) => void): void {
    const state = this.stateOf(object);
    const inboxes = [...(state.inboxes?.values() ?? [])];
    (state.contentWatchers ??= []).push(watcher);
    for (const { field, values } of object.entries) watcher({ field, from: values });
    for (const inbox of inboxes) watcher(inbox);
  }

  private open(object: HeapObject, field: string): Inbox {
    const state = this.stateOf(object);
    const inbox = { field, from: this.filling.newSet(object, field), writes: [] };
    (state.inboxes ??= new Map()).set(field, inbox);
    const { slots, contentWatchers = [] } = state;
    for (const name of WIDE_FIELDS.includes(field) ? [...(slots?.keys() ?? [])] : [field, ANY_FIELD, ANY_INDEX]) {
      const slot = slots?.get(name);
      if (slot && affects(object, field, name)) this.apply(object, inbox, name, slot);
    }
    for (const watcher of [...contentWatchers]) watcher(inbox);
    return inbox;
  }

  private inboxesOf(object: HeapObject, field: string): readonly Inbox[] {
    const { inboxes } = this.stateOf(object);
    if (inboxes === undefined) return [];
    const names = field === ANY_FIELD || field === ANY_INDEX ? [...inboxes.keys()] : [field, ...WIDE_FIELDS];
    return names.flatMap((name) => (affects(object, name, field) ? (inboxes.get(name) ?? []) : []));
  }

  private apply(object: HeapObject, { field: written, from }: Inbox, field: string, slot: Values): void {
    const { sets } = this;
    if (field === LENGTH && lengthens(object, written)) sets.add(slot, computed.count);
    else if (written !== EACH_FIELD) sets.listen(from, slot);
    else this.filling.read(from, field, presentIn(sets, slot));
  }

  private stateOf({ id }: HeapObject): State {
    while (this.states.length <= id) this.states.push({});
    return this.states[id]!;
  }
}

const affects = (object: HeapObject, written: string, field: string): boolean =>
  touches(written, field, object.model === "Array") || (field === LENGTH && lengthens(object, written));
