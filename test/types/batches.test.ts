// Questions that are noted, and then put to the compiler together.

import { expect, test } from "vitest";
import { pathType, prefetch } from "../../src/core/types.ts";
import { declare, show } from "./declared.ts";

const { table, declaration } = declare(`
  type Wanted = "a" | "b";
  type Rehearsed = { tag: "x" };
  type Deep = { one: { two: { three: 3 } } };
  type Deeper = { a: { b: { c: { d: { e: { f: { g: 7 } } } } } } };
`);

function pathOf(alias: string, fields: readonly string[]): () => string {
  const ref = table.ref(declaration(alias));
  return () => show(pathType(table, ref, fields));
}

test("a type that is wanted is there after the next fetch", () => {
  const ref = table.ref(declaration("Wanted"));
  expect(table.want(ref)).toBe(false);
  table.fetch();
  expect([table.want(ref), show(table.of(ref))]).toEqual([true, "a b"]);
});

test("a rehearsal gets one answer deeper each time, and its made-up answers are not kept", () => {
  const asking = pathOf("Rehearsed", ["tag"]);
  const rounds = [1, 2, 3].map(() => {
    let answer = "";
    const isAnswered = table.rehearse(() => (answer = asking()));
    table.fetch();
    return `${isAnswered} ${answer}`;
  });
  expect(rounds).toEqual(["false any", "false any", "true x"]);
});

test("after a prefetch, nothing is left to ask", () => {
  const asking = pathOf("Deep", ["one", "two", "three"]);
  prefetch(table, [asking]);
  expect([table.rehearse(asking), asking()]).toEqual([true, "3"]);
});

test("what lies too deep for a prefetch is asked for when it is needed", () => {
  const asking = pathOf("Deeper", ["a", "b", "c", "d", "e", "f", "g"]);
  prefetch(table, [asking]);
  expect([table.rehearse(asking), asking()]).toEqual([false, "7"]);
});
