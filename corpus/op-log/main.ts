// A short editing session.

import { Document } from "./document.ts";

const draft = new Document();
draft.submit({ type: "insert", at: 0, text: "hello world" });
draft.submit({ type: "checkpoint", label: "saved" });
draft.submit({ type: "replace", at: 6, before: "world", after: "there" });
for (let step = 0; step < 3; step++) {
  draft.undo();
  console.log(draft.read());
}
