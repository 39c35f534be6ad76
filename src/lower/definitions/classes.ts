// Classes. A class is the closure of its constructor, with its statics as fields and its methods on `prototype`.

import type * as ast from "typescript/ast";
import { ModifierFlags, SyntaxKind } from "typescript/ast";
import { extendsClass } from "../../core/constructors.ts";
import { EACH_FIELD, isPrivateName, staticName } from "../../core/fields.ts";
import type { ClassLayout, Member, Value } from "../../core/program.ts";
import { Context } from "../emit/context.ts";
import { emitCall } from "../expressions/calls.ts";
import { type FieldEntry, keyOf, methodEntries } from "../expressions/literals.ts";
import { THIS } from "../names/scopes.ts";
import { writeField } from "../places/accesses.ts";
import { enterScope, hoistFunctions, initialise, read, supply } from "../places/variables.ts";
import {
  baseOf,
  contains,
  erased,
  hasModifier,
  isFunction,
  isStatic,
  plainName,
  type Syntax,
  syntax,
} from "../syntax.ts";
import {
  callsSuper,
  declaredConstructor,
  earlyReads,
  fieldAssignment,
  fillers,
  initialised,
  isProperty,
  mayBeReplaced,
} from "./construction.ts";
import { applyDecorators, decorated, decoratedEntries, isDecorated } from "./decorators.ts";
import { bindParameters, bindThis, close } from "./functions.ts";

type Tags = Map<string, NonNullable<ReturnType<ClassLayout["tags"]["get"]>> | null>;

export function classValue(cx: Context, node: ast.ClassLikeDeclaration): Value {
  const { b, shared } = cx;
  const [info, scopes] = [shared.hierarchy.declaredBy(node)!, shared.binder.classes.get(node)!];
  const members = [...node.members]
    .map(syntax)
    .filter((member) => !hasModifier(member, ModifierFlags.Ambient | ModifierFlags.Abstract));
  const heritage = baseOf(node);
  const base = heritage && cx.expression(heritage);
  if (base !== undefined) initialise(cx, scopes.base, base, node);

  const tags: Tags = new Map();
  const early = earlyReads(cx, node);
  const value = close(cx, constructorOf(cx, node, info.name, members, tags, early.all), { info, base });
  for (const field of early.all) tags.set(field, null);
  const name = shared.binder.bindings.get(node);
  const replaced = decorated(cx, node, value);
  if (name) initialise(cx, name, replaced, node);
  initialise(cx, scopes.statics, value, node);
  shared.layouts.set(info, { tags, ...describe(cx, node) });

  // A field that construction always sets is on the prototype with no value, so that a read does not find it absent.
  const nothing = b.anyOf([], cx.span(node));
  const entries: FieldEntry[] =
    base === undefined ? [] : [{ field: EACH_FIELD, value: b.load(base, "prototype", cx.span(node)) }];
  entries.push({ field: "constructor", value });
  for (const member of members) {
    if (isFunction(member) && member.kind !== SyntaxKind.Constructor && !isStatic(member)) {
      entries.push(...decoratedEntries(cx, member, methodEntries(cx, member as ast.MethodDeclaration)));
    }
  }
  const inherits = (field: string): boolean => entries.some((entry) => entry.field === field);
  for (const field of tags.keys()) {
    if (inherits(field)) continue;
    entries.push({ field, value: early.unset.has(field) ? b.emit({ op: "absent" }, cx.span(node)) : nothing });
  }
  writeField(cx, value, "prototype", b.emit({ op: "object", entries }, cx.span(node)), node, true);
  defineStatics(cx, value, members, base !== undefined);

  applyDecorators(cx, node, members, value);
  return replaced;
}

/** The methods come first. Until a field is set, code that runs sees the base's of that name. */
function defineStatics(cx: Context, value: Value, members: readonly Syntax[], inherits: boolean): void {
  for (const member of members) if (isFunction(member)) defineStatic(cx, value, member, true);
  let isUnseen = true;
  for (const member of members) {
    const isField = member.kind === SyntaxKind.PropertyDeclaration && isStatic(member);
    const code = isField
      ? member.initializer
      : member.kind === SyntaxKind.ClassStaticBlockDeclaration
        ? member
        : undefined;
    if (inherits && code && !cx.names.constant(code) && !isFunction(erased(code))) isUnseen = false;
    if (!isFunction(member)) defineStatic(cx, value, member, isUnseen);
  }
}

function defineStatic(cx: Context, value: Value, member: Syntax, initial: boolean): void {
  if (member.kind === SyntaxKind.ClassStaticBlockDeclaration) return void cx.statement(member.body);
  if (!isStatic(member)) return;
  const entries =
    member.kind === SyntaxKind.PropertyDeclaration
      ? [
          {
            field: keyOf(cx, member.name),
            value: member.initializer
              ? cx.expression(member.initializer)
              : cx.b.emit({ op: "absent" }, cx.span(member)),
          },
        ]
      : isFunction(member)
        ? methodEntries(cx, member as ast.MethodDeclaration)
        : [];
  for (const entry of decoratedEntries(cx, member, entries))
    writeField(cx, value, entry.field, entry.value, member, initial);
}

