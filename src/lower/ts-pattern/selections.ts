// What `P.select` has picked out so far, and what the handler gets of it.

import { type Builder, Label, type Variable } from "../../core/builder.ts";
import type { Value } from "../../core/program.ts";
import type { Span } from "../../core/source.ts";
import type { SelectionName } from "./patterns.ts";

export class Selections {
  private readonly variables = new Map<SelectionName, Variable>();

  constructor(
    private readonly b: Builder,
    private readonly span: Span,
    names: readonly SelectionName[],
  ) {
    for (const name of names) this.variables.set(name, { assignments: [], type: undefined });
    this.clear(names);
  }

  get(name: SelectionName): Value {
    return this.b.read(this.variables.get(name)!) ?? this.b.literal(undefined, this.span);
  }

  set(name: SelectionName, value: Value): void {
    this.b.assign(this.variables.get(name)!, value);
  }

  clear(names: readonly SelectionName[]): void {
    for (const name of names) this.set(name, this.b.literal(undefined, this.span));
  }

  /** Lowers a combinator, whose selections count only if it matches. Those of a failed object or tuple pattern stay. */
  tentatively(names: readonly SelectionName[], no: Label, lower: (failed: Label) => void): void {
    if (names.length === 0) return lower(no);
    const { b } = this;
    const before = names.map((name) => this.get(name));
    const [failed, matched] = [new Label(), new Label()];
    lower(failed);
    b.jump(matched);
    b.place(failed);
    names.forEach((name, index) => this.set(name, before[index]!));
    b.jump(no);
    b.place(matched);
  }

  /** The anonymous selection, and then an object of the named ones, as far as there are such. */
  results(): Value[] {
    const { b, span, variables } = this;
    const entries = [...variables.keys()].flatMap((field) =>
      field === undefined ? [] : [{ field, value: this.get(field) }],
    );
    const anonymous = variables.has(undefined) ? [this.get(undefined)] : [];
    if (entries.length === 0) return anonymous;
    const object = b.emit({ op: "object", entries }, span);
    for (const { field, value } of entries) b.remember(object, field, value);
    return [...anonymous, object];
  }
}
