// Dead clauses that depend on declared types, and those that must not be reported for that reason.

import { expect, test } from "vitest";
import { cover } from "../../src/coverage/index.ts";
import { withProgram } from "./lowered.ts";

/** A clause that is to be reported is followed by its finding. */
const text = `
type Side = "left" | "right";
class Animal { eat() {} }
class Cat extends Animal { purr() {} }
interface Socket { state: "open" | "closed" }
declare function poll(socket: Socket): boolean;

function harmless(side: Side) {
  switch (side) {
    case "left": case "right": return 1;
    default: return 0; // defensive redundant
  }
}
function failing(side: Side) {
  switch (side) {
    case "left": case "right": return 1;
    default: throw 0;
  }
}
function doubting(side: Side) {
  switch (side as unknown) {
    case undefined: case "up": return 0;
    case "left": return 1;
  }
}
function claimed(text: string) {
  switch (JSON.parse(text) as Side) {
    case "left": case "right": return 1;
    default: return 0;
  }
}
function shadowed(pet: unknown) {
  switch (true) {
    case pet instanceof Animal: return 1;
    case pet instanceof Cat: return 2; // redundant
  }
}
function changing(socket: Socket) {
  switch (true) {
    case socket.state === "open": return 1;
    case poll(socket) && socket.state === "open": return 2;
  }
}
function neverEntered(side: Side) {
  if (side === "left" || side === "right") return 0;
  switch (side as Side) {
    case "left": return 1;
  }
}`;

test("just the marked clauses are reported", () => {
  const { clauses } = withProgram(text, (program) => cover(program, new Set(["redundant", "inaccessible"])));
  const found = clauses.map(({ location, rule, defensive }) => [location.line, defensive ? `defensive ${rule}` : rule]);
  const marked = text
    .split("\n")
    .flatMap((line, index) => (line.includes("// ") ? [[index + 1, line.split("// ")[1]]] : []));
  expect(found).toEqual(marked);
});

test("the candidates for dead-case are the clauses that their types allow, if that rule is on", () => {
  const [off, on] = withProgram(text, (program) => [
    cover(program, new Set(["redundant"])),
    cover(program, new Set(["dead-case"])),
  ]);
  expect(off.live).toEqual([]);
  expect(on.live.filter(({ fn }) => fn.name === "doubting")).toHaveLength(1);
});