/** Lowers the constructor with the initialisers of the fields, and notes in `tags` each field that it always sets. */
function constructorOf(
  outer: Context,
  node: ast.ClassLikeDeclaration,
  name: string,
  members: readonly Syntax[],
  tags: Tags,
  readEarly: ReadonlySet<string>,
): Context {
  const cx = new Context(outer.shared, outer.lowerers, node, `${name}.constructor`, true);
  const scopes = cx.shared.binder.classes.get(node)!;
  const binding = scopes.frame.bindings.get(THIS)!;
  let self = bindThis(cx, scopes.frame)!;
  if (mayBeReplaced(cx, node)) {
    const inputs = [{ from: 0, value: self }];
    self = cx.b.anyOf(inputs, cx.span(node), cx.b.at(self).type);
    cx.pending.set(binding, inputs);
    cx.locals.set(binding, self);
    const { return: finish } = cx.body;
    cx.body = {
      ...cx.body,
      return: (result, span) => (result ? finish(result, span) : cx.b.end({ to: "return", value: self, span })),
    };
  }
  const declared = declaredConstructor(node);
  const set = (field: string, value: Value, at: ast.Node): void => {
    writeField(cx, self, field, value, at, !readEarly.has(field));
    tags.set(field, null);
  };
  const initialiseFields = (): void => {
    if (baseOf(node)) refill(cx, node, members, self);
    for (const member of initialised(cx, node)) {
      const source = member.kind === SyntaxKind.Parameter ? member.name : member.initializer;
      const [field, constant] = [keyOf(cx, member.name), source && cx.names.constant(source)];
      const value = source && !constant ? cx.expression(source) : cx.literal(constant?.value, source ?? member);
      set(field, member.kind === SyntaxKind.Parameter ? value : decorated(cx, member, value), member);
      if (constant && !isDecorated(member)) tags.set(field, { value: constant.value, span: cx.span(member) });
    }
    // A member's decorator can get at each instance, through an initialiser or an accessor of its own.
    if (members.some((member) => isDecorated(member) && !isStatic(member))) cx.escape(self, node);
  };
  if (declared) bindParameters(cx, declared);
  else if (baseOf(node)) {
    const spread = cx.b.emit({ op: "rest", index: 0 }, cx.span(node));
    const callee = { callee: read(cx, scopes.base, node), target: undefined, receiver: self };
    supply(cx, binding, emitCall(cx, node, callee, { args: [], spread }));
  }
  const statements = [...(declared?.body?.statements ?? [])];
  const superCall = statements.find(callsSuper);
  if (superCall === undefined) initialiseFields();
  if (declared?.body) enterScope(cx, declared.body);
  hoistFunctions(cx, statements);
  let untouched = true;
  cx.sequence(statements, (statement) => {
    const assignment = untouched ? fieldAssignment(syntax(statement)) : undefined;
    if (assignment && !cx.shared.binder.members.accessors.has(assignment.field)) {
      set(assignment.field, cx.expression(assignment.value), statement);
      return cx.straight();
    }
    untouched &&= !contains(
      statement,
      ({ kind }) => kind === SyntaxKind.ThisKeyword || kind === SyntaxKind.ReturnStatement,
    );
    const completion = cx.statement(statement);
    if (statement === superCall) cx.selectedBy(undefined, initialiseFields);
    return completion;
  });
  cx.body.return(undefined, cx.span(node));
  return cx;
}

/** The constructor of a Set or a Map puts in what it is given by calling `add` or `set`, which a subclass may replace. */
function refill(cx: Context, node: ast.ClassLikeDeclaration, members: readonly Syntax[], self: Value): void {
  const { hierarchy } = cx.shared;
  for (const { collection, method: callee, fields } of fillers) {
    const overrides = (member: Syntax): boolean =>
      member.kind === SyntaxKind.MethodDeclaration && plainName(member.name) === callee;
    if (!extendsClass(hierarchy.declaredBy(node)!, hierarchy.builtin(collection)) || !members.some(overrides)) continue;
    const args = fields.map((field) => cx.b.load(self, field, cx.span(node)));
    emitCall(cx, node, { callee, target: undefined, receiver: self }, { args, spread: undefined });
  }
}

function describe(cx: Context, node: ast.ClassLikeDeclaration): Omit<ClassLayout, "tags"> {
  const members = new Map<string, Member>();
  let constructible = true;
  const declarations = [...node.members].map(syntax).flatMap((member): ast.Node[] => {
    if (member.kind !== SyntaxKind.Constructor) return [member];
    if (hasModifier(member, ModifierFlags.Private)) constructible = false;
    return [...member.parameters].filter(isProperty);
  });
  for (const member of cx.body.source.model ? [] : declarations) {
    const { name: key } = member as Partial<ast.PropertyDeclaration>;
    const name = key && cx.names.propertyName(key);
    if (name === undefined) continue;
    // A decorator is handed the member, whatever its visibility.
    const concealed = !isDecorated(member);
    const isPrivate = concealed && (isPrivateName(name) || hasModifier(member, ModifierFlags.Private));
    const visibility = isPrivate
      ? "private"
      : concealed && hasModifier(member, ModifierFlags.Protected)
        ? "protected"
        : "public";
    const isFixed = hasModifier(member, ModifierFlags.Readonly) && concealed;
    const kind = isFunction(syntax(member)) ? "method" : isFixed ? "readonly" : "field";
    members.set(isStatic(member) ? staticName(name) : name, {
      visibility,
      kind,
      span: cx.span(key!),
      type: cx.shared.ref(key!),
    });
  }
  return { members, constructible };
}
