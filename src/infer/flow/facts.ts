// What flow finds, as plain data: copies of functions, the objects that they build, and the calls and writes between them.

import type { Constructor } from "../../core/constructors.ts";
import type { Closure, Fn, Value } from "../../core/program.ts";
import type { Span } from "../../core/source.ts";
import type * as propagation from "../../solve/propagation.ts";
import type { Refinement } from "../../solve/refinement.ts";
import type { Scheme } from "../schemes/scheme.ts";
import type { Cover, Outside, Unknown } from "./unknowns.ts";

export type Member = HeapObject | Unknown;
export type Item = Member | Refinement;
export type Values = propagation.SetVariable<HeapObject, Unknown>;
export type Listener = propagation.Listener<HeapObject, Unknown>;
export type Sets = propagation.Propagation<HeapObject, Unknown>;

/** One instruction of one copy. */
export interface Point {
  readonly copy: Copy;
  readonly value: Value;
}

/** One instance of a function's scheme. */
export interface Copy {
  readonly id: number;
  readonly fn: Fn;
  readonly scheme: Scheme;
  /** The call for which it was made. A function's shared copy has none, nor has the one that the outside calls. */
  readonly maker: CallSite | undefined;
  /** How many calls of function values lie between it and a copy with no maker. */
  readonly depth: number;
  /** By variable; undefined until something uses it. */
  readonly sets: (Values | undefined)[];
  /** By block: 1 once it can be reached. */
  readonly live: Uint8Array;
  readonly result: Values;
  readonly callers: Edge[];
  /** The outside code that calls it. */
  readonly entrants: Outside[];
  /** The function values through which it is called. */
  readonly closures: Set<HeapObject>;
  /** By instruction. */
  readonly calls: Map<Value, CallSite[]>;
  readonly objects: Map<Value, HeapObject>;
}

export interface Arguments {
  readonly args: readonly Values[];
  /** An array with the arguments that follow `args`. */
  readonly spread: Values | undefined;
  readonly construct: boolean;
  /** Outside code that it reaches keeps nothing, and writes to nothing. */
  readonly readsOnly: boolean;
}

/** The values at a call's point that it is made of. An argument that is no such value is undefined. */
export interface Operands {
  /** A function value, or the name of a member of the receiver. */
  readonly callee?: Value | string | undefined;
  readonly receiver?: Value | undefined;
  readonly args: readonly (Value | undefined)[];
  readonly spread?: Value | undefined;
}

/** A call that the program spells out, or one that a read or a write of a field stands for. */
export type CallRole = "call" | "getter" | "setter" | "iteration";

export interface CallSite extends Arguments {
  /** Undefined for a hub: one call that stands for all those of one name on values that are not told apart. */
  readonly point: Point | undefined;
  readonly role: CallRole;
  readonly operands: Operands;
  /** Undefined where the callee is a member, which is called on just the receivers that have it. */
  readonly receiver: Values | undefined;
  readonly result: Values;
  readonly edges: Edge[];
  /** The outside code that it reaches. */
  readonly exits: Outside[];
  /** The hubs that it goes through. */
  readonly hubs: CallSite[];
  /** For a hub: the calls that go through it. */
  readonly clients: CallSite[];
}

export interface Edge {
  readonly site: CallSite;
  readonly callee: Copy;
  /** What the callee gets as `this`. */
  readonly self: Values;
  /** The function values that lead here. A static call has none. */
  readonly closures: Set<HeapObject>;
  /** The array that each of the callee's rest parameters gets. */
  readonly rests: Map<Value, HeapObject>;
  /** What `new` makes, by class. */
  readonly instances: HeapObject[];
}

/** A field with which an object is built. */
export interface Entry {
  readonly field: string;
  readonly values: Values;
  /** The value at the object's origin that it holds, or whose field `via` it holds. Without one, it is a constant. */
  readonly value?: Value | undefined;
  readonly via?: string;
  /** Where the constant is written, if not at the origin. */
  readonly span?: Span;
}

export interface Write {
  readonly field: string;
  readonly from: Values;
  readonly point: Point;
  /** It is part of the object's construction. */
  readonly initial: boolean;
}

/** All objects that one point builds. */
export interface HeapObject {
  readonly kind: "object";
  readonly id: number;
  /** Undefined for one that no code of the program builds. */
  readonly origin: Point | undefined;
  readonly sort: Constructor;
  /** Later ones win. */
  readonly entries: readonly Entry[];
  readonly closure: Closure | undefined;
  /** The built-in class of which it is a direct or indirect instance. */
  readonly model: string | undefined;
  /** Where a field that it lacks is looked up. */
  readonly prototype: Values | undefined;
  /** For an instance or the array of a rest parameter: the copy that is entered with it, and the value that it is there. */
  entered?: { readonly copy: Copy; readonly value: Value | undefined };
  /** What stands for it in a set that has no room. */
  readonly cover: Cover;
}

/** A closure holds what it captures in hidden fields. */
export const captureField = (fn: number, index: number): string => `$$capture ${fn}.${index}`;

/** The variables of all modules are the fields of one object. */
export const globalField = (global: number): string => `$$global ${global}`;

export const isOutside = (item: Item): item is Outside => item.kind === "unknown" && item.is === "outside";
export const isCover = (item: Item): item is Cover => item.kind === "unknown" && item.is === "cover";

/** Whether it is the top level of a module, which nothing calls. */
export const isTopLevel = ({ callers, entrants }: Copy): boolean => callers.length + entrants.length === 0;

/** The built-in class of the item, if it has one. */
export const modelOf = (item: Item): string | undefined =>
  item.kind === "object" || isCover(item) ? item.model : undefined;
