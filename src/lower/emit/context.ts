// The state of lowering one function. Each kind of syntax has its own file, and they reach each other through here.

import type * as ast from "typescript/ast";
import { Builder, Label, type Variable } from "../../core/builder.ts";
import type { Constructor, Literal } from "../../core/constructors.ts";
import type { SiteRule } from "../../core/findings.ts";
import type {
  BlockId,
  Call,
  Claim,
  Code,
  Computed,
  ConditionId,
  Failure,
  Fn,
  Match,
  Parameter,
  Value,
} from "../../core/program.ts";
import type { SourceText, Span } from "../../core/source.ts";
import type { TypeRef } from "../../core/types.ts";
import type { Unseen } from "../names/members.ts";
import type { Names } from "../names/names.ts";
import type { Binding } from "../names/scopes.ts";
import type { Table } from "../names/tables.ts";
import { erased, type FunctionSyntax } from "../syntax.ts";
import type { Shared } from "./shared.ts";

/** The entries to the mutually recursive parts of lowering. */
export interface Lowerers {
  expression(cx: Context, node: ast.Node): Value;
  /** Ends the current block, with jumps to `yes` and `no`. */
  condition(cx: Context, node: ast.Node, yes: Label, no: Label): void;
  /** An access or a call in an optional chain, which goes to `shortCircuit` where it is cut short. */
  link(cx: Context, node: ast.Node, shortCircuit: Label): Value;
  statement(cx: Context, node: ast.Node): Completion;
  closure(cx: Context, node: FunctionSyntax): Value;
}

/** The conditions that have led to this point, such that a failure here would be theirs. */
export interface Selection {
  readonly rule: SiteRule;
  readonly conditions: readonly ConditionId[];
  /** This is what is left after earlier tests, so a further `if` continues their chain. */
  readonly chained: boolean;
}

/** How a statement leaves things for the code after it. */
export interface Completion {
  readonly selection: Selection | undefined;
  /** It has a way out other than its end: a `return`, a `break` or a `continue`. */
  readonly exits: boolean;
}

/** The value that a table has for a key which is a tag. A test of whether there is any is a match on that tag. */
export interface Lookup {
  readonly table: Table;
  readonly object: Value;
  readonly key: Value;
  readonly rows: readonly Row[];
  /** The key's type has a member with no row. */
  readonly isPartial: boolean;
}

export interface Row {
  /** The values that select it. */
  readonly keys: readonly Literal[];
  readonly value: ast.Node;
  /** What the value is, if its syntax shows that it is a constant, a function or an object. */
  readonly evident: Constructor | undefined;
}

/** Where a condition has found that a table has no row for a key. */
interface Miss {
  readonly lookup: Lookup;
  readonly condition: ConditionId;
  readonly block: BlockId;
}

export interface JumpTarget {
  readonly names: readonly string[];
  readonly kind: "loop" | "switch" | "block";
  readonly break: Label;
  readonly continue?: Label;
  /** How many `finally` blocks were pending where the statement starts. */
  readonly finallies: number;
  /** What a `for...of` goes through. A jump out of the loop closes its iterator. */
  readonly iterated?: Value;
}

/** What differs between a function's own body and a body that is inlined into it. */
export interface Body {
  readonly node: FunctionSyntax | undefined;
  readonly source: SourceText;
  /** Lowers `return`, with or without an expression. */
  readonly return: (result: ast.Node | undefined, span: Span) => void;
  /** Set where failures and matches are not this function's to report. It is called in place of noting one. */
  readonly muted?: () => void;
  /** Where a failure goes in place of ending the run. */
  readonly failed?: Label;
  /** In an inlined body, the expressions that its call gives for its parameters. */
  readonly given?: ReadonlyMap<Binding, ast.Node>;
  /** What is to be done at some calls, once the callee and the arguments have been evaluated. These stay calls. */
  readonly watched?: ReadonlyMap<ast.Node, Watcher>;
  /** The object to which a generator yields. */
  readonly generator?: Value;
}

export type Watcher = (callee: Call["callee"], args: readonly Value[]) => void;

/** As much of a context as it takes to ask for types. */
export type Typing = Pick<Context, "shared" | "names" | "type" | "currentType">;

export class Context {
  readonly b: Builder;
  readonly names: Names;
  readonly parameters: Parameter[] = [];
  readonly matches: Match[] = [];
  failures: Failure[] = [];
  irregular = false;
  claim: Claim | undefined;

