// The declared types of a project, fetched from the compiler on demand and never twice.

import { SyntaxKind, type Node } from "typescript/ast";
import { isParameterDeclaration } from "typescript/ast/is";
import type { Checker, Symbol, Type as CompilerType } from "typescript/sync";
import { cached } from "../../core/cached.ts";
import type { Constructor } from "../../core/constructors.ts";
import { ITERATED } from "../../core/fields.ts";
import type { Alternative, Mutability, Type, TypeRef, Types } from "../../core/types.ts";
import type { Project } from "../../project/project.ts";
import type { Cast, Constant } from "../syntax.ts";
import type { ClassLookup } from "./classes.ts";
import { libraryPredicate, ownDeclaration, standardOwner, type Predicate } from "./declarations.ts";
import { declaredEntries } from "./dictionaries.ts";
import { FieldReader } from "./fields.ts";
import { forgedFields } from "./phantoms.ts";
import { TypeReader, type Reading } from "./reader.ts";
import { Requests, type Asking } from "./requests.ts";
import { admitsUndefined, overloadsOf, readSignature, type Signature } from "./signatures.ts";
import { TypeStore } from "./store.ts";

export type { ClassLookup, Signature };

/** What only the program's syntax can say of its types. */
export interface ProgramSyntax {
  readonly classes: ClassLookup;
  readonly casts: readonly Cast[];
  readonly constantOf: (expression: Node) => Constant | undefined;
}

/** What has been noted, and not yet asked. */
interface Questions {
  readonly refs: Set<TypeRef>;
  readonly fields: Map<string, Set<Type>>;
  readonly required: Set<Alternative>;
}

const noQuestions = (): Questions => ({ refs: new Set(), fields: new Map(), required: new Set() });

export class TypeTable implements Types {
  private readonly store = new TypeStore();
  readonly any: Type = this.store.any;

  private readonly checker: Checker;
  private readonly casts: readonly Cast[];
  private readonly requests: Requests;
  private readonly reader: TypeReader;
  private readonly fieldReader: FieldReader;
  private readonly keywords = keywordTypes(this.store);

  /** By TypeRef. */
  private readonly nodes: Node[] = [];
  private readonly types: (Type | undefined)[] = [];
  private readonly unnarrowed = new Set<TypeRef>();

  private readonly fieldTypes = new Map<Type, Map<string, readonly Type[]>>();
  private readonly required = new Map<Alternative, readonly string[]>();
  private readonly mutabilities = new Map<string, Mutability | undefined>();
  private readonly inhabitation = new Map<Alternative, boolean>();
  private readonly signatures = new Map<CompilerType, Signature | undefined>();
  private readonly declarations = new Map<Node, Node | undefined>();
  private forged: ReadonlySet<string> | undefined;
  private wanted = noQuestions();
  private rehearsal: { isAnswered: boolean } | undefined;

