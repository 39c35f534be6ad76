// The core language: each function is a graph of blocks in single-assignment form.
//
// Every `if`, `switch`, `?.`, assertion and pattern is a branch on one test of one value, so a function's branches are
// a guard tree in the sense of Lower Your Guards, with the fall-through edges shared. Two reads of one field of one
// value are one value unless something that may write lies between them: a value is thus also an access path.

import type { ClassInfo, Literal } from "./constructors.ts";
import type { SiteRule } from "./findings.ts";
import type { Span } from "./source.ts";
import type { TypeRef, Types } from "./types.ts";

/** An index into `Fn.values`. */
export type Value = number;
/** An index into `Fn.blocks`. */
export type BlockId = number;
/** An index into `Program.functions`. */
export type FnId = number;
/** A module-level variable, numbered from 0. */
export type GlobalId = number;
/** One source construct that branches, such as the whole condition of an `if`, or all the labels of a `switch`. */
export type ConditionId = number;

export interface Program {
  readonly functions: readonly Fn[];
  /** The top level of every module, models included. */
  readonly modules: readonly FnId[];
  /** The one of them that builds the object of each module that is used as a value. */
  readonly namespaces: FnId;
  readonly globals: number;
  /** What the entry modules export. */
  readonly exported: readonly GlobalId[];
  /** The global that holds each export of lib/. */
  readonly models: ReadonlyMap<string, GlobalId>;
  readonly classes: ReadonlyMap<ClassInfo, ClassLayout>;
  /** The class of the platform that has this global name. */
  builtinClass(name: string): ClassInfo;
  /** The names of the fields that some code assigns after construction. */
  readonly writtenFields: ReadonlySet<string>;
  /** The names that some getter or setter has. */
  readonly accessors: ReadonlySet<string>;
  /** Those of them that some setter has. */
  readonly setters: ReadonlySet<string>;
  readonly types: Types;
}

/** What a class declares itself, not what it inherits. */
export interface ClassLayout {
  /** The literal that a field starts with in every instance; `null` where it is assigned but not so. */
  readonly tags: ReadonlyMap<string, { readonly value: Literal; readonly span: Span } | null>;
  readonly members: ReadonlyMap<string, Member>;
  /** The outside can call the constructor or extend the class, once it has hold of it. */
  readonly constructible: boolean;
}

export interface Member {
  readonly visibility: "public" | "protected" | "private";
  readonly kind: "method" | "field" | "readonly";
  readonly span: Span;
  readonly type: TypeRef;
}

export interface Fn {
  readonly id: FnId;
  /** As a user would name it: `nnf`, `Client.applyOp`. A callback takes the name of the function around it, if any. */
  readonly name: string;
  /** False where `name` is borrowed in that way. */
  readonly named: boolean;
  readonly span: Span;
  readonly values: readonly Instruction[];
  /** Block 0 is the entry. Every edge leads to a later block: a loop is its body, entered with unknown `phi`s. */
  readonly blocks: readonly Block[];
  readonly parameters: readonly Parameter[];
  readonly failures: readonly Failure[];
  readonly matches: readonly Match[];
  /** It has a loop, a `try`, an `await` or a `yield`, so one path through its blocks is not one whole run. */
  readonly irregular: boolean;
  readonly claim?: Claim | undefined;
}

/** What a type predicate says of a parameter where its result is truthy. Nothing but the rule `predicate` heeds it. */
export interface Claim {
  readonly parameter: Value;
  readonly type: TypeRef;
  /** The function up to the end of its signature. */
  readonly span: Span;
}

export interface Parameter {
  readonly name: string;
  readonly value: Value;
}

export interface Block {
  readonly predecessors: readonly BlockId[];
  readonly instructions: readonly Value[];
  readonly exit: Exit;
}

export type Exit =
  | { readonly to: "jump"; readonly target: BlockId }
  /** `yes` and `no` have no other predecessor. */
  | Branch
  /** Either way, for no reason that can be read: into a loop or past it, into a `try` or its `catch`. */
  | { readonly to: "either"; readonly yes: BlockId; readonly no: BlockId }
  | { readonly to: "return"; readonly value: Value; readonly span: Span }
  | { readonly to: "throw" }
  /** The end of a round of a loop, which goes on at `head`; without that, the end of a body that runs apart. */
  | { readonly to: "repeat"; readonly head?: BlockId };

