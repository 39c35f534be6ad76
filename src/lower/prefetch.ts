// Asks ahead, in a few batches, for the types that lowering is known to need.

import { SyntaxKind } from "typescript/ast";
import { prefetch } from "../core/types.ts";
import { constantByType } from "./conditions/equality.ts";
import type { Typing } from "./emit/context.ts";
import type { Shared } from "./emit/shared.ts";
import { claimedKeys, keysOf, mayLack, needsKeyType, sortOfKey } from "./places/keys.ts";
import { claimOf, isTransparent } from "./sites/casts.ts";
import { assignmentOf, erased, isCast, isEquality, type Syntax, syntax } from "./syntax.ts";

export function prefetchTypes(shared: Shared): void {
  const cx: Typing = {
    shared,
    names: shared.names,
    type: (node) => shared.ref(node),
    currentType: (node) => shared.currentRef(node),
  };
  const { typed, reads } = shared.binder;
  const labels = reads.filter((node) => isCompared(node) && shared.names.constant(node) === undefined);
  prefetch(shared.types, [
    ...typed.flatMap((node) => askingOf(cx, node) ?? []),
    ...labels.map((node) => () => constantByType(cx, node)),
  ]);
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

/** Whether it is a `case` label, or a side of an equality. */
function isCompared({ parent }: Syntax): boolean {
  const user = syntax(parent);
  return user.kind === SyntaxKind.BinaryExpression
    ? isEquality(user.operatorToken.kind)
    : user.kind === SyntaxKind.CaseClause;
}
