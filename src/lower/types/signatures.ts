// What the declaration of a function with no body says about control flow.

import type { Node } from "typescript/ast";
import { all, TypeFlags, TypePredicateKind } from "typescript/sync";
import type { Checker, Type as CompilerType, TypePredicate } from "typescript/sync";
import type { Type } from "../../core/types.ts";
import type { TypeReader } from "./reader.ts";
import type { Asking } from "./requests.ts";

export interface Signature {
  /** No overload returns. */
  readonly never: boolean;
  /** `asserts parameter`, or `asserts parameter is type`. */
  readonly asserts?: { readonly parameter: number; readonly type?: Type };
  /** `parameter is type`. */
  readonly guards?: { readonly parameter: number; readonly type: Type };
}

/** What all overloads of a function agree on. */
export interface Overloads {
  readonly never: boolean;
  readonly predicate: TypePredicate | undefined;
}

export function* overloadsOf(checker: Checker, callee: CompilerType): Asking<Overloads | undefined> {
  const signatures = yield* callee.getCallSignatures.gen();
  if (signatures.length === 0) return undefined;
  const [results, predicates] = yield* all(
    all(...signatures.map((signature) => signature.getReturnType.gen())),
    all(...signatures.map((signature) => checker.getTypePredicateOfSignature.gen(signature))),
  );
  // `assert(false): never` beside `assert(condition): asserts condition` says the same thing twice.
  const returning = predicates.filter((_, index) => !(results[index]!.flags & TypeFlags.Never));
  const [first] = returning;
  const agree = returning.every(
    (other) =>
      other?.kind === first?.kind && other?.parameterIndex === first?.parameterIndex && other?.type === first?.type,
  );
  return { never: returning.length === 0, predicate: agree ? first : undefined };
}

export function readSignature({ never, predicate }: Overloads, reader: TypeReader): Signature {
  if (predicate?.parameterIndex === undefined) return { never };
  const parameter = predicate.parameterIndex;
  const type = predicate.type && reader.finish([{ parts: [predicate.type] }])[0];
  if (predicate.kind === TypePredicateKind.AssertsIdentifier) return { never, asserts: { parameter, type } };
  return { never, guards: type && { parameter, type } };
}

/** A type parameter does not: its callers take it to be a value. */
export function* admitsUndefined(checker: Checker, result: Node, awaited: boolean): Asking<boolean> {
  const [declared, nothing] = yield* all(checker.getTypeAtLocation.gen(result), checker.getUndefinedType.gen());
  const type = awaited ? yield* checker.getAwaitedType.gen(declared) : declared;
  return type === undefined || (yield* checker.isTypeAssignableTo.gen(nothing, type));
}
