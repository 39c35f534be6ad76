// The reads and writes that the program makes, with the calls that they stand for: getters, setters, iterators, `then`.

import {
  ANY_FIELD,
  ANY_INDEX,
  ANY_INHERITED,
  AWAITED,
  EACH_FIELD,
  getterOf,
  IMPLICIT_METHODS,
  isIndex,
  ITERATED,
  LENGTH,
  setterOf,
} from "../../../core/fields.ts";
import type { FnId, Instruction, Load, Program } from "../../../core/program.ts";
import { Refinement } from "../../../solve/refinement.ts";
import { canonical, tooShortFor } from "../../schemes/tests.ts";
import {
  type CallRole,
  type CallSite,
  type HeapObject,
  isCover,
  type Item,
  type Member,
  type Operands,
  type Point,
  type Sets,
  type Values,
  type Write,
} from "../facts.ts";
import { fieldOn, type Heap } from "../heap/heap.ts";
import { classOf, hasUnknownAncestor, isPrototype } from "../heap/objects.ts";
import { CLIENT, type Cover, LIBRARY } from "../unknowns.ts";
import type { Dispatch } from "./dispatch.ts";
import { callSite } from "./hubs.ts";
import type { Linking } from "./linking.ts";

/** The most values of a computed key that are each read as the field that they name. */
export const MAX_KEYS = 64;

/** The fields that a key names, if there are few. */
export function namesOf(key: Refinement): string[] | undefined {
  const names = key.literals();
  return key.isFinite && names.length <= MAX_KEYS ? names.map(String) : undefined;
}

/** The fields that a read with a computed key touches, where nothing is known of the key. */
export function keyedFields({ keyIs }: Load): string[] {
  return keyIs === "index" ? [ANY_INDEX] : keyIs === "member" ? [ANY_FIELD, ANY_INHERITED] : [ANY_FIELD];
}

export class Accesses {
  /** The writes that may happen again before any read. */
  readonly varying: { readonly write: Write; readonly owners: Values }[] = [];
  /** The functions that the language may call to convert a value. */
  readonly converters = new Set<FnId>();

  private readonly noteConverter = (method: Item): void => {
    if (method.kind === "object" && method.closure) this.converters.add(method.closure.fn);
  };

  constructor(
    private readonly program: Pick<Program, "accessors" | "setters">,
    private readonly sets: Sets,
    private readonly heap: Heap,
    private readonly dispatch: Dispatch,
    private readonly linking: Pick<Linking, "enter">,
  ) {}

  load(point: Point, load: Load, objects: Values, keys: Values | undefined, to: Values): void {
    const { sets } = this;
    if (load.mayMiss) sets.add(to, Refinement.undefined);
    if (keys === undefined || load.keyIs === "index") {
      for (const field of load.field === ANY_FIELD ? keyedFields(load) : [load.field])
        this.read(point, load, objects, field, to);
      return;
    }
    const done = new Set<string>();
    sets.listen(keys, (key) => {
      const names = key.kind === "refinement" ? namesOf(key) : undefined;
      if (names === undefined && load.keyIs !== "own") sets.add(to, Refinement.absent);
      for (const field of names ?? keyedFields(load)) {
        if (!done.has(field)) this.read(point, load, objects, field, to);
        done.add(field);
      }
    });
  }

  store(point: Point, store: Instruction & { op: "store" }, objects: Values, from: Values): void {
    const { sets, heap } = this;
    const { field, initial } = store;
    const write = { field, from, point, initial };
    if (IMPLICIT_METHODS.includes(field)) sets.listen(from, this.noteConverter);
    if (store.varies) this.varying.push({ write, owners: objects });
    const isWide = (field === ANY_FIELD || field === EACH_FIELD) && !initial && this.program.setters.size > 0;
    if (!isWide && !this.program.accessors.has(field))
      return sets.listen(objects, (item) => item.kind !== "refinement" && heap.store(item, write));
    const sites = new Map<string, CallSite>();
    const set = (name: string, owner: Member): void => {
      if (!sites.has(name)) {
        const given = field === EACH_FIELD ? sets.setOf() : from;
        if (given !== from) heap.read(from, name, given);
        const operands = {
          callee: setterOf(name),
          receiver: store.object,
          args: [given === from ? store.value : undefined],
        };
        sites.set(name, this.site(point, "setter", operands, [given], sets.setOf()));
      }
      this.dispatch.callMember(sites.get(name)!, setterOf(name), owner);
    };
    sets.listen(objects, (item) => {
      if (item.kind === "refinement") return;
      for (const name of isWide ? this.namesIn(item, this.program.setters) : [field]) set(name, item);
      if (isWide || item.kind !== "object") return heap.store(item, write);
      const isPlain = (setter: Item): boolean => setter.kind !== "object";
      sets.when(heap.slots.of(item, setterOf(field)), isPlain, () => heap.store(item, write));
    });
  }

  /** The language and the platform call some methods with no call in the program to show it. */
  built(object: HeapObject): void {
    for (const name of IMPLICIT_METHODS) {
      const info = classOf(object);
      const isDeclared = info
        ? this.heap.objects.membersOf(info).has(name)
        : object.entries.some(({ field }) => field === name);
      if (!isDeclared) continue;
      this.heap.load(object, name, (method) => this.callFromOutside(method, object));
      this.heap.load(object, name, this.noteConverter);
    }
  }

