// A text with a log of its edits. The log never holds a replacement, but `undo` forgets that it may hold a checkpoint.

import { applyTo, invert, type Op } from "./op.ts";

export class Document {
  private text = "";
  private readonly log: Op[] = [];

  submit(op: Op): void {
    if (op.type === "replace") {
      this.record({ type: "remove", at: op.at, text: op.before });
      this.record({ type: "insert", at: op.at, text: op.after });
    } else {
      this.record(op);
    }
  }

  undo(): void {
    const last = this.log.pop();
    if (last) this.text = applyTo(this.text, invert(last));
  }

  read(): string {
    return this.text;
  }

  private record(op: Op): void {
    this.text = applyTo(this.text, op);
    this.log.push(op);
  }
}
