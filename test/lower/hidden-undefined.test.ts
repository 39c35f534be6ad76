// What the core language shows of an `undefined` that the declared types hide.

import { expect, test } from "vitest";
import { functionNamed, withProgram } from "../coverage/lowered.ts";

test("a read by name may miss just where an index signature gives it its type", () => {
  const text = `type Roles = { owner: 1; [name: string]: 1 };
    const known: Roles = { owner: 1, written: 1 };
    export function f<T extends Record<string, 1>>(roles: Roles, maybe: Roles | undefined, generic: T, plain: { x: 1 }) {
      const { taken } = roles;
      return [roles.owner, roles.dotted, roles["quoted"], maybe?.chained, generic.bounded, plain.x, known.written, known.other, taken];
    }`;
  const missing = withProgram(text, (program) =>
    functionNamed(program, "f").values.flatMap((each) => (each.op === "load" && each.mayMiss ? [each.field] : [])),
  );
  expect(missing).toEqual(["taken", "dotted", "quoted", "chained", "bounded", "other"]);
});

test.each([
  ["for (let i = 0; i < xs.length; i++) void xs[i];", false],
  ["for (let i = 0; i <= xs.length; i++) void xs[i];", true],
  ["for (let i = 0; i < xs.length; i++) { xs.pop(); void xs[i]; }", true],
])("in `%s`, whether the read may miss is %s", (loop, expected) => {
  const misses = withProgram(`export function f(xs: 1[]) { ${loop} }`, (program) =>
    functionNamed(program, "f").values.flatMap((each) =>
      each.op === "load" && each.key !== undefined ? [each.mayMiss] : [],
    ),
  );
  expect(misses).toEqual([expected]);
});
