export type Shape =
  | { kind: "Dot" }
  | { kind: "Disc"; radius: number }
  | { kind: "Box"; side: number }
  | { kind: "Frame"; inner: Shape };

export function check(condition: boolean): asserts condition {
  if (!condition) throw new Error("check failed");
}
