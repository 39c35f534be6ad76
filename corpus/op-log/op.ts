// The edits that can be made to a text.

export type Op =
  | { readonly type: "insert"; readonly at: number; readonly text: string }
  | { readonly type: "remove"; readonly at: number; readonly text: string }
  | { readonly type: "replace"; readonly at: number; readonly before: string; readonly after: string }
  | { readonly type: "checkpoint"; readonly label: string };

export function applyTo(text: string, op: Op): string {
  switch (op.type) {
    case "insert":
      return text.slice(0, op.at) + op.text + text.slice(op.at);
    case "remove":
      return text.slice(0, op.at) + text.slice(op.at + op.text.length);
    case "checkpoint":
      return text;
    default:
      throw new Error("a replacement is applied as a removal and an insertion");
  }
}

export function invert(op: Op): Op {
  switch (op.type) {
    case "insert":
      return { type: "remove", at: op.at, text: op.text };
    case "remove":
      return { type: "insert", at: op.at, text: op.text };
    default:
      throw new Error(`cannot undo a ${op.type}`);
  }
}
