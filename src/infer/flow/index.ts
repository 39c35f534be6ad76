// Flow: Jones and Ramsay's inference, forward over the whole program. It tells the next stage what may be in a place,
// which calls may reach a function, and which writes may reach a read. To ask it a question changes no other answer.

import { cached } from "../../core/cached.ts";
import { ANY_FIELD, ANY_INDEX, CONTENT, EACH_FIELD, isHidden, ITERATED, LENGTH } from "../../core/fields.ts";
import type { Fn, Program, Value } from "../../core/program.ts";
import type { Schemes } from "../schemes/schemes.ts";
import { constantOf } from "../schemes/tests.ts";
import type { Copy, HeapObject, Item, Member, Values, Write } from "./facts.ts";
import { fieldOn } from "./heap/heap.ts";
import { isElement } from "./heap/slots.ts";
import { Solution } from "./solution.ts";
import { type Cover, LIBRARY, type Outside, UNKNOWNS } from "./unknowns.ts";

/** The writes that may reach the reads of one field, of one object or of all that an unknown value stands for. */
export interface Writes {
  readonly all: readonly Write[];
  readonly byCopy: ReadonlyMap<Copy, readonly Write[]>;
  /** They are listed for the name of their field, and may well be to other objects. */
  readonly byName: boolean;
  /** They do not spell out the field: they have a computed key, or copy all fields. */
  readonly isComputed: boolean;
  /** They are part of the construction of their objects. */
  readonly isInitial: boolean;
}

export class Flow {
  /** The copy of `entered`. */
  readonly entry: Copy | undefined;
  /** Stands in for the set of a value that flow has had no need of. */
  readonly anything: Values;

  private readonly solution: Solution;
  private readonly values = new Map<Copy, Map<Value, Values | undefined>>();
  private readonly fields = new Map<Values, Map<string, Values>>();
  private readonly writes = new Map<Member, Map<string, readonly Writes[]>>();
  private readonly singles = new Map<HeapObject, Values>();
  private readonly writable = new Map<Cover, Map<string, boolean>>();
  private readonly escaped = new Map<Cover, boolean>();

  /** `entered` is called from outside, whatever else calls it. */
  constructor(
    readonly program: Program,
    readonly schemes: Schemes,
    entered?: Fn,
  ) {
    this.solution = new Solution(program, schemes);
    this.entry = this.solution.solve(entered);
    this.anything = this.setOf(UNKNOWNS);
  }

  get globals(): HeapObject {
    return this.solution.heap.globals;
  }

  copiesOf(fn: Fn): readonly Copy[] {
    return this.solution.copies.all.get(fn) ?? [];
  }

  /** The copies that may run when a value is converted to a string or a number. */
  converters(): Copy[] {
    return [...this.solution.accesses.converters].flatMap((id) => this.copiesOf(this.program.functions[id]!));
  }

  /** What the value may be where the copy uses it; undefined if nothing uses it. */
  valuesOf(copy: Copy, value: Value): Values | undefined {
    return cached(
      cached(this.values, copy, () => new Map<Value, Values | undefined>()),
      value,
      () => {
        const constant = constantOf(copy.fn.values[value]!);
        const sets = constant
          ? [this.setOf([constant])]
          : (copy.scheme.variablesOf.get(value) ?? []).flatMap((each) => copy.sets[each] ?? []);
        return sets.length > 1 ? this.union(sets) : sets[0];
      },
    );
  }

  /** What the field may hold in any of the values. */
  read(values: Values, field: string): Values {
    const { sets, heap } = this.solution;
    return cached(
      cached(this.fields, values, () => new Map<string, Values>()),
      field,
      () => {
        const held = sets.setOf();
        heap.read(values, field, held);
        sets.settle();
        return held;
      },
    );
  }

  setOf(items: Iterable<Item>): Values {
    const { sets } = this.solution;
    const values = sets.setOf();
    for (const item of items) sets.add(values, item);
    sets.settle();
    return values;
  }

  union(parts: readonly Values[]): Values {
    const { sets } = this.solution;
    const values = sets.setOf();
    for (const part of parts) sets.listen(part, values);
    sets.settle();
    return values;
  }

  /** The objects of a family that may have the field. */
  holdersOf(cover: Cover, field: string): readonly HeapObject[] {
    return this.solution.heap.poolOf(cover).sourcesOf(fieldOn(cover.model, field));
  }

  /** The program's writes that a read of the field may see, on a value that is this member. */
  writesTo(member: Member, name: string): readonly Writes[] {
    const { heap, escapes } = this.solution;
    if (member.kind === "unknown" && member.is === "blurred") return [];
    if (member.kind === "unknown" && member.is === "outside") return this.gathered(LIBRARY, name);
    const field = fieldOn(member.model, name);
    if (member.kind === "unknown")
      return [...this.gathered(member, field), ...(this.mayHaveEscaped(member) ? this.outsideWrites(field) : [])];
    const pool = heap.poolWith(member);
    return [
      ...this.listed(member, field, false, () => heap.slots.writesTo(member, field)),
      ...(pool ? this.shadowWrites(pool.shadow, field, pool.isNamedOnly(member, field)) : []),
      ...(escapes.isAliased(member, field) ? this.outsideWrites(field) : []),
    ];
  }

