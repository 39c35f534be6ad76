// Finds what each call may reach, as the values of its callee and its receiver arrive.

import { type Constructor, extendsClass } from "../../../core/constructors.ts";
import { isHidden, plainField } from "../../../core/fields.ts";
import type { Program } from "../../../core/program.ts";
import type { Type, TypeRef } from "../../../core/types.ts";
import { Refinement } from "../../../solve/refinement.ts";
import { type CallSite, type HeapObject, type Item, type Sets, type Values } from "../facts.ts";
import type { Escapes } from "../heap/escapes.ts";
import { fieldOfPrimitives, type Heap } from "../heap/heap.ts";
import { type Cover, FUNCTIONS, INSTANCES, LIBRARY, type Outside } from "../unknowns.ts";
import { Hubs } from "./hubs.ts";
import type { Linking } from "./linking.ts";

/** Hands on a declared type, once it has been fetched with others. */
export type AskType = (ref: TypeRef, then: (type: Type) => void) => void;

export class Dispatch {
  private readonly hubs: Hubs;
  /** The names of the models' methods. */
  private readonly modelled: ReadonlySet<string>;

  constructor(
    private readonly program: Program,
    private readonly sets: Sets,
    private readonly heap: Heap,
    private readonly linking: Pick<Linking, "link">,
    private readonly escapes: Pick<Escapes, "escape" | "escapeAll">,
    private readonly askType: AskType,
  ) {
    this.hubs = new Hubs(sets);
    const instructions = program.functions.flatMap(({ span, values }) => (span.source.model ? values : []));
    this.modelled = new Set(
      instructions.flatMap((each) => (each.op === "object" ? each.entries.map(({ field }) => field) : [])),
    );
  }

  callValues(site: CallSite, callees: Values): void {
    this.sets.listen(callees, (callee) => this.reach(site, callee, undefined));
  }

  /** Calls what the receiver has in that field. */
  callMember(site: CallSite, name: string, receiver: Item): void {
    if (receiver.kind === "refinement") this.callOnPrimitives(site, name, receiver);
    else if (receiver.kind === "object") this.callOnObject(site, name, receiver);
    else if (receiver.is === "cover") this.callOnCover(site, name, receiver);
    else if (receiver.is === "outside") this.callOnOutside(site, name, receiver);
  }

  private callOnObject(site: CallSite, name: string, receiver: HeapObject): void {
    const made = receiver.closure?.class?.info;
    const isStatic = made !== undefined && this.heap.objects.isModelled(made);
    const lacks = isStatic
      ? () => this.leave(site, LIBRARY, undefined)
      : this.unmodelled(site, name, receiver.model ?? (name in Object.prototype ? "Object" : undefined), receiver);
    this.heap.load(receiver, name, this.methodListener(site, receiver, isHidden(name) ? undefined : lacks));
  }

  private callOnPrimitives(site: CallSite, name: string, primitives: Refinement): void {
    if (!fieldOfPrimitives(primitives, name).includes(LIBRARY)) return;
    const text = primitives.meet(Refinement.strings);
    if (!text.empty) this.callOnModel(site, name, "String", text, LIBRARY);
    if (text !== primitives && name in Number.prototype) this.leave(site, LIBRARY, undefined);
  }

  private callOnModel(site: CallSite, name: string, model: string, receiver: Item, owner: Outside): void {
    const lacks = (): void => this.leave(site, model === "String" ? LIBRARY : owner, undefined);
    this.heap.read(this.heap.prototypeOf(model), name, this.methodListener(site, receiver, lacks));
  }

  /** A widened value is taken to be the built-in that its declared type says. */
  private callOnCover(site: CallSite, name: string, cover: Cover): void {
    const type = receiverTypeAt(site);
    if (type === undefined || !this.modelled.has(name)) return this.callOnPool(site, name, cover);
    this.askType(type, (declared) => {
      const models = this.modelsOf(declared);
      // A subclass of a built-in is in the family of all instances.
      const mayExtend = cover === INSTANCES && !models.has("String") && !models.has("Array");
      if (models.has(undefined) || models.has(cover.model) || mayExtend) this.callOnPool(site, name, cover);
    });
  }

  private callOnPool(site: CallSite, name: string, cover: Cover): void {
    const pool = this.heap.poolOf(cover);
    pool.builtIn(name, this.methodListener(site, cover, this.unmodelled(site, name, cover.model, cover)));
    this.hubs.join(site, cover, name, (hub) =>
      pool.methods(name, (receiver) => this.methodListener(hub, receiver, undefined)),
    );
  }

