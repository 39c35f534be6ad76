// The least solution of a growing set of inclusions between sets of values.
//
// A set holds its primitives as one refinement, a few tokens as bits, and all else as members. It has room for only so
// many members of one group, and past that holds the token that covers each in its place. A set that gets such a token
// does the same. The caps are monotone and belong to one set, so each inclusion carries a bounded number of values.

import { Refinement } from "./refinement.ts";

/** A set up to this size is searched, and a larger one is indexed. */
const MAX_SEARCHED = 12;

/** A set of tokens, one bit each. */
export type Tokens = number;

export interface Token {
  readonly kind: "unknown";
  readonly bit: Tokens;
}

export interface Member {
  readonly kind: "object";
  readonly cover: Token;
}

/** Members that share the room in a set. */
export interface Group {
  /** Those that cover its members. */
  readonly covers: Tokens;
  readonly room: number;
}

export interface Widening<M, T> {
  /** The most strings, numbers and bigints that a set names. Past that it has all of their sorts. */
  readonly literals: number;
  readonly groups: readonly Group[];
  /** By the position of its bit. */
  readonly tokens: readonly T[];
  /** From now on its cover stands for this member, wherever the cover goes. */
  absorb(member: M): void;
}

/** It is told of each member and each token once, and of the primitives each time that they have grown. */
export type Listener<M, T> = SetVariable<M, T> | ((item: M | T | Refinement) => void) | Sieve<M>;

/** A listener that takes many tokens at once. A set that has one has most as a rule. */
export interface Sieve<M> {
  value(item: M | Refinement): void;
  tokens(tokens: Tokens): void;
}

const NONE: never[] = [];

export class SetVariable<M, T> {
  members: M[] = NONE;
  tokens: Tokens = 0;
  primitives: Refinement = Refinement.bottom;

  // The rest is the propagation's own.

  /** The listeners have heard of the members below this index, and of these tokens and primitives. */
  settled = 0;
  toldTokens: Tokens = 0;
  toldPrimitives: Refinement = Refinement.bottom;
  isQueued = false;
  /** The covers of the groups for which it has no room. */
  closed: Tokens = 0;
  listeners: Listener<M, T>[] = NONE;
  index: Set<M> | undefined = undefined;

  get empty(): boolean {
    return this.members.length === 0 && this.tokens === 0 && this.primitives.empty;
  }
}

export class Propagation<M extends Member, T extends Token> {
  private queue: SetVariable<M, T>[] = [];
  private tasks: (() => void)[] = [];
  private groups: readonly Group[];

  constructor(private readonly widening: Widening<M, T>) {
    this.groups = widening.groups;
  }

  /** A refinement must hold only primitives. */
  add(set: SetVariable<M, T>, item: M | T | Refinement): void {
    if (item.kind === "refinement") this.addPrimitives(set, item);
    else if (item.kind === "object") this.addMember(set, item);
    else this.addTokens(set, item.bit);
  }

  addTokens(set: SetVariable<M, T>, tokens: Tokens): void {
    if ((tokens & ~set.tokens) === 0) return;
    set.tokens |= tokens;
    this.enqueue(set);
    for (const { covers } of this.groups) if (tokens & covers & ~set.closed) this.close(set, covers);
  }

  /** A new set of these items. */
  setOf(...items: (M | T | Refinement)[]): SetVariable<M, T> {
    const set = new SetVariable<M, T>();
    for (const item of items) this.add(set, item);
    return set;
  }

  /** A new set that has no room for the members which these tokens cover. */
  coarse(covers: Tokens): SetVariable<M, T> {
    const set = new SetVariable<M, T>();
    if (this.groups.length > 0) set.closed = covers;
    return set;
  }

  tokensIn(tokens: Tokens): T[] {
    return this.widening.tokens.filter(({ bit }) => tokens & bit);
  }

  /** Hands all that is in the set, now and later, to the listener. */
  listen(set: SetVariable<M, T>, listener: Listener<M, T>): void {
    if (set === listener) return;
    if (set.listeners === NONE) set.listeners = [listener];
    else set.listeners.push(listener);
    this.relay(listener, set.members, 0, set.settled, set.toldTokens, set.toldPrimitives);
  }

  /** Hands one item to the listener. */
  tell(listener: Listener<M, T>, item: M | T | Refinement): void {
    if (typeof listener === "function") listener(item);
    else if (listener instanceof SetVariable) this.add(listener, item);
    else if (item.kind === "unknown") listener.tokens(item.bit);
    else listener.value(item);
  }