  /** Whether outside code may write to the field of the member. */
  isWrittenOutside(member: Member, name: string): boolean {
    if (member.kind === "object") return this.solution.escapes.isWritable(member, fieldOn(member.model, name));
    if (member.is !== "cover") return member.is === "outside";
    const known = cached(this.writable, member, () => new Map<string, boolean>());
    return cached(known, name, () =>
      this.holdersOf(member, name).some((holder) => this.isWrittenOutside(holder, name)),
    );
  }

  get hasVarying(): boolean {
    return this.solution.accesses.varying.length > 0;
  }

  /**
   * The writes that stand for a getter or a live binding on one of the objects, and so may happen before any read. On a
   * widened value, a field is taken to be the plain one that its type declares.
   */
  varyingWrites({ members }: Values): Write[] {
    const { varying } = this.solution.accesses;
    return varying
      .filter(({ owners }) => members.some((object) => owners.members.includes(object)))
      .map(({ write }) => write);
  }

  /** Whether some set has had no room for the object, so that a cover stands for it. */
  isPooled(object: HeapObject): boolean {
    return this.solution.heap.poolWith(object) !== undefined;
  }

  /** The set of just this object. */
  only(object: HeapObject): Values {
    return cached(this.singles, object, () => this.setOf([object]));
  }

  /** What the object's prototypes have in the field, or `absent`. */
  inheritedBy(object: HeapObject, field: string): Values {
    const { heap, sets } = this.solution;
    const values = sets.setOf();
    heap.construction.lookAbove(object, field, values);
    sets.settle();
    return values;
  }

  /** The escaped instances that have a private or protected member of this name. */
  concealing(field: string): HeapObject[] {
    return [...(this.solution.heap.concealing(field)?.items ?? [])];
  }

  /** Whether a spread of the object may leave out a field that a read of it finds. */
  mayInherit(object: HeapObject, field: string): boolean {
    return this.solution.heap.construction.mayInherit(object, field);
  }

  private gathered(owner: Cover | Outside, field: string): readonly Writes[] {
    const { heap, escapes } = this.solution;
    return this.listed(owner, field, true, () => {
      if (owner.is === "cover") {
        const pool = heap.poolOf(owner);
        return [pool.shadow, ...pool.sourcesOf(field)].flatMap((holder) => heap.slots.writesTo(holder, field));
      }
      // Which collection an outside value is, no name tells. It may be any value of its type as it is.
      const own = isHidden(field) || isElement(field) || field === LENGTH ? [] : escapes.objects();
      const named = own.flatMap((object) => heap.slots.writesNamed(object, field));
      return [
        ...[fieldOn("Array", field), ...(field === ITERATED ? [CONTENT] : [])].flatMap((each) =>
          this.outsideWrites(each).flatMap(({ all }) => all),
        ),
        ...named,
      ];
    });
  }

  private outsideWrites(field: string): readonly Writes[] {
    const { slots, outside } = this.solution.heap;
    const isIndexed = isElement(field) || field === LENGTH;
    return this.listed(outside, field, true, () => [
      ...(isIndexed ? [ANY_FIELD, ANY_INDEX].flatMap((any) => slots.writesNamed(outside, any)) : []),
      ...(isElement(field) ? slots.writesTo(outside, ANY_INDEX) : slots.writesNamed(outside, field)),
    ]);
  }

  private shadowWrites(shadow: HeapObject, field: string, isNamedOnly: boolean): readonly Writes[] {
    const { slots } = this.solution.heap;
    const key = isNamedOnly ? `$$named ${field}` : field;
    return this.listed(shadow, key, true, () =>
      isNamedOnly ? slots.writesNamed(shadow, field) : slots.writesTo(shadow, field),
    );
  }

  private mayHaveEscaped(cover: Cover): boolean {
    const { heap, escapes } = this.solution;
    return cached(this.escaped, cover, () =>
      [...heap.poolOf(cover).members.items].some((each) => escapes.hasEscaped(each)),
    );
  }

  /** In groups that are alike. */
  private listed(owner: Member, key: string, byName: boolean, list: () => readonly Write[]): readonly Writes[] {
    return cached(
      cached(this.writes, owner, () => new Map<string, readonly Writes[]>()),
      key,
      () => {
        const groups = new Map<string, Writes & { all: Write[]; byCopy: Map<Copy, Write[]> }>();
        for (const write of new Set(list())) {
          const [isComputed, isInitial] = [isElement(write.field) || write.field === EACH_FIELD, write.initial];
          const group = cached(groups, `${isComputed} ${isInitial}`, () => ({
            all: [],
            byCopy: new Map(),
            byName,
            isComputed,
            isInitial,
          }));
          group.all.push(write);
          cached(group.byCopy, write.point.copy, () => []).push(write);
        }
        return [...groups.values()];
      },
    );
  }
}

/** The objects and the unknown values in a set. */
export const membersOf = ({ members, tokens }: Values): Member[] => [
  ...members,
  ...UNKNOWNS.filter(({ bit }) => tokens & bit),
];
