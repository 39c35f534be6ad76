// What the lowering of all functions shares: the tables of names, classes and types, and the program as it grows.

import type * as ast from "typescript/ast";
import { SyntaxKind } from "typescript/ast";
import { cached } from "../../core/cached.ts";
import type { ClassInfo } from "../../core/constructors.ts";
import type { Rule } from "../../core/findings.ts";
import type { ClassLayout, Fn, FnId, GlobalId } from "../../core/program.ts";
import { SourceText, type Span } from "../../core/source.ts";
import type { TypeRef } from "../../core/types.ts";
import type { Project } from "../../project/project.ts";
import { Binder } from "../names/binder.ts";
import { dictionaryReads } from "../names/dictionaries.ts";
import { Hierarchy } from "../names/hierarchy.ts";
import { type Meaning, Names } from "../names/names.ts";
import type { Binding } from "../names/scopes.ts";
import { Tables } from "../names/tables.ts";
import { notePatches } from "../platform/patches.ts";
import { readingCalls } from "../platform/reading-calls.ts";
import { erased, isCast, literalOf } from "../syntax.ts";
import { type Signature, TypeTable } from "../types/table.ts";

export interface LoweringOptions {
  readonly rules: ReadonlySet<Rule>;
  /** Error classes and functions that are no failures. */
  readonly deliberate: readonly string[];
}

export class Shared {
  readonly binder = new Binder();
  readonly names: Names;
  readonly hierarchy: Hierarchy;
  readonly types: TypeTable;
  readonly tables: Tables;
  readonly sources = new Map<ast.Node, SourceText>();
  /** What the outside may use. */
  readonly exported: Meaning[];
  /** The calls that only read, where they reach code with no body. */
  readonly readingCalls: ReadonlySet<ast.Node>;
  /** The accesses and the parts of patterns that name an entry which a dictionary need not have. */
  readonly dictionaryReads: ReadonlySet<ast.Node>;
  /** A class's field with no initialiser starts as `undefined`, and is not merely declared. */
  readonly definesFields: boolean;

  readonly functions: Fn[] = [];
  readonly layouts = new Map<ClassInfo, ClassLayout>();
  readonly writtenFields = new Set<string>();
  readonly setters = new Set<string>();
  /** A module is here once its namespace object is used as a value. */
  readonly globals = new Map<Binding | ast.Node, GlobalId>();
  readonly signatures = new Map<string, Signature | undefined>();
  /** The functions whose calls stand for the failures inside them. */
  readonly asserting = new Set<ast.Node>();
  /** Those of them that have some other use, and so keep their sites. */
  readonly unrepresented = new Set<ast.Node>();

  private exposed: ReadonlySet<ast.Node> | undefined;
  private readonly ids = new Map<ast.Node, FnId>();
  private readonly refs = new Map<ast.Node, TypeRef>();
  private readonly declaredRefs = new Map<ast.Node, TypeRef>();

  constructor(
    readonly project: Project,
    readonly options: LoweringOptions,
  ) {
    for (const model of project.models) this.sources.set(model, new SourceText(model.fileName, model.text, true));
    for (const { syntax, path } of project.sources) this.sources.set(syntax, new SourceText(path, syntax.text, false));
    for (const model of project.models) this.binder.bindModel(model);
    for (const { syntax } of project.sources) this.binder.bind(syntax);
    this.binder.resolve();
    this.definesFields = project.program.getCompilerOptions().useDefineForClassFields ?? true;

    this.names = new Names(project, this.binder);
    this.exported = project.sources.flatMap((source) => this.names.publicIn(source));
    this.hierarchy = new Hierarchy(project.checker, this.binder, this.names, this.declarationsOf(this.exported));
    this.types = new TypeTable(project, {
      classes: this.hierarchy,
      casts: this.binder.typed.filter(isCast),
      constantOf: (expression) => this.names.constant(expression),
    });
    this.tables = new Tables(this.binder, this.names, (declaration) => this.isExposed(declaration));
    this.readingCalls = readingCalls(this.binder, this.names, this.types);
    this.dictionaryReads = dictionaryReads(this.binder, this.names, this.types);
    notePatches(this.binder, this.names);
    // The models' own conversions only stand for a result, and write nothing.
    this.binder.members.finish((call) => this.readingCalls.has(call) || this.sources.get(call.getSourceFile())!.model);
  }

  /** A class stands for its constructor, and a file for its top level. */
  idOf(node: ast.Node): FnId {
    return cached(this.ids, node, () => this.ids.size);
  }

  /** Of a node in any file. */
  spanOf(node: ast.Node): Span {
    return { source: this.sources.get(node.getSourceFile())!, start: node.pos, end: node.end };
  }

  globalOf(key: Binding | ast.Node): GlobalId {
    return cached(this.globals, key, () => this.globals.size);
  }

  ref(node: ast.Node): TypeRef {
    return cached(this.refs, node, () => this.types.ref(node));
  }

  /**
   * As `ref`, for a name or a field that is read. The compiler keeps what a test or an assignment showed of one across
   * calls that may change it, so only a variable that no other function assigns is taken as narrowed.
   */
  currentRef(expression: ast.Node): TypeRef {
    const node = erased(expression);
    const meaning = this.names.of(node);
    const isSteady =
      meaning?.is === "binding"
        ? !(meaning.binding.reassigned && (meaning.binding.shared || meaning.binding.scope.global))
        : node.kind !== SyntaxKind.Identifier && node.kind !== SyntaxKind.PropertyAccessExpression;
    return isSteady ? this.ref(node) : cached(this.declaredRefs, node, () => this.types.declaredRef(node));
  }

  /** Whether running the code may write, leaving out the parts that `isSpared`. */
  mayHaveEffect(code: ast.Node, isSpared?: (part: ast.Node) => boolean): boolean {
    return this.binder.members.mayHaveEffect(code, (call) => this.readingCalls.has(call), isSpared);
  }

  /** Whether the outside can name the declaration, or it is a member of a module that is used as an object. */
  private isExposed(declaration: ast.Node): boolean {
    const { binder, names } = this;
    if (this.exposed === undefined) {
      const imported = [...binder.modules.values()]
        .flatMap(({ scope }) => [...scope.bindings.values()])
        .map((binding) => names.ofBinding(binding));
      const requested = binder.calls.flatMap((call): Meaning[] => {
        const specifier = call.arguments?.[0] && literalOf(erased(call.arguments[0]))?.value;
        const file = typeof specifier === "string" ? names.moduleNamed(call.getSourceFile(), specifier) : undefined;
        return file ? [{ is: "module", file }] : [];
      });
      this.exposed = this.declarationsOf([
        ...this.exported,
        ...imported.filter(({ is }) => is === "module"),
        ...requested,
      ]);
    }
    return this.exposed.has(declaration);
  }

  private declarationsOf(exported: readonly Meaning[]): Set<ast.Node> {
    const found = new Set<ast.Node>();
    const pending = [...exported];
    for (const meaning of pending) {
      const node =
        meaning.is === "binding" ? meaning.binding.declaration : meaning.is === "module" ? meaning.file : undefined;
      if (node === undefined || found.has(node)) continue;
      found.add(node);
      if (meaning.is === "module") pending.push(...this.names.exportsOf(meaning.file).values());
      if (meaning.is !== "binding") continue;
      for (const member of meaning.binding.members?.bindings.values() ?? []) pending.push(this.names.ofBinding(member));
    }
    return found;
  }
}