  private read(point: Point, load: Load, objects: Values, field: string, to: Values): void {
    const { sets, heap } = this;
    const mayCall = field === ITERATED || field === AWAITED || field === ANY_INHERITED || isIndex(field);
    if (!mayCall && !this.program.accessors.has(field)) return heap.read(objects, field, to);
    const sites = new Map<string, CallSite>();
    const get = (name: string, owner: Member): void => {
      if (!sites.has(name))
        sites.set(
          name,
          this.site(point, "getter", { callee: getterOf(name), receiver: load.object, args: [] }, [], to),
        );
      this.dispatch.callMember(sites.get(name)!, getterOf(name), owner);
    };
    const iterate = this.iteration(point, load, to);
    sets.listen(objects, (item) => {
      const isIterated = (field === ITERATED || isIndex(field)) && (item.kind === "object" || isCover(item));
      if (!isIterated || field !== ITERATED || fieldOn(item.model, field) !== field) heap.load(item, field, to);
      if (item.kind === "refinement" || (item.kind === "object" && isPrototype(item))) return;
      if (isIterated && item.model === "Array") this.miss(item, field, to);
      else if (isIterated && fieldOn(item.model, field) === field) iterate(item);
      else if (field === AWAITED) this.awaitThenable(item, to);
      else if (field === ANY_INHERITED) for (const name of this.namesIn(item, this.program.accessors)) get(name, item);
      else if (!mayCall) {
        get(field, item);
        if (item.kind === "object") this.keepResult(item, point, load, to);
      }
    });
  }

  /** A read of an element gives `undefined` if the array may be too short. */
  private miss(array: HeapObject | Cover, index: string, to: Values): void {
    if (index === ITERATED) return;
    this.heap.load(array, LENGTH, (length) => {
      const isShort = length.kind !== "refinement" || length.overlaps(tooShortFor(Number(index)));
      if (isShort) this.sets.add(to, Refinement.undefined);
    });
  }

  /** A function that iterates over a value, if that turns out to have an iterator. A destructuring reads it by index. */
  private iteration(point: Point, load: Load, to: Values): (source: HeapObject | Cover) => void {
    const { sets, heap } = this;
    const sources = new Map<string | Cover, Values>();
    const call = (model: string, source: HeapObject | Cover): void => {
      const shared = source.kind === "unknown" ? source : undefined;
      if (!sources.has(shared ?? model)) {
        const [given, result] = [sets.setOf(), sets.setOf()];
        sources.set(shared ?? model, given);
        const site = this.site(point, "iteration", { args: [load.object] }, [given], result);
        if (shared) this.dispatch.callShared(site, shared, model);
        else this.dispatch.callValues(site, heap.model(model));
        sets.listen(result, to);
        // The arguments of a call are read from its spread by no instruction of their own.
        if (isSpreadOnly(point))
          sets.listen(
            given,
            (each) => each.kind !== "refinement" && sets.listen(result, heap.slots.of(heap.targetOf(each)!, ITERATED)),
          );
      }
      sets.add(sources.get(shared ?? model)!, source);
    };
    return (source) => {
      const info = source.sort.sort === "object" ? source.sort.class : undefined;
      if (source.model === "Map" && info && heap.objects.isModelled(info)) return call("$entry", source);
      for (const name of ["@@iterator", "@@asyncIterator"])
        heap.whenDefined(source, name, () => call("$iterate", source));
    };
  }

  /** Awaiting what is no promise gives it back, unless it has a `then` of its own. */
  private awaitThenable(item: Member, to: Values): void {
    if ((item.kind !== "object" && !isCover(item)) || item.model !== undefined) return;
    this.heap.whenDefined(item, "then", () => {
      this.heap.load(item, "then", (then) => this.callFromOutside(then, item, LIBRARY));
      this.sets.add(to, LIBRARY);
    });
  }

  /** A spread copies what the getter of an object literal gives, which lowering has it run where the object is built. */
  private keepResult({ origin, entries }: HeapObject, { copy }: Point, load: Load, result: Values): void {
    if (origin?.copy !== copy || origin.value !== canonical(copy.fn, load.object)) return;
    for (const { field, values } of entries) if (field === load.field) this.sets.listen(result, values);
  }

  private callFromOutside(method: Item, receiver: Member, by = CLIENT): void {
    if (method.kind === "object" && method.closure && !method.origin?.copy.fn.span.source.model)
      this.linking.enter(method, receiver, by);
  }

  /** Those of the names that the value may have an accessor for. */
  private namesIn(member: Member, names: ReadonlySet<string>): Iterable<string> {
    if (member.kind === "unknown") return isCover(member) && member.model === undefined ? names : [];
    const info = classOf(member);
    const isPlain = info === undefined && member.sort.sort === "object" && member.sort.exact;
    if (info ? hasUnknownAncestor(info) : !isPlain && (!member.closure || member.closure.class)) return names;
    const own = info ? [...this.heap.objects.membersOf(info).keys()] : member.entries.map(({ field }) => field);
    return own.filter((name) => names.has(name));
  }

  private site(point: Point, role: CallRole, operands: Operands, args: readonly Values[], result: Values): CallSite {
    return callSite(point, {
      role,
      operands,
      args,
      spread: undefined,
      construct: false,
      readsOnly: false,
      receiver: undefined,
      result,
    });
  }
}

/** Whether the read iterates over the spread of a call. */
function isSpreadOnly({ copy: { fn }, value }: Point): boolean {
  const load = fn.values[value] as Load;
  return load.field === ITERATED && fn.values.some((each) => each.op === "call" && each.spread === load.object);
}
