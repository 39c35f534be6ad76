// The notation of the grammar: a rule is TypeScript text with typed holes.
//
// In a rule's text, these stand for the same thing throughout one use of the rule:
//   $a, $b, ...   fresh names            $x, $y   access paths in scope that hold a Term
//   $A, $B, $C    distinct leaf tags     $R, $S   distinct colours
//   $K            any tag                $cases   case labels for some of the tags

/** The sorts of expression. Each has its type without help from its context, and needs no parentheses around it. */
export type ValueSort =
  | "term" // Term
  | "maybe" // Term | undefined
  | "colour" // Colour
  | "box" // Box
  | "list" // Term[]
  | "map" // Map<string, Term>
  | "set" // Set<Term>
  | "table" // Record<string, Term>
  | "sequence" // Iterable<Term>
  | "promise" // Promise<Term>
  | "fn" // (t: Term) => Term
  | "predicate" // (t: Term) => boolean
  | "service" // Service
  | "condition"; // boolean

export type Sort =
  | ValueSort
  | "given" // a Term where the context expects one, so that it may be a bare literal
  | "place" // a Term that can be assigned to
  | "path" // a Term that can be narrowed
  | "statement"
  | "site" // a statement that fails for some constructors of $x
  | "jump" // a break, continue, return or throw that is allowed here
  | "suspension" // an await or yield that is allowed here
  | "it"; // the value that an observer looks at

/** Rules that hold in part of a program only: its variables, for instance. */
export type Bindings = Partial<Record<Sort, string | Rule>>;

export interface Hole {
  /** A `block` is some statements, and a `body` is some statements and then a `return` of a Term. */
  readonly sort: Sort | "block" | "body";
  readonly bindings: readonly Bindings[];
  /** The hole is in a function of its own, where no outer jump or suspension is allowed. */
  readonly isFunction?: true;
  /** What `$x` stands for in the rule that fills the hole. */
  readonly subject?: string;
}

export interface Rule {
  readonly parts: readonly (string | Hole)[];
  /** What the statements after this one may use. */
  readonly declares: readonly Bindings[];
}

/** The rules for one part of the language. */
export type Feature = Partial<Record<Sort, readonly Rule[]>>;

export function rule(texts: TemplateStringsArray, ...holes: Hole[]): Rule {
  return { parts: texts.flatMap((text, index) => [text, ...holes.slice(index, index + 1)]), declares: [] };
}

export function declaring(statement: Rule, ...declares: Bindings[]): Rule {
  return { ...statement, declares };
}

const hole = (sort: Hole["sort"]): Hole => ({ sort, bindings: [] });

export const term = hole("term");
export const maybe = hole("maybe");
export const colour = hole("colour");
export const box = hole("box");
export const list = hole("list");
export const map = hole("map");
export const set = hole("set");
export const table = hole("table");
export const sequence = hole("sequence");
export const promise = hole("promise");
export const fn = hole("fn");
export const predicate = hole("predicate");
export const service = hole("service");
export const condition = hole("condition");
export const given = hole("given");
export const place = hole("place");
export const statement = hole("statement");
export const jump = hole("jump");
export const suspension = hole("suspension");
export const it = hole("it");

export const site = (subject: string): Hole => ({ sort: "site", bindings: [], subject });
export const block = (...bindings: Bindings[]): Hole => ({ sort: "block", bindings });

/** The statements of a function that returns a Term. */
export const body = (...bindings: Bindings[]): Hole => ({
  sort: "body",
  bindings: [{ jump: rule`return ${given};` }, ...bindings],
  isFunction: true,
});

/** The statements of a function that returns nothing. */
export const effects = (...bindings: Bindings[]): Hole => ({ sort: "block", bindings, isFunction: true });

/** The expression that is an arrow function's body. */
export const result = (of: Hole, ...bindings: Bindings[]): Hole => ({ ...of, bindings, isFunction: true });

export const constant = (name: string): Bindings => ({ term: name, path: name });
export const variable = (name: string): Bindings => ({ term: name, path: name, place: name });
export const boxNamed = (name: string): Bindings => ({ box: name, path: `${name}.item`, place: `${name}.item` });
export const inAsync: Bindings = { suspension: rule`(await ${promise})` };
