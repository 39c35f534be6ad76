// Prints an uncovered set as patterns: `Imp`, `Not(arg: And)`, `(Text, Num)`.

import { constructorName, type Constructor } from "../../core/constructors.ts";
import { ANY_FIELD, CONTENT, KEY } from "../../core/fields.ts";
import { isNullish, typeName, type Cell, type Scrutinee } from "../cells/partition.ts";
import {
  all,
  BOTTOM,
  cellsIn,
  lowest,
  member,
  some,
  type Box,
  type Cells,
  type Constraint,
} from "../logic/constraint.ts";
import { hull, narrow } from "../logic/narrowing.ts";
import { minimise, project } from "../logic/search.ts";
import type { Slot } from "../trees/slice.ts";
import type { Inhabitation } from "./inhabitation.ts";

/** How many patterns are listed for a match on one value, and for a match on several. */
const MAX_PATTERNS = 32;
const MAX_COMBINATIONS = 8;

/** With more slots than this, a list of patterns may end in MORE although it is complete. */
const MAX_EXACT_SLOTS = 12;

/** Stands for the patterns that are not listed. */
const MORE = "...";

/** Stands for what a value may be beyond its type: as a field of an alternative that does not declare it, say. */
const UNDECLARED = "other";

/** How the items of a collection are named. */
const labels = new Map([
  [ANY_FIELD, "element"],
  [KEY, "key"],
  [CONTENT, "value"],
]);

/** The printed name of a constructor of a value, which is its class where the match is `byTypeof`. */
export function nameIn({ constructors, natural }: Scrutinee, constructor: Constructor, byTypeof: boolean): string {
  if (byTypeof && constructor.sort === "literal" && !isNullish(constructor)) return typeName(constructor);
  if (natural && constructor.sort === "number") return "[_, ...]";
  if (constructor.sort !== "literal" || constructor.name !== undefined) return constructorName(constructor);
  const { value } = constructor;
  if (natural && typeof value === "number")
    return value <= 4 ? `[${Array(value).fill("_").join(", ")}]` : `[${value} elements]`;
  return constructorName(constructors.find((one) => one.sort === "literal" && one.value === value) ?? constructor);
}

export class Patterns {
  private readonly slots: readonly Slot[];

  /** `shown` are the slots that patterns speak of, in rising order. */
  constructor(
    private readonly inhabitation: Inhabitation,
    private readonly shown: readonly number[],
  ) {
    this.slots = inhabitation.slots;
  }

  /**
   * Patterns for the solutions of `uncovered`, of which `first` is one. What no type declares is listed only if
   * nothing else is missing, and its `null` and `undefined` only if that is all.
   */
  missing(uncovered: Constraint, first: Box): string[] {
    const { glance, space } = this.inhabitation;
    const loose = this.shown.filter((slot) =>
      space.partitions[slot]!.cells.some((cell) => !this.isDeclared(slot, cell)),
    );
    for (const allowsOther of loose.length > 0 ? [false, true] : []) {
      const listed = (slot: number): Cells =>
        space.partitions[slot]!.where(
          (cell) => this.isDeclared(slot, cell) || (allowsOther && !isNullish(cell.constructor)),
        );
      const part = all([...loose.map((slot) => member(slot, listed(slot) | BOTTOM)), uncovered]);
      const solution = glance(part);
      if (solution) return this.list(part, solution);
    }
    return this.list(uncovered, first);
  }

  /** Patterns that together match every solution of `uncovered`. */
  private list(uncovered: Constraint, first: Box): string[] {
    const { glance, axioms } = this.inhabitation;
    const limit = this.shown.length > 1 ? MAX_COMBINATIONS : MAX_PATTERNS;
    const patterns = new Set<string>();
    let rest = uncovered;
    for (let count = 0, solution: Box | undefined = first; solution; count++, solution = glance(rest)) {
      if (count === limit) return [...patterns, MORE];
      const names = this.firstRow(rest, solution);
      patterns.add(this.print(names));
      rest = all([rest, some(Array.from(names, ([slot, name]) => member(slot, ~this.named(slot, name))))]);
    }
    // The solver is worth its time for a match on a few values, but not for the description of a tangle of them.
    const isComplete =
      this.slots.length > MAX_EXACT_SLOTS ? narrow(all([rest, axioms])) === false : !this.inhabitation.find(rest);
    return isComplete ? [...patterns] : [...patterns, MORE];
  }

  /** Constructors of one shown value that always get past the failure; in a match on one value, those that may. */
  handles(uncovered: Constraint, covered: Constraint): string[] {
    const { glance, axioms, space } = this.inhabitation;
    const failing = hull(narrow(all([uncovered, axioms])));
    for (const slot of this.shown) {
      const partition = space.partitions[slot]!;
      const passing = project(covered, slot, partition.evaluated, glance);
      const always = passing & ~cellsIn(failing, slot);
      const cells = partition.within(always === 0n && this.shown.length === 1 ? passing : always);
      const names = [...new Set(cells.map((cell) => this.name(slot, cell)))];
      if (names.some((name) => name !== "object" && name !== UNDECLARED)) return names;
    }
    return [];
  }

  /** The names in an early solution. A slot that need not be evaluated has none: it may be anything. */
  private firstRow(constraint: Constraint, solution: Box): Map<number, string> {
    const { glance, space } = this.inhabitation;
    const names = new Map<number, string>();
    let [row, box] = [constraint, solution];
    for (const slot of this.shown) {
      box = minimise(row, slot, box, glance);
      const position = lowest(cellsIn(box, slot));
      if (position > 0) names.set(slot, this.name(slot, space.partitions[slot]!.at(position)));
      row = all([member(slot, position > 0 ? this.named(slot, names.get(slot)!) : BOTTOM), row]);
    }
    return names;
  }

  private isDeclared(slot: number, { origin }: Cell): boolean {
    const { typed } = this.slots[slot]!.domain;
    return typed.length === 0 || origin < typed.length;
  }

  private name(slot: number, cell: Cell): string {
    if (!this.isDeclared(slot, cell) && !isNullish(cell.constructor)) return UNDECLARED;
    return nameIn(this.slots[slot]!.domain, cell.constructor, this.inhabitation.space.partitions[slot]!.byTypeof);
  }

  private named(slot: number, name: string): Cells {
    return this.inhabitation.space.partitions[slot]!.where((cell) => this.name(slot, cell) === name);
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
    const others = fields.filter(
      (field) => field !== tag && field === fields.find(({ load }) => load.field === field.load.field),
    );
    const list = others.map(({ load, text }) => `${labels.get(load.field) ?? load.field}: ${text}`).join(", ");
    if (head !== undefined) return others.length > 0 ? `${head}(${list})` : head;
    return others.length > 1 ? `{ ${list} }` : others[0]!.text;
  }
}
