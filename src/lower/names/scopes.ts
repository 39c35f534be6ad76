// Scopes, and the bindings of value names in them. Asking the compiler for each name's symbol would cost far more.

import type { Node } from "typescript/ast";
import type { Syntax } from "../syntax.ts";

/** A name in another module. `name` is undefined for the module as a whole. */
export interface Import {
  readonly from: Node;
  readonly specifier: string;
  readonly name: string | undefined;
}

export class Binding {
  /** Where it is assigned, other than by its declaration. */
  readonly assignments: number[] = [];
  /** Used in a function other than its owner, or assigned in a `finally`: no one path sees all its assignments. */
  shared = false;
  /** Declared twice, or open to assignments that no identifier shows. */
  loose = false;
  /** Declared with `declare`: its value comes from outside. */
  ambient = false;
  /** The identifiers that read or assign it, in its own module. */
  readonly uses: Node[] = [];
  /** For `this`, which has no declaration to give its type. Nothing has narrowed it yet at its first use. */
  firstUse: Node | undefined;
  imported: Import | undefined;
  /** For a variable that a namespace exports: that namespace, whose field it also is. */
  holder: Binding | undefined;
  /** What it exports, if it is (also) a namespace. */
  members: Scope | undefined;

  constructor(
    readonly name: string,
    readonly scope: Scope,
    /** The variable, parameter, binding element, function, class, enum or namespace. */
    public declaration: Syntax,
  ) {}

  get used(): boolean {
    return this.uses.length > 0;
  }

  get reassigned(): boolean {
    return this.loose || this.assignments.length > 0;
  }
}

export class Scope {
  readonly bindings = new Map<string, Binding>();
  /** The namespace whose exports these are. */
  namespace: Binding | undefined;

  constructor(
    readonly parent: Scope | undefined,
    /** The function whose frame holds these bindings. A class stands for its constructor, and a file for its top. */
    readonly owner: Node,
    /** A module's or a namespace's, whose bindings exist once. */
    readonly global: boolean,
    /** `var` declarations stop here. */
    readonly hoists: boolean,
  ) {}

  lookup(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.lookup(name);
  }
}

export interface ModuleScope {
  readonly scope: Scope;
  /** A string is the name of a binding in `scope`. */
  readonly exports: Map<string, string | Import>;
  /** From `export * from`. */
  readonly stars: Import[];
  readonly imports: Import[];
  /** What `var` declares in it and in its namespaces. These can be read before their declarations have run. */
  readonly vars: Set<Binding>;
  commonJs?: CommonJs;
}

/** The variables that Node gives a CommonJS module. */
export interface CommonJs {
  readonly module: Binding;
  /** `module.exports`, which is what `require` returns. */
  readonly exported: Binding;
  /** `exports`. */
  readonly alias: Binding;
  /** The top level assigns to `module.exports` before anything can read that. */
  readonly isReplaced: boolean;
  /** What the top level assigns to those fields of either that only importers read. */
  readonly fields: ReadonlyMap<string, Node>;
}

export interface ClassScopes {
  /** The class that it extends. */
  readonly base: Binding;
  /** `this` in static initialisers. */
  readonly statics: Binding;
  /** Holds `this` for the constructor and the initialisers of instance fields. */
  readonly frame: Scope;
}

/** Bindings that no declaration names. */
export const THIS = "this";
export const BASE = "super";
export const DEFAULT = "default";
export const ARGUMENTS = "arguments";
