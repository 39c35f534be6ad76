// Where the program builds each constructor, for a finding whose way back to its origin was not followed to its end.

import { cached } from "../../core/cached.ts";
import { type Constructor, literalKey } from "../../core/constructors.ts";
import type { Span } from "../../core/source.ts";
import type { Obligation } from "../../coverage/index.ts";
import { classOf } from "../flow/heap/objects.ts";
import type { Flow } from "../flow/index.ts";
import { canonical } from "../schemes/tests.ts";

export class Builders {
  private index: Map<string, Span[]> | undefined = undefined;

  constructor(private readonly flow: Flow) {}

  /** A place that builds the constructor, in code that can be reached: the nearest to the obligation. */
  of(constructor: Constructor, { fn, subjects }: Obligation): Span | undefined {
    const index = (this.index ??= this.gather());
    const fields = subjects.flatMap(({ value }) => {
      const load = fn.values[canonical(fn, value)]!;
      return load.op === "load" ? [load.field] : [];
    });
    const key =
      constructor.sort === "literal"
        ? literalKey(constructor.value)
        : constructor.sort === "object"
          ? `class ${constructor.class?.id}`
          : constructor.sort;
    const spans = [...fields, ""].map((field) => index.get(`${field} ${key}`)).find((each) => each !== undefined) ?? [];
    return spans.find(({ source }) => source === fn.span.source) ?? spans[0];
  }

  private gather(): Map<string, Span[]> {
    const index = new Map<string, Span[]>();
    const note = (field: string, key: string, span: Span): void =>
      void cached(index, `${field} ${key}`, () => []).push(span);
    const functions = this.flow.program.functions.filter(({ span }) => !span.source.model);
    for (const fn of functions.toSorted((a, b) =>
      a.span.source.path < b.span.source.path ? -1 : Number(a.span.source.path > b.span.source.path),
    )) {
      const copies = this.flow.copiesOf(fn);
      for (const [value, instruction] of fn.values.entries()) {
        if (!copies.some(({ live }) => live[instruction.block])) continue;
        const { span } = instruction;
        if (instruction.op === "literal") note("", literalKey(instruction.value), span);
        for (const { field, value: part } of instruction.op === "object" ? instruction.entries : []) {
          const tag = fn.values[canonical(fn, part)]!;
          if (tag.op === "literal") note(field, literalKey(tag.value), span);
        }
        const made =
          instruction.op === "call" && instruction.construct
            ? copies.flatMap(({ calls }) => calls.get(value)?.[0]?.edges[0]?.instances[0] ?? [])
            : [];
        if (made[0]) note("", `class ${classOf(made[0])?.id}`, span);
      }
    }
    return index;
  }
}
