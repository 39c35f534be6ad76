// What an object's own code can see of it while it is still being built.

import type * as ast from "typescript/ast";
import { ModifierFlags, SyntaxKind } from "typescript/ast";
import { ANY_FIELD, CONTENT, KEY } from "../../core/fields.ts";
import { fieldType } from "../../core/types.ts";
import type { Context } from "../emit/context.ts";
import {
  assignmentOf,
  bare,
  baseOf,
  contains,
  erased,
  hasModifier,
  isFunction,
  outermost,
  type Syntax,
  syntax,
} from "../syntax.ts";
import { Onlooker } from "./onlooker.ts";

/** Each collection, the method by which its constructor fills it, and the fields that hold that method's arguments. */
export const fillers: readonly { collection: string; method: string; fields: readonly string[] }[] = [
  { collection: "Set", method: "add", fields: [CONTENT] },
  { collection: "Map", method: "set", fields: [KEY, CONTENT] },
];

/** The fields that are looked at before an initialiser, or an assignment in a constructor, gives them their value. */
export interface EarlyReads {
  /** Those that had no value till then. */
  readonly unset: ReadonlySet<string>;
  /** Those, and the ones that had another value, such as a base class's tag. */
  readonly all: ReadonlySet<string>;
}

/** One stage of construction: it runs some code, and may then set a field. */
interface Stage {
  readonly code: ast.Node | undefined;
  readonly field: string | undefined;
}

export const isProperty = (parameter: ast.Node): boolean =>
  hasModifier(parameter, ModifierFlags.ParameterPropertyModifier);

/** Follows the construction of an instance of the class, from its first base on, into the code that it uses on `this`. */
export function earlyReads(cx: Context, node: ast.ClassLikeDeclaration): EarlyReads {
  const lineage = cx.shared.hierarchy.lineage(node);
  const onlooker = new Onlooker(cx.names, lineage);
  runUnreadBase(cx, lineage[0]!, onlooker);
  const [set, unset, all] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const { code, field } of lineage.flatMap((each) => stagesOf(cx, each))) {
    if (code) onlooker.run(code);
    if (field === undefined) continue;
    if (onlooker.hasSeen(field)) (set.has(field) ? all : unset).add(field);
    set.add(field);
  }
  return { unset, all: new Set([...unset, ...all]) };
}

/** What the constructor of a base that is no class of the program may do with `this`. */
function runUnreadBase(cx: Context, first: ast.ClassLikeDeclaration, onlooker: Onlooker): void {
  const base = baseOf(first);
  if (base === undefined) return;
  if (cx.names.platformName(base) !== undefined) {
    const info = cx.shared.hierarchy.named(base);
    for (const { collection, method } of fillers)
      if (info === cx.shared.hierarchy.builtin(collection)) onlooker.use(method);
    return;
  }
  let maker = erased(base);
  while (maker.kind === SyntaxKind.CallExpression) maker = erased(maker.expression);
  if (cx.names.of(maker)?.is !== "external") return onlooker.handOver();
  // A library's class can call only the methods that it knows of.
  const { types } = cx.shared;
  const instance = types.of(cx.shared.ref(outermost(base)));
  const methods = onlooker.methods();
  for (const name of methods) types.wantFields(instance, name);
  for (const name of methods) if (instance.opaque || !fieldType(types, instance, name).opaque) onlooker.use(name);
}

/** Whether the constructor of some ancestor may return another object in the place of `this`. */
export function mayBeReplaced(cx: Context, node: ast.ClassLikeDeclaration): boolean {
  const returnsValue = (inner: Syntax): boolean | "skip" =>
    isFunction(inner) ? "skip" : inner.kind === SyntaxKind.ReturnStatement && inner.expression !== undefined;
  const bodies = cx.shared.hierarchy
    .lineage(node)
    .slice(0, -1)
    .flatMap((each) => declaredConstructor(each)?.body ?? []);
  return bodies.some((body) => contains(body, returnsValue));
}

export function declaredConstructor(node: ast.ClassLikeDeclaration): ast.ConstructorDeclaration | undefined {
  return [...node.members]
    .map(syntax)
    .find(
      (member): member is ast.ConstructorDeclaration =>
        member.kind === SyntaxKind.Constructor && member.body !== undefined,
    );
}

/** `this.field = value`. */
export function fieldAssignment(statement: Syntax): { field: string; value: ast.Node } | undefined {
  const node = statement.kind === SyntaxKind.ExpressionStatement ? assignmentOf(statement.expression) : undefined;
  const left = node && bare(node.left);
  const isOwn = left?.kind === SyntaxKind.PropertyAccessExpression && left.expression.kind === SyntaxKind.ThisKeyword;
  return isOwn ? { field: left.name.text, value: node!.right } : undefined;
}

/** The fields and the parameters that give an instance a field, in the order in which they do so. */
export function initialised(
  cx: Context,
  node: ast.ClassLikeDeclaration,
): (ast.PropertyDeclaration | ast.ParameterDeclaration)[] {
  const parameters = [...(declaredConstructor(node)?.parameters ?? [])].filter(isProperty);
  const fields = initialisedFields(cx, node);
  return cx.shared.definesFields ? [...fields, ...parameters] : [...parameters, ...fields];
}

/** An instance gets its own fields as soon as its base's constructor has returned. */
export const callsSuper = (statement: ast.Node): boolean =>
  contains(
    statement,
    (node) => node.kind === SyntaxKind.CallExpression && node.expression.kind === SyntaxKind.SuperKeyword,
  );

/**
 * The declarations that give each instance a field. Under `useDefineForClassFields`, one with no initialiser gives it
 * `undefined`, even over what a base has put there. That is left out where the constructor goes on to assign the field.
 */
function initialisedFields(cx: Context, node: ast.ClassLikeDeclaration): ast.PropertyDeclaration[] {
  const defines = cx.shared.definesFields && !cx.body.source.model;
  const statements = [...(declaredConstructor(node)?.body?.statements ?? [])];
  const assigned = new Set(statements.map((statement) => fieldAssignment(syntax(statement))?.field));
  const apart = ModifierFlags.Static | ModifierFlags.Ambient | ModifierFlags.Abstract;
  return [...node.members]
    .map(syntax)
    .filter((member) => member.kind === SyntaxKind.PropertyDeclaration)
    .filter((field) => !hasModifier(field, apart))
    .filter(
      ({ name, initializer }) => initializer ?? (defines && !assigned.has(cx.names.propertyName(name) ?? ANY_FIELD)),
    );
}

function stagesOf(cx: Context, node: ast.ClassLikeDeclaration): Stage[] {
  const declared = declaredConstructor(node);
  return [
    ...initialised(cx, node).map(({ name, initializer }) => ({
      code: initializer,
      field: cx.names.propertyName(name),
    })),
    ...[...(declared?.body?.statements ?? [])].map((code) => ({ code, field: fieldAssignment(syntax(code))?.field })),
  ];
}
