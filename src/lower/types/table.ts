// The declared types of a project, fetched from the compiler on demand and never twice.

import { SyntaxKind, type Node } from "typescript/ast";
import { isParameterDeclaration } from "typescript/ast/is";
import type { Checker, Type as CompilerType } from "typescript/sync";
import { cached } from "../../core/cached.ts";
import type { Constructor } from "../../core/constructors.ts";
import { ITERATED } from "../../core/fields.ts";
import type { Alternative, Mutability, Type, TypeRef, Types } from "../../core/types.ts";
import type { Project } from "../../project/project.ts";
import type { ClassLookup } from "./classes.ts";
import { fieldName, FieldReader } from "./fields.ts";
import { TypeReader, type Reading } from "./reader.ts";
import { Requests } from "./requests.ts";
import { overloadsOf, readSignature, type Signature } from "./signatures.ts";
import { TypeStore } from "./store.ts";

export type { ClassLookup, Signature };

/** How many nodes one request asks the types of. */
const NODES_PER_REQUEST = 512;

export class TypeTable implements Types {
  private readonly store = new TypeStore();
  readonly any: Type = this.store.any;

  private readonly checker: Checker;
  private readonly requests: Requests;
  private readonly reader: TypeReader;
  private readonly fieldReader: FieldReader;
  private readonly keywords = keywordTypes(this.store);

  /** By TypeRef. */
  private readonly nodes: Node[] = [];
  private readonly types: (Type | undefined)[] = [];

  private readonly fieldTypes = new Map<Type, Map<string, readonly Type[]>>();
  private readonly required = new Map<Alternative, readonly string[]>();
  private readonly mutabilities = new Map<string, Mutability | undefined>();
  private readonly inhabitation = new Map<Alternative, boolean>();
  private readonly signatures = new Map<CompilerType, Signature | undefined>();

  constructor(project: Project, classes: ClassLookup) {
    this.checker = project.checker;
    this.requests = new Requests(project);
    this.reader = new TypeReader(this.checker, this.requests, this.store, classes);
    this.fieldReader = new FieldReader(this.checker, this.requests, this.store, this.reader, classes);
  }

  /** The time spent waiting on the compiler. */
  get ms(): number {
    return this.requests.ms;
  }

  /**
   * Names the type at `node`, without asking for it. A parameter has the type of its argument, which includes
   * `undefined` if it has a default; its name has the type of the variable, which does not.
   */
  ref(node: Node): TypeRef {
    this.types.push(this.evident(node));
    return this.nodes.push(node) - 1;
  }

  of(ref: TypeRef): Type {
    if (!this.types[ref]) this.prefetch([ref]);
    return this.types[ref]!;
  }

  prefetch(refs: readonly TypeRef[]): void {
    const unread = [...new Set(refs)].filter((ref) => !this.types[ref]);
    const nodes = unread.map((ref) => this.nodes[ref]!);
    const readings = this.typesAt(nodes).map((type, index): Reading =>
      type ? { parts: [type], known: this.omission(nodes[index]!) } : { known: this.any.alternatives },
    );
    this.reader.finish(readings).forEach((type, index) => (this.types[unread[index]!] = type));
  }

  union(alternatives: readonly Alternative[]): Type {
    return this.store.union(alternatives);
  }

  only(constructor: Constructor): Type {
    return this.store.union([this.store.bare(constructor)]);
  }

  fields(type: Type, field: string): readonly Type[] {
    const known = cached(this.fieldTypes, type, () => new Map<string, readonly Type[]>());
    return cached(known, field, () => {
      const types = this.fieldReader.read(type.alternatives, field);
      return field === ITERATED
        ? types.map((own, index) => this.fieldReader.entry(type.alternatives[index]!) ?? own)
        : types;
    });
  }

  knowsFields(type: Type, field: string): boolean {
    return this.fieldTypes.get(type)?.has(field) === true || this.fieldReader.knows(type.alternatives, field);
  }

  prefetchFields(reads: readonly (readonly [Type, string])[]): void {
    this.fieldReader.prefetch(reads.map(([{ alternatives }, field]) => [alternatives, field]));
  }

  requiredFields(alternative: Alternative): readonly string[] {
    return cached(this.required, alternative, () =>
      this.requests.one(this.fieldReader.required(alternative), []).map(fieldName),
    );
  }

  mutability(alternative: Alternative, field: string): Mutability | undefined {
    return cached(this.mutabilities, `${alternative.id} ${field}`, () =>
      this.requests.one(this.fieldReader.mutability(alternative, field), undefined),
    );
  }

  inhabited(alternative: Alternative): boolean {
    return cached(this.inhabitation, alternative, () =>
      this.requests.one(this.fieldReader.inhabited(alternative), true),
    );
  }

  /** What the declaration of an ambient callee promises; undefined if it is not known to be a function. */
  signatureOf(callee: Node): Signature | undefined {
    const [type] = this.typesAt([callee]);
    if (!type) return undefined;
    return cached(this.signatures, type, () => {
      const overloads = this.requests.one(overloadsOf(this.checker, type), undefined);
      return overloads && readSignature(overloads, this.reader);
    });
  }

  private typesAt(nodes: readonly Node[]): (CompilerType | undefined)[] {
    const ask = (some: readonly Node[]) => this.checker.getTypeAtLocation.gen(some);
    const chunks = Array.from({ length: Math.ceil(nodes.length / NODES_PER_REQUEST) }, (_, index) =>
      nodes.slice(index * NODES_PER_REQUEST, (index + 1) * NODES_PER_REQUEST),
    );
    return this.requests.each<Node[], CompilerType[] | undefined>(chunks, ask, undefined).flatMap(
      // One node that the compiler fails on must not cost the others their types.
      (types, index) => types ?? this.requests.each(chunks[index]!, (node) => ask([node]), []).map(([type]) => type),
    );
  }

  /** The type of a keyword, or of a parameter that is annotated with one. */
  private evident(node: Node): Type | undefined {
    if (!isParameterDeclaration(node)) return this.keywords.get(node.kind);
    const annotated = node.type && !node.dotDotDotToken ? this.keywords.get(node.type.kind) : undefined;
    return annotated && this.store.join([annotated], this.omission(node));
  }

  private omission(node: Node): Alternative[] {
    return isParameterDeclaration(node) && (node.initializer ?? node.questionToken) ? [this.store.undefined] : [];
  }
}

function keywordTypes(store: TypeStore): ReadonlyMap<SyntaxKind, Type> {
  return new Map([
    [SyntaxKind.AnyKeyword, store.any],
    [SyntaxKind.UnknownKeyword, store.any],
    [SyntaxKind.VoidKeyword, store.any],
    [SyntaxKind.NeverKeyword, store.never],
    [SyntaxKind.UndefinedKeyword, store.union([store.undefined])],
    [SyntaxKind.BooleanKeyword, store.union(store.booleans)],
    [SyntaxKind.StringKeyword, store.union([store.primitive("string")])],
    [SyntaxKind.NumberKeyword, store.union([store.primitive("number")])],
    [SyntaxKind.BigIntKeyword, store.union([store.primitive("bigint")])],
    [SyntaxKind.SymbolKeyword, store.union([store.primitive("symbol")])],
    [SyntaxKind.ObjectKeyword, store.union([store.object, store.function])],
  ]);
}