  constructor(project: Project, { classes, casts, constantOf }: ProgramSyntax) {
    this.casts = casts;
    this.checker = project.checker;
    this.requests = new Requests(project);
    this.reader = new TypeReader(this.checker, this.requests, this.store, classes, constantOf);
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

  /** Names the type with which the variable or the field that `node` reads is declared, however it is narrowed there. */
  declaredRef(node: Node): TypeRef {
    const ref = this.ref(node);
    this.unnarrowed.add(ref);
    return ref;
  }

  of(ref: TypeRef): Type {
    return this.want(ref) || this.awaits() ? this.types[ref]! : this.any;
  }

  union(alternatives: readonly Alternative[]): Type {
    return this.store.union(alternatives);
  }

  only(constructor: Constructor): Type {
    return this.store.union([this.store.bare(constructor)]);
  }

  fields(type: Type, field: string): readonly Type[] {
    const known = this.fieldTypes.get(type)?.get(field);
    if (known) return known;
    if (!this.wantFields(type, field) && !this.awaits()) return type.alternatives.map(() => this.any);
    let types = this.fieldReader.read(type.alternatives, field);
    if (field === ITERATED) types = types.map((own, index) => this.fieldReader.entry(type.alternatives[index]!) ?? own);
    cached(this.fieldTypes, type, () => new Map()).set(field, types);
    return types;
  }

  requiredFields(alternative: Alternative): readonly string[] {
    if (!this.store.shapeOf(alternative)) return [];
    if (!this.required.has(alternative)) {
      this.wanted.required.add(alternative);
      this.awaits();
    }
    return this.required.get(alternative) ?? [];
  }

  mutability(alternative: Alternative, field: string): Mutability | undefined {
    return cached(this.mutabilities, `${alternative.id} ${field}`, () =>
      this.requests.one(this.fieldReader.mutability(alternative, field), undefined),
    );
  }

  inhabited(alternative: Alternative): boolean {
    return cached(this.inhabitation, alternative, () =>
      this.requests.one(this.fieldReader.emptyFields(alternative), []).every((field) => this.isForged(field)),
    );
  }

  want(ref: TypeRef): boolean {
    if (this.types[ref]) return true;
    this.wanted.refs.add(ref);
    return false;
  }

  wantFields(type: Type, field: string): boolean {
    if (this.fieldTypes.get(type)?.has(field)) return true;
    if (this.wanted.fields.get(field)?.has(type)) return false;
    if (this.fieldReader.knows(type.alternatives, field)) return true;
    cached(this.wanted.fields, field, () => new Set()).add(type);
    return false;
  }

  rehearse(asking: () => unknown): boolean {
    const rehearsal = (this.rehearsal = { isAnswered: true });
    try {
      asking();
    } finally {
      this.rehearsal = undefined;
    }
    return rehearsal.isAnswered;
  }

  fetch(): void {
    const { wanted } = this;
    this.wanted = noQuestions();
    const refs = [...wanted.refs];
    const nodes = refs.map((ref) => this.nodes[ref]!);
    const readings = this.typesOf(refs).map((type, index): Reading =>
      type ? { parts: [type], known: this.omission(nodes[index]!) } : { known: this.any.alternatives },
    );
    const fields = this.fieldReader.ask(wanted.fields);
    // Both kinds are finished together, which halves the round trips.
    const types = this.reader.finish([...readings, ...fields.readings]);
    refs.forEach((ref, index) => (this.types[ref] = types[index]));
    fields.record(types.slice(refs.length));
    const alternatives = [...wanted.required];
    this.requests
      .each(alternatives, (alternative) => this.fieldReader.requiredNames(alternative), [])
      .forEach((names, index) => this.required.set(alternatives[index]!, names));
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

  /** Where the program declares the member that the name in an access means. */
  declarationOf(name: Node): Node | undefined {
    return cached(this.declarations, name, () => {
      const [symbol] = this.requests.ofNodes([name], (some) => this.checker.getSymbolAtLocation.gen(some));
      return symbol && ownDeclaration(symbol);
    });
  }

  /** Whether `undefined` is a value of the type at `node`, or, if `awaited`, of what it promises. */
  admitsUndefined(node: Node, awaited: boolean): boolean {
    return this.requests.one(admitsUndefined(this.checker, node, awaited), true);
  }

  /** For the name of each member in an access, the interface of the standard library that declares it. */
  standardOwners(names: readonly Node[]): (string | undefined)[] {
    return this.ofSymbols(names, standardOwner);
  }

  /** For each callee, what it tests, if it is a type predicate that a library declares. */
  libraryPredicates(callees: readonly Node[]): (Predicate | undefined)[] {
    return this.ofSymbols(callees, (symbol) => libraryPredicate(this.checker, symbol));
  }

  /** For each read of a field from an object, whether only an index signature gives the field a type. */
  areEntries(reads: readonly { readonly object: Node; readonly field: string }[]): boolean[] {
    const objects = [...new Set(reads.map(({ object }) => object))];
    const types = new Map(this.typesAt(objects).map((type, at) => [objects[at], type]));
    const distinct = [...new Set(types.values())].filter((type) => type !== undefined);
    const declared = this.requests.each(distinct, (type) => declaredEntries(this.checker, type), []);
    const byType = new Map<CompilerType | undefined, ReadonlySet<string>[]>(
      distinct.map((type, at) => [type, declared[at]!]),
    );
    return reads.map(({ object, field }) => byType.get(types.get(object))?.some((names) => !names.has(field)) ?? false);
  }

  /** Few programs have a field of type `never`, so the casts are read only when one is met. */
  private isForged(field: string): boolean {
    return (this.forged ??= forgedFields(this.checker, this.requests, this.casts)).has(field);
  }

  /** Asks once about each symbol that the nodes name. */
  private ofSymbols<Answer>(nodes: readonly Node[], ask: (symbol: Symbol) => Asking<Answer | undefined>) {
    const symbols = this.requests.ofNodes(nodes, (some) => this.checker.getSymbolAtLocation.gen(some));
    const distinct = [...new Set(symbols)].filter((symbol) => symbol !== undefined);
    const answers = new Map(this.requests.each(distinct, ask, undefined).map((answer, at) => [distinct[at], answer]));
    return symbols.map((symbol) => answers.get(symbol));
  }

  /** Gets the answer to a question that has just been noted. False in a rehearsal, which must do without. */
  private awaits(): boolean {
    if (this.rehearsal) this.rehearsal.isAnswered = false;
    else this.fetch();
    return this.rehearsal === undefined;
  }

  private typesOf(refs: readonly TypeRef[]): (CompilerType | undefined)[] {
    const nodesOf = (some: readonly TypeRef[]): Node[] => some.map((ref) => this.nodes[ref]!);
    const named = refs.filter((ref) => this.unnarrowed.has(ref));
    const declared = this.ofSymbols(nodesOf(named), (symbol) => this.checker.getTypeOfSymbol.gen(symbol));
    const types = new Map(named.map((ref, index) => [ref, declared[index]]));
    // An entry of a dictionary, or a field of `any`, has no symbol.
    const others = refs.filter((ref) => !types.get(ref));
    this.typesAt(nodesOf(others)).forEach((type, index) => types.set(others[index]!, type));
    return refs.map((ref) => types.get(ref));
  }

  private typesAt(nodes: readonly Node[]): (CompilerType | undefined)[] {
    return this.requests.ofNodes(nodes, (some) => this.checker.getTypeAtLocation.gen(some));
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
