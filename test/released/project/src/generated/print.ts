// The settings drop this file's findings.

import type { Shape } from "../shape.ts";

export function print(shape: Shape): string {
  switch (shape.kind) {
    case "Box":
      return "box";
    default:
      throw new Error("cannot print");
  }
}