  /** Runs `task` once, as soon as the set has an item that passes. */
  when(set: SetVariable<M, T>, passes: (item: M | T | Refinement) => boolean, task: () => void): void {
    const { primitives, members, tokens } = set;
    if (
      (!primitives.empty && passes(primitives)) ||
      members.some(passes) ||
      (tokens && this.tokensIn(tokens).some(passes))
    )
      return task();
    let isWaiting = true;
    this.listen(set, (item) => {
      if (!isWaiting || !passes(item)) return;
      isWaiting = false;
      task();
    });
  }

  /** Runs `task` before the sets settle, but not on the current stack. */
  defer(task: () => void): void {
    this.tasks.push(task);
  }

  settle(): void {
    while (this.tasks.length > 0 || this.queue.length > 0) {
      // Constraints first, so that values then travel together.
      for (let index = 0; index < this.tasks.length; index++) this.tasks[index]!();
      this.tasks = [];
      const { queue } = this;
      this.queue = [];
      for (const set of queue) this.flush(set);
    }
  }

  /** From now on no set is capped. A set that is made to answer a question then changes no other. */
  liftCaps(): void {
    this.groups = [];
  }

  private addPrimitives(set: SetVariable<M, T>, primitives: Refinement): void {
    const joined = set.primitives.join(primitives);
    if (joined === set.primitives) return;
    set.primitives = joined.exceptions.size > this.widening.literals ? joined.loosened() : joined;
    this.enqueue(set);
  }

  private addMember(set: SetVariable<M, T>, member: M): void {
    if (set.closed & member.cover.bit) {
      this.widening.absorb(member);
      return this.addTokens(set, member.cover.bit);
    }
    if (set.index ? set.index.has(member) : set.members.includes(member)) return;
    if (set.members === NONE) set.members = [member];
    else set.members.push(member);
    this.enqueue(set);
    if (set.members.length > MAX_SEARCHED) (set.index ??= new Set(set.members)).add(member);
    for (const { covers, room } of this.groups)
      if (member.cover.bit & covers && set.members.length > room && count(set.members, covers) > room)
        this.close(set, covers);
  }

  /** The list is replaced and not changed, since a flush may be reading it. */
  private close(set: SetVariable<M, T>, covers: Tokens): void {
    const { members } = set;
    set.closed |= covers;
    if (count(members, covers) === 0) return;
    set.settled -= count(members.slice(0, set.settled), covers);
    set.members = members.filter(({ cover }) => !(cover.bit & covers));
    set.index = undefined;
    for (const member of members) if (member.cover.bit & covers) this.addMember(set, member);
  }

  private enqueue(set: SetVariable<M, T>): void {
    if (!set.isQueued) this.queue.push(set);
    set.isQueued = true;
  }

  private flush(set: SetVariable<M, T>): void {
    const { members, settled, listeners, primitives } = set;
    const { length } = members;
    const tokens = set.tokens & ~set.toldTokens;
    const grown = primitives === set.toldPrimitives ? Refinement.bottom : primitives;
    set.isQueued = false;
    set.settled = length;
    set.toldTokens = set.tokens;
    set.toldPrimitives = primitives;
    // A listener that joins during this loop has been told all that is settled.
    for (let index = 0, total = listeners.length; index < total; index++)
      this.relay(listeners[index]!, members, settled, length, tokens, grown);
  }

  private relay(
    listener: Listener<M, T>,
    members: M[],
    from: number,
    to: number,
    tokens: Tokens,
    primitives: Refinement,
  ): void {
    if (listener instanceof SetVariable) {
      this.addTokens(listener, tokens);
      for (let index = from; index < to; index++) this.addMember(listener, members[index]!);
      if (!primitives.empty) this.addPrimitives(listener, primitives);
      return;
    }
    if (typeof listener !== "function") {
      if (tokens) listener.tokens(tokens);
    } else
      for (let rest = tokens; rest; rest &= rest - 1) listener(this.widening.tokens[31 - Math.clz32(rest & -rest)]!);
    for (let index = from; index < to; index++) this.tell(listener, members[index]!);
    if (!primitives.empty) this.tell(listener, primitives);
  }
}

function count(members: readonly Member[], covers: Tokens): number {
  let total = 0;
  for (const { cover } of members) if (cover.bit & covers) total++;
  return total;
}