  /** The functions whose locals live in this frame: this one, and those inlined into it. */
  readonly owners: Set<ast.Node>;
  /** The value of each local that is never reassigned, and the cell of each that closures share. */
  readonly locals = new Map<Binding, Value>();
  readonly variables = new Map<Binding, Variable>();
  readonly captures: Binding[] = [];
  /**
   * The inputs of the `phi` that stands for a local which gets its value later: one that a closure captured before its
   * declaration ran, or `this` where a base's constructor may return another object.
   */
  readonly pending = new Map<Binding, { from: number; value: Value }[]>();
  /** For a `phi` that ends a `&&`, `?.` or the like, the block where that starts. */
  readonly regions = new Map<Value, number>();
  readonly lookups = new Map<Value, Lookup>();
  readonly misses: Miss[] = [];
  /** The functions being inlined, outermost first. */
  readonly inlining: FunctionSyntax[] = [];
  inlinedCalls = 0;

  // Where lowering stands. A construct sets these for its parts, and puts them back: none of them carries a result.
  body: Body;
  selection: Selection | undefined;
  conditionId: ConditionId = 0;
  targets: JumpTarget[] = [];
  finallies = 0;

  private conditions = 0;

  constructor(
    readonly shared: Shared,
    readonly lowerers: Lowerers,
    readonly node: ast.Node,
    readonly name: string,
    readonly named: boolean,
  ) {
    const source = shared.sources.get(node.getSourceFile())!;
    this.names = shared.names;
    this.owners = new Set([node]);
    this.body = {
      node: undefined,
      source,
      return: (result, span) => {
        const value = result ? this.expression(result) : this.b.literal(undefined, span);
        this.b.end({ to: "return", value, span });
      },
    };
    this.b = new Builder(this.span(node));
  }

  expression(node: ast.Node): Value {
    return this.lowerers.expression(this, node);
  }

  condition(node: ast.Node, yes: Label, no: Label): void {
    this.lowerers.condition(this, node, yes, no);
  }

  statement(node: ast.Node): Completion {
    return this.lowerers.statement(this, node);
  }

  /** Lowers statements one after the other, each under the selection that those before it leave. */
  sequence(statements: Iterable<ast.Node>, lower = (node: ast.Node) => this.statement(node)): Completion {
    let [selection, exits] = [this.selection, false];
    for (const node of statements) {
      const completion = this.selectedBy(selection, () => lower(node));
      selection = completion.selection;
      exits ||= completion.exits;
    }
    return { selection, exits };
  }

  /** The completion of a statement that always runs to its end, and tests nothing. */
  straight(): Completion {
    return { selection: this.selection, exits: false };
  }

  /** Runs `lower` with the failures in it belonging to the selection. */
  selectedBy<Result>(selection: Selection | undefined, lower: () => Result): Result {
    const outer = this.selection;
    this.selection = selection;
    const result = lower();
    this.selection = outer;
    return result;
  }

  span(node: ast.Node): Span {
    return { source: this.body.source, start: node.pos, end: node.end };
  }

  /** The models are lowered without types. */
  type(node: ast.Node): TypeRef | undefined {
    return this.body.source.model ? undefined : this.shared.ref(node);
  }

  /** The type of a name or a field that is read, with no narrowing that a call may have undone. */
  currentType(node: ast.Node): TypeRef | undefined {
    return this.body.source.model ? undefined : this.shared.currentRef(node);
  }

  literal(value: Literal, node: ast.Node): Value {
    return this.b.literal(value, this.span(node));
  }

  compute(operator: string, operands: readonly Value[], result: Computed, node: ast.Node): Value {
    return this.b.emit({ op: "compute", operator, operands, result }, this.span(node));
  }

  outside(node: ast.Node, typed: ast.Node | undefined = node): Value {
    return this.b.emit({ op: "outside" }, this.span(node), this.type(typed));
  }

  /** Any one of the values. */
  either(values: readonly Value[], node: ast.Node, type?: TypeRef): Value {
    const inputs = values.map((value) => ({ from: this.b.block ?? 0, value }));
    return this.b.anyOf(inputs, this.span(node), type);
  }

  escape(value: Value, node: ast.Node): void {
    this.b.effect({ op: "escape", value }, this.span(node));
  }