  /** Lets all iterations over one cover share one call of the model. */
  callShared(site: CallSite, cover: Cover, model: string): void {
    this.hubs.join(site, cover, model, (hub) => this.callValues(hub, this.heap.model(model)));
  }

  /** An outside array, Map or the like still behaves as the platform says. */
  private callOnOutside(site: CallSite, name: string, receiver: Outside): void {
    const concealing = this.heap.concealing(plainField(name));
    if (concealing)
      this.hubs.join(site, undefined, name, (hub) => concealing.watch((each) => this.callOnObject(hub, name, each)));
    if (isHidden(name)) return;
    const type = receiverTypeAt(site);
    if (type === undefined || !this.modelled.has(name)) return this.leave(site, receiver, undefined);
    this.askType(type, (declared) => {
      for (const model of this.modelsOf(declared)) {
        if (model === undefined) this.leave(site, receiver, undefined);
        else this.callOnModel(site, name, model, receiver, receiver);
      }
    });
  }

  private methodListener(site: CallSite, receiver: Item, lacks: (() => void) | undefined): (method: Item) => void {
    return (method) => {
      if (method.kind !== "refinement") this.reach(site, method, receiver);
      else if (method.overlaps(Refinement.absent)) lacks?.();
    };
  }

  /**
   * What to do where a model lacks the method. The platform may have it. But a set also holds built-ins that never come
   * to this call, and then neither this platform nor the declared type knows the name.
   */
  private unmodelled(
    site: CallSite,
    name: string,
    model: string | undefined,
    receiver: Item,
  ): (() => void) | undefined {
    if (model === undefined) return undefined;
    return () => {
      const leave = (): void => this.leave(site, LIBRARY, receiver);
      const type = receiverTypeAt(site);
      const host: unknown = Reflect.get(globalThis, model);
      if (typeof host === "function" && name in host.prototype) return leave();
      const builtin = this.program.builtinClass(model);
      const mayBeBuiltin = ({ constructor }: Type["alternatives"][number]): boolean =>
        constructor.sort === "object" &&
        constructor.class !== undefined &&
        extendsClass(constructor.class, builtin) !== false;
      if (type !== undefined) this.askType(type, ({ alternatives }) => alternatives.some(mayBeBuiltin) && leave());
    };
  }

  /** The built-in classes of a type's values, with undefined for any other value. */
  private modelsOf({ opaque, alternatives }: Type): ReadonlySet<string | undefined> {
    const present = opaque
      ? []
      : alternatives.filter(({ constructor }) => Refinement.nullish.admits(constructor) !== true);
    return new Set(present.length > 0 ? present.map(({ constructor }) => this.modelOf(constructor)) : [undefined]);
  }

  private modelOf(constructor: Constructor): string | undefined {
    if (Refinement.strings.admits(constructor)) return "String";
    const info = constructor.sort === "object" ? constructor.class : undefined;
    return info && this.heap.objects.isModelled(info) ? info.name : undefined;
  }

  private reach(site: CallSite, callee: Item, receiver: Item | undefined): void {
    if (callee.kind === "refinement") return;
    if (callee.kind === "unknown" && callee.is === "outside") return this.leave(site, callee, receiver);
    if (callee.kind === "object" ? callee.closure === undefined : callee !== FUNCTIONS) return;
    this.hubs.wake(site);
    if (callee.kind === "object") return this.linking.link(site, callee, receiver);
    const { members } = this.heap.poolOf(FUNCTIONS);
    const hub = this.hubs.join(site, FUNCTIONS, undefined, (own) =>
      members.watch((each) => this.reach(own, each, undefined)),
    );
    if (receiver) this.sets.add(hub.receiver!, receiver);
  }

  /** A call of code that is not in the program: it gets all that it is given, and returns anything. */
  private leave(site: CallSite, to: Outside, receiver: Item | undefined): void {
    const { escapes } = this;
    if (receiver && !site.readsOnly) escapes.escape(receiver, to);
    if (site.exits.includes(to)) return;
    site.exits.push(to);
    this.hubs.wake(site);
    this.sets.add(site.result, to);
    for (const given of site.readsOnly ? [] : [...site.args, site.spread, site.receiver])
      if (given) escapes.escapeAll(given, to);
  }
}

function receiverTypeAt({ point }: CallSite): TypeRef | undefined {
  const instruction = point?.copy.fn.values[point.value];
  return instruction?.op === "call" ? instruction.receiverType : undefined;
}
