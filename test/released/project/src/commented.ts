// One ignore comment of each form, and a deliberate failure.

import { check, type Shape } from "./shape.ts";

export function width(shape: Shape): number {
  switch (shape.kind) {
    case "Box":
      return shape.side;
    default:
      // matchproof-ignore switch: on a line of its own
      throw new Error("no width");
  }
}

export function diameter(shape: Shape): number {
  check(shape.kind === "Disc"); // matchproof-ignore assert: at the end of a line
  return 2 * shape.radius;
}

/* matchproof-ignore guard, cast: two rules, over a whole function */
export function height(shape: Shape): number {
  if (shape.kind === "Dot") throw new Error("no height");
  return (shape as Extract<Shape, { kind: "Box" }>).side;
}

class Refusal extends Error {}

export function weight(shape: Shape): number {
  switch (shape.kind) {
    case "Box":
      return shape.side;
    default:
      throw new Refusal("no weight");
  }
}
