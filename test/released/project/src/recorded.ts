// One finding of each kind, for the baseline to accept.

import { match } from "ts-pattern";
import { check, type Shape } from "./shape.ts";

export function area(shape: Shape): number {
  switch (shape.kind) {
    case "Box":
      return shape.side ** 2;
    default:
      throw new Error("no area");
  }
}

export function radius(shape: Shape): number {
  check(shape.kind === "Disc");
  return shape.radius;
}

export const size = (shape: Shape): string =>
  match(shape)
    .with({ kind: "Frame", inner: { kind: "Box" } }, () => "large")
    .with({ kind: "Dot" }, () => "small")
    .run();

export class Table {
  roll(shape: Shape): void {
    if (shape.kind === "Box") throw new Error("a message so long that the baseline keeps only its start, which is all that it needs to know this failure from the others");
  }
}

export function side(shape: Shape): number {
  return (shape as Extract<Shape, { kind: "Box" }>).side;
}

export function shout(name?: string): string {
  return name!.toUpperCase();
}

export function first(shapes: Shape[]): Shape {
  return shapes[0]!;
}

export function grow(shape: Shape): void {
  switch (shape.kind) {
    case "Disc":
      shape.radius++;
      break;
    case "Box":
      shape.side++;
      break;
  }
}

export function corners(shape: Shape): number {
  switch (true) {
    case shape.kind === "Box":
      return 4;
    case shape.kind === "Box" && shape.side === 0:
      return 1;
  }
  return 0;
}
