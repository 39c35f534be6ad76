// The states of a download, and the events that move it between them.

export type State =
  | { readonly status: "idle" }
  | { readonly status: "loading"; readonly attempt: number }
  | { readonly status: "done"; readonly body: string }
  | { readonly status: "failed"; readonly reason: string };

export type Event =
  | { readonly type: "start" }
  | { readonly type: "receive"; readonly body: string }
  | { readonly type: "timeout" }
  | { readonly type: "cancel" };