  /** Shows that the language may run such code of `object` here, if any of that kind has an effect. Gives `object`. */
  runsUnseen(kind: Unseen, object: Value): Value {
    const { op } = this.b.at(object);
    if (op !== "literal" && op !== "compute" && this.shared.binder.members.impureUnseen.has(kind))
      this.b.lapse(kind === "text" || kind === "number" || kind === "json" ? "conversion" : "program");
    return object;
  }

  /** Lowers something that a run may do or leave out, for no reason that can be read. */
  perhaps(lower: () => void): void {
    const [done, left] = [new Label(), new Label()];
    this.b.either(done, left);
    this.b.place(done);
    lower();
    this.b.jump(left);
    this.b.place(left);
  }

  /** Lowers something on a path of its own, which goes no further. */
  aside(lower: () => void): void {
    this.perhaps(() => {
      lower();
      this.b.end({ to: "throw" });
    });
  }

  /** The expression itself; or, if it is a parameter of an inlined body, what the call gives for that. */
  argumentFor(expression: ast.Node): ast.Node {
    const { given } = this.body;
    const binding = given && this.shared.binder.bindings.get(erased(expression));
    return (binding && given?.get(binding)) ?? expression;
  }

  newCondition(): ConditionId {
    return ++this.conditions;
  }

  /** Runs `lower` with its branches belonging to the condition. */
  under<Result>(id: ConditionId, lower: () => Result): Result {
    const outer = this.conditionId;
    this.conditionId = id;
    const result = lower();
    this.conditionId = outer;
    return result;
  }

  /** Runs `lower` with its branches belonging to a condition of their own, or to the given one. */
  within(lower: () => void, id: ConditionId = this.newCondition()): ConditionId {
    this.under(id, lower);
    return id;
  }

  /** The condition for a test that chooses how a body ends. Those of an inlined callee belong to the call's. */
  decidingCondition(): ConditionId {
    return this.inlining.length > 0 ? this.conditionId : this.newCondition();
  }

  /** As `within`, for such a test. */
  deciding(lower: () => void): ConditionId {
    return this.within(lower, this.decidingCondition());
  }

  /** Notes that to get here is to fail, if the selection's tests make that a site. */
  noteFailure(span: Span, selection: Selection | undefined = this.selection, standsFor?: readonly Code[]): void {
    const { block } = this.b;
    if (block === undefined || selection === undefined || this.body.source.model) return;
    if (this.body.muted) return this.body.muted();
    const selectors = selection.conditions;
    // The key that a table lacks is a case that a `switch` lacks, however the code then fails.
    const isDispatch =
      selection.rule !== "switch" &&
      selection.rule !== "pattern" &&
      this.misses.some((miss) => selectors.includes(miss.condition) && this.b.leadsHere(miss.block));
    const rule = isDispatch ? "switch" : selection.rule;
    // A `switch` whose way out fails has that failure as its site, and is not merely unhandled.
    const superseded = this.failures.filter(
      (other) => rule === "switch" && other.rule === "unhandled" && selectors.includes(other.selectors[0]!),
    );
    if (superseded.length > 0) this.failures = this.failures.filter((other) => !superseded.includes(other));
    const moved = standsFor ? [...standsFor, ...superseded.map((other) => this.code(other.span))] : [];
    if (isDispatch) moved.push(this.code(span));
    this.failures.push({ rule, span, block, selectors, standsFor: moved });
  }

  code(span: Span): Code {
    return { fn: this.shared.idOf(this.node), span };
  }

  /** Ends the path in a failure. */
  fail(span: Span, deliberate: boolean): void {
    if (this.body.failed && !deliberate) return this.b.jump(this.body.failed);
    if (!deliberate) this.noteFailure(span);
    this.b.end({ to: "throw" });
  }

  /** A failure after which the run may go on. */
  complain(span: Span, deliberate: boolean, standsFor?: readonly Code[]): void {
    if (this.body.failed) this.perhaps(() => this.fail(span, deliberate));
    else if (!deliberate) this.noteFailure(span, this.selection, standsFor);
  }

  finish(): Fn {
    const { name, named, parameters, failures, matches, irregular, claim } = this;
    const { values, blocks } = this.b.finish();
    const id = this.shared.idOf(this.node);
    const fn = {
      id,
      name,
      named,
      span: this.span(this.node),
      values,
      blocks,
      parameters,
      failures,
      matches,
      irregular,
      claim,
    };
    this.shared.functions[id] = fn;
    return fn;
  }
}
