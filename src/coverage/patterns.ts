// Prints an uncovered set as patterns: `Imp`, `Not(arg: And)`, `(Text, Num)`.

import { constructorName, type Constructor } from "../core/constructors.ts";
import type { Inhabitation } from "./inhabitation.ts";
import { all, BOTTOM, member, some, type Cells, type Constraint } from "./logic/constraint.ts";
import { least, project } from "./logic/search.ts";
import type { Scrutinee } from "./partition.ts";
import type { Slot } from "./slice.ts";

/** How many patterns are listed for a match on one value, and for a match on several. */
const MAX_PATTERNS = 32;
const MAX_COMBINATIONS = 8;

/** Stands for the patterns past the cap. */
const MORE = "...";

/** The printed name of a constructor of a value. */
export function nameIn({ constructors, natural }: Scrutinee, constructor: Constructor): string {
  if (natural && constructor.sort === "number") return "[_, ...]";
  if (constructor.sort !== "literal" || constructor.name !== undefined) return constructorName(constructor);
  const { value } = constructor;
  if (natural && typeof value === "number")
    return value <= 4 ? `[${Array(value).fill("_").join(", ")}]` : `[${value} elements]`;
  return constructorName(constructors.find((one) => one.sort === "literal" && one.value === value) ?? constructor);
}

export class Patterns {
  /** `shown` are the slots that patterns speak of, in rising order. */
  constructor(
    private readonly slots: readonly Slot[],
    private readonly shown: readonly number[],
    private readonly inhabitation: Inhabitation,
  ) {}

  /** Patterns that together match every solution of `uncovered`, in the order of the declared types. */
  missing(uncovered: Constraint): string[] {
    const { find } = this.inhabitation;
    const limit = this.shown.length > 1 ? MAX_COMBINATIONS : MAX_PATTERNS;
    const patterns = new Set<string>();
    let rest = uncovered;
    for (let count = 0; find(rest); count++) {
      if (count === limit) return [...patterns, MORE];
      const names = new Map<number, string>();
      const others: Constraint[] = [];
      let row = rest;
      for (const slot of this.shown) {
        const position = least(row, slot, find);
        if (position > 0) names.set(slot, this.name(slot, position));
        const cells = position > 0 ? this.named(slot, names.get(slot)!) : BOTTOM;
        row = all([member(slot, cells), row]);
        if (position > 0) others.push(member(slot, ~cells));
      }
      patterns.add(this.print(names));
      rest = all([rest, some(others)]);
    }
    return [...patterns];
  }

  /** Constructors of one shown value that always get past the failure; in a match on one value, those that may. */
  handles(uncovered: Constraint, covered: Constraint): string[] {
    const { find, findSpelled, space } = this.inhabitation;
    const lists = this.shown.map((slot) => {
      const partition = space.partitions[slot]!;
      const passing = project(covered, slot, partition.evaluated, findSpelled);
      const always = passing & ~project(uncovered, slot, passing, find);
      const cells = partition.within(always === 0n && this.shown.length === 1 ? passing : always);
      return [...new Set(cells.map(({ constructor }) => nameIn(this.slots[slot]!.domain, constructor)))];
    });
    return lists.find((names) => names.some((name) => name !== "object")) ?? [];
  }

  private name(slot: number, position: number): string {
    return nameIn(this.slots[slot]!.domain, this.inhabitation.space.partitions[slot]!.at(position).constructor);
  }

  private named(slot: number, name: string): Cells {
    const { domain } = this.slots[slot]!;
    return this.inhabitation.space.partitions[slot]!.where(({ constructor }) => nameIn(domain, constructor) === name);
  }

  private print(names: ReadonlyMap<number, string>): string {
    const rootOf = (slot: number): number => {
      const { load } = this.slots[slot]!;
      return load ? rootOf(load.object) : slot;
    };
    const roots = [...new Set(this.shown.map(rootOf))].toSorted((a, b) => a - b);
    const parts = roots.map((root) => this.printSlot(root, names) ?? "_");
    return parts.length > 1 ? `(${parts.join(", ")})` : (parts[0] ?? "_");
  }

  private printSlot(slot: number, names: ReadonlyMap<number, string>): string | undefined {
    const fields = this.slots.flatMap(({ load }, child) => {
      const text = load?.object === slot ? this.printSlot(child, names) : undefined;
      return load && text !== undefined ? [{ load, text }] : [];
    });
    const own = names.get(slot);
    if (fields.length === 0) return own;
    const tag = fields.find(({ load }) => load.projection.isTag);
    const head = tag?.text ?? (own === "object" ? undefined : own);
    const others = fields.filter((field) => field !== tag);
    const list = others.map(({ load, text }) => `${load.field}: ${text}`).join(", ");
    if (head !== undefined) return others.length > 0 ? `${head}(${list})` : head;
    return others.length > 1 ? `{ ${list} }` : others[0]!.text;
  }
}
