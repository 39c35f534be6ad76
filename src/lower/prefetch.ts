// Asks ahead, in a few batches, for the types that lowering is known to need.

import { SyntaxKind } from "typescript/ast";
import { prefetch } from "../core/types.ts";
import type { Typing } from "./emit/context.ts";
import type { Shared } from "./emit/shared.ts";
import { claimedKeys, keysOf, mayLack, needsKeyType, sortOfKey } from "./places/keys.ts";
import { claimOf, isTransparent } from "./sites/casts.ts";
import { assignmentOf, erased, isCast, type Syntax } from "./syntax.ts";

export function prefetchTypes(shared: Shared): void {
  const cx: Typing = {
    shared,
    names: shared.names,
    type: (node) => shared.ref(node),
    currentType: (node) => shared.currentRef(node),
  };
  prefetch(
    shared.types,
    shared.binder.typed.flatMap((node) => askingOf(cx, node) ?? []),
  );
}

function askingOf(cx: Typing, node: Syntax): (() => unknown) | undefined {
  if (isCast(node)) return isTransparent(node.type) ? undefined : () => claimOf(cx, node);
  if (node.kind !== SyntaxKind.ElementAccessExpression) return undefined;
  const key = node.argumentExpression;
  if (cx.names.key(key) !== undefined) return undefined;
  if (isAssigned(node)) return () => claimedKeys(cx, key);
  return () => {
    const keys = keysOf(cx, key);
    // The object's type is dear, so the made-up type of a key must not lead to it.
    if (!needsKeyType(erased(key)) || !cx.shared.types.want(cx.shared.currentRef(key))) return;
    if (keys) mayLack(cx, node, keys);
    sortOfKey(cx, node, keys !== undefined);
  };
}

const isAssigned = (node: Syntax): boolean => assignmentOf(node.parent)?.left === node;
