// Asks ahead, in a few batches, for the types that lowering is known to need.

import { SyntaxKind } from "typescript/ast";
import { prefetch } from "../core/types.ts";
import { claimOf } from "./conditions/assertions.ts";
import type { Typing } from "./emit/context.ts";
import type { Shared } from "./emit/shared.ts";
import { keysOf, mayLack, needsKeyType, sortOfKey } from "./places/keys.ts";
import { bare, type Syntax, syntax } from "./syntax.ts";

export function prefetchTypes(shared: Shared): void {
  const cx: Typing = { shared, names: shared.names, type: (node) => shared.ref(node) };
  prefetch(
    shared.types,
    shared.binder.typed.flatMap((node) => askingOf(cx, node) ?? []),
  );
}

function askingOf(cx: Typing, node: Syntax): (() => unknown) | undefined {
  if (node.kind === SyntaxKind.AsExpression || node.kind === SyntaxKind.TypeAssertionExpression)
    return () => claimOf(cx, node);
  if (node.kind !== SyntaxKind.ElementAccessExpression) return undefined;
  const key = node.argumentExpression;
  if (cx.names.key(key) !== undefined) return undefined;
  if (isAssigned(node)) return () => keysOf(cx, key);
  return () => {
    const keys = keysOf(cx, key);
    // The object's type is dear, so the made-up type of a key must not lead to it.
    if (!needsKeyType(bare(key)) || !cx.shared.types.want(cx.shared.ref(key))) return;
    if (keys) mayLack(cx, node, keys);
    sortOfKey(cx, node, keys !== undefined);
  };
}

function isAssigned(node: Syntax): boolean {
  const parent = syntax(node.parent);
  const isAssignment =
    parent.kind === SyntaxKind.BinaryExpression && parent.operatorToken.kind === SyntaxKind.EqualsToken;
  return isAssignment && parent.left === node;
}
