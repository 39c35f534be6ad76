// `this` in a method that is described. An outside value would not do: its methods are outside code, so what the
// method requires by way of the other methods of its class would be missed.

import type { ClassInfo } from "../../core/constructors.ts";
import { isHidden } from "../../core/fields.ts";
import type { Fn, Instruction, Member } from "../../core/program.ts";
import type { Span } from "../../core/source.ts";
import { NO_TAGS } from "../constraints/allocations.ts";
import { type Fact, HeapObject } from "../solution/objects.ts";
import { fieldOfOne } from "../solution/sets.ts";
import type { Solution } from "../solution/solution.ts";

export interface Receiver {
  /** It has the methods of its class, and no fields yet. */
  readonly object: HeapObject;
  /** The members that may hold any value of their types: fields, and abstract methods. */
  readonly fields: ReadonlyMap<string, Member>;
}

/** Undefined unless `fn` is a method of a class that a module-level name holds. The solution must be settled. */
export function receiverOf(solution: Solution, fn: Fn, self: Instruction): Receiver | undefined {
  const found = classAround(solution, fn);
  if (found === undefined || self.type === undefined) return undefined;
  const { fact, info } = found;
  const { types, classes, functions } = solution.program;
  const isStatic = types.of(self.type).alternatives.some(({ constructor }) => constructor.sort === "function");
  if (isStatic) return { object: fact.value, fields: new Map() };

  const members = new Map<string, Member>();
  for (let link: ClassInfo["parent"] = info; typeof link === "object"; link = link.parent)
    for (const [name, member] of classes.get(link)?.members ?? []) if (!members.has(name)) members.set(name, member);
  const allocation = { ...fact.value.allocation, shape: `this ${info.name}`, tags: NO_TAGS, closure: undefined };
  const sort = { sort: "object", class: info, exact: false } as const;
  const object = new HeapObject(allocation, [], sort, fieldOfOne(solution, fact, "prototype"));
  const hasBody = (name: string, { span }: Member): boolean =>
    functions.some((each) => each.name.endsWith(`.${name}`) && contains(each.span, span));
  const fields = [...members].filter(
    ([name, member]) => !isHidden(name) && !(member.kind === "method" && hasBody(name, member)),
  );
  return { object, fields: new Map(fields) };
}

const contains = (outer: Span, inner: Span): boolean =>
  outer.source === inner.source && outer.start <= inner.start && inner.end <= outer.end;

function classAround(solution: Solution, { span }: Fn): { fact: Fact<HeapObject>; info: ClassInfo } | undefined {
  const { globals, classes } = solution.program;
  const declares = (info: ClassInfo): boolean =>
    [...(classes.get(info)?.members.values() ?? [])].some((member) => contains(span, member.span));
  for (let global = 0; global < globals; global++) {
    for (const fact of solution.global(global).facts) {
      const info = fact.value.kind === "object" ? fact.value.allocation.closure?.class?.info : undefined;
      if (info && declares(info)) return { fact: fact as Fact<HeapObject>, info };
    }
  }
  return undefined;
}