export interface Branch {
  readonly to: "branch";
  readonly subject: Value;
  readonly test: Test;
  readonly condition: ConditionId;
  readonly yes: BlockId;
  readonly no: BlockId;
}

export type Comparison = "<" | "<=" | ">" | ">=" | "===";

export type Test =
  /** `===`, except that NaN matches itself, and that `undefined` also matches `absent`. */
  | { readonly is: "literal"; readonly value: Literal }
  | { readonly is: "nullish" }
  | { readonly is: "truthy" }
  /** Anything but `absent`: `"f" in x` is this test of `x.f`. */
  | { readonly is: "present" }
  | { readonly is: "typeof"; readonly name: string }
  /** `Array.isArray` is this test with the built-in class Array. */
  | { readonly is: "instance"; readonly class: ClassInfo }
  /** `subject operator other`. With `===`, `other` is no literal. */
  | { readonly is: "compared"; readonly operator: Comparison; readonly other: Value };

export type Instruction = Operation & {
  readonly block: BlockId;
  readonly span: Span;
  /**
   * The declared type, never one that the compiler has narrowed. That of a `load` comes from its object's type, so its
   * own is only a hint: what the compiler takes it to be where it is matched. No proof may rest on a hint.
   */
  readonly type: TypeRef | undefined;
};

export type Load = Instruction & { readonly op: "load" };

export type Operation =
  | { readonly op: "parameter"; readonly index: number }
  /** The array of the arguments from `index` on. */
  | { readonly op: "rest"; readonly index: number }
  | { readonly op: "this" }
  | { readonly op: "capture"; readonly index: number }
  | { readonly op: "literal"; readonly value: Literal }
  /** What an unassigned or deleted field holds. */
  | { readonly op: "absent" }
  /** An operator with no effect and a primitive result. */
  | {
      readonly op: "compute";
      readonly operator: string;
      readonly operands: readonly Value[];
      readonly result: Computed;
      /** Set on a library's type predicate, which says the same of its one operand wherever it is asked. */
      readonly predicate?: string;
      /** Set where coverage can relate the result to the operands. */
      readonly means?: Arithmetic | Question;
    }
  | Phi
  | { readonly op: "global"; readonly global: GlobalId }
  | { readonly op: "setGlobal"; readonly global: GlobalId; readonly value: Value }
  | Closure
  | ObjectLiteral
  | ArrayLiteral
  /** If `mayMiss`, the result may also be `undefined`. `key` is the computed key of a read of ANY_FIELD. */
  | {
      readonly op: "load";
      readonly object: Value;
      readonly field: string;
      readonly key?: Value;
      readonly mayMiss?: boolean;
      readonly keyIs?: KeySort | undefined;
    }
  /** An `initial` store is part of the object's construction: nothing has looked at the field yet. Its type is that of `object`. */
  | {
      readonly op: "store";
      readonly object: Value;
      readonly field: string;
      readonly value: Value;
      readonly initial: boolean;
      /** It stands for a getter or a live binding, and so may happen again before any read. */
      readonly varies?: true;
    }
  | Call
  /** `value`, which has no type of its own, under the type that a cast or an annotation gives it. */
  | { readonly op: "declared"; readonly value: Value }
  /** Any value of `type`, from code that is not in the program. */
  | { readonly op: "outside" }
  /** Code that is not in the program gets hold of `value`. */
  | { readonly op: "escape"; readonly value: Value }
  /** Code that no path through the blocks shows may have run by now: more of this call, a `toString` or the like, or any of the program. */
  | { readonly op: "lapse"; readonly of: Lapse };

export type Lapse = "call" | "conversion" | "program";

/**
 * What is known of a computed key: it is a number, is one of the object's own keys, or may name a class's member.
 * In a model, "every" is each index in turn.
 */
export type KeySort = "index" | "own" | "member" | "every";

/** JavaScript's operator. Only `-` may have a single operand. */
export type Arithmetic = "+" | "-" | "*";

/** `Number.isInteger` of the first operand, or its method of that name, which only a string passes. */
export type Question = "isInteger" | "startsWith" | "endsWith" | "includes";

/** "numeric" is a number or a bigint, "sum" is that or a string, and "count" is a number other than 0 and NaN. */
export type Computed = "string" | "number" | "boolean" | "numeric" | "sum" | "count" | "symbol";

export interface Phi {
  readonly op: "phi";
  /** `from` is the block at whose end `value` is taken. */
  readonly inputs: readonly { readonly from: BlockId; readonly value: Value }[];
  /** There is one input for each predecessor, and the path taken selects it. Otherwise it may be any of them. */
  readonly exact: boolean;
}

export interface Closure {
  readonly op: "closure";
  readonly fn: FnId;
  readonly captures: readonly Value[];
  /** Set on a class, whose `fn` is its constructor. */
  readonly class?: { readonly info: ClassInfo; readonly base: Value | undefined };
}

export interface ObjectLiteral {
  readonly op: "object";
  /** In source order, so that later ones win. A spread has the field EACH_FIELD, and a computed key ANY_FIELD. */
  readonly entries: readonly { readonly field: string; readonly value: Value }[];
  /** The name of the model in lib/ whose methods it has. */
  readonly model?: string;
}

export interface ArrayLiteral {
  readonly op: "array";
  /** The elements whose index is known. */
  readonly elements: readonly Value[];
  readonly others: readonly Value[];
  readonly length: Value;
}

export interface Call {
  readonly op: "call";
  /** A function value, or the name of a method of `receiver`. */
  readonly callee: Value | string;
  /** The function that `callee` always is, where a module-level name says so. */
  readonly target: FnId | undefined;
  readonly receiver: Value | undefined;
  /** For a method: what the compiler takes the receiver to be. */
  readonly receiverType?: TypeRef | undefined;
  readonly args: readonly Value[];
  /** An array with the arguments that follow `args`. */
  readonly spread: Value | undefined;
  readonly construct: boolean;
  /** False if it is known to change nothing and to give the same result each time. */
  readonly effect: boolean;
  /**
   * Where the call reaches code with no body, that code writes to nothing that it is given, keeps none of it and calls
   * none of it, getters and conversions aside. Where it reaches a body or a model, this says nothing.
   */
  readonly readsOnly?: true;
}

/** A failure that tests select. It is a site if coverage finds a test of a constructor among them. */
export interface Failure {
  /** The rule by its syntax. Coverage turns it into `non-null` or `empty` where the tests are only of that kind. */
  readonly rule: SiteRule;
  readonly span: Span;
  /** The failure happens just if this block is reached. */
  readonly block: BlockId;
  /** The conditions that select it, nearest first. Other branches on the way there only add knowledge. */
  readonly selectors: readonly ConditionId[];
  /** Code whose failures this one reports, at another place or under another rule than they would have by themselves. */
  readonly standsFor?: readonly Code[] | undefined;
}

/** A function, or a part of one. */
export interface Code {
  readonly fn: FnId;
  readonly span?: Span;
}

/** A `switch` or a ts-pattern chain. */
export interface Match {
  readonly condition: ConditionId;
  /** The block in which the first test starts. */
  readonly entry: BlockId;
  /** In the order in which they are tried, so a `default` comes last. */
  readonly clauses: readonly MatchClause[];
}

export interface MatchClause {
  readonly span: Span;
  /** Its guards are the blocks from `first` up to, but without, `selected`. Values come in only at `first`. */
  readonly first: BlockId;
  /** Reached just if this clause is selected; a fall-through from the clause before joins later. */
  readonly selected: BlockId;
  readonly catchAll: boolean;
  /** Its body only fails. */
  readonly fails: boolean;
  /** Its guards assign a local variable, an effect that no instruction shows. */
  readonly assigns: boolean;
}

export const isArithmetic = (means: Arithmetic | Question | undefined): means is Arithmetic =>
  means === "+" || means === "-" || means === "*";

/** Whether running the instruction can be observed: the part that a bang guard plays in the paper. */
export function hasEffect(instruction: Instruction): boolean {
  if (instruction.op === "call") return instruction.effect;
  return instruction.op === "store" || instruction.op === "setGlobal" || instruction.op === "escape";
}
