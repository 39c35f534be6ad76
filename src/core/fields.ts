// Field names with a meaning of their own. Hidden ones start with `$$`, which lets the models in lib/ spell them.

/** Any field or element: what a read or a write with a computed key touches. */
export const ANY_FIELD = "$$any";

/** What a computed key that is a number touches: any element, and no field with a name. */
export const ANY_INDEX = "$$index";

/** Read only: any method or other field of the object's prototypes. A read of ANY_FIELD gives only its own. */
export const ANY_INHERITED = "$$inherited";

/** Read only: what `for...of` and spreads get from the object. */
export const ITERATED = "$$iterated";

/** Read only: what `await` makes of the value. A value that is no promise stays as it is. */
export const AWAITED = "$$awaited";

/** Write only: each field of the written value is copied to the field of the same name, as by `Object.assign`. */
export const EACH_FIELD = "$$each";

/** The keys of a Map. */
export const KEY = "$$key";

/** What a Map, a Set, a Promise or an iterator holds. */
export const CONTENT = "$$value";

/** What a generator returns. */
export const RESULT = "$$result";

/** Whether a generator is async. */
export const IS_ASYNC = "$$async";

/** Set on an iterator that only shows a collection, and runs no code of the program. */
export const IS_VIEW = "$$view";

/** What `next` sends to a generator. */
export const SENT = "$$sent";

/** What a JSX element gives its component. Only a library gets at it. */
export const PROPS = "$$props";

/** The one field of the object that stands for a variable which closures share and reassign. */
export const CELL = "$$cell";

/** An array is empty or not by this field, so that tests and writes of emptiness are those of any other field. */
export const LENGTH = "length";

/** Methods that the language or the platform calls, with no call in the program to show it. */
export const IMPLICIT_METHODS: readonly string[] = [
  "toString",
  "valueOf",
  "toJSON",
  "@@toPrimitive",
  String(Symbol.for("nodejs.util.inspect.custom")),
];

export const getterOf = (field: string): string => `$$get ${field}`;
export const setterOf = (field: string): string => `$$set ${field}`;

/** The field that a getter or setter is for. Any other field is its own. */
export const plainField = (field: string): string => (isHidden(field) ? field.replace(/^\$\$[gs]et /, "") : field);

/** The field whose key is a symbol that is no literal: a well-known one, or one of many that an expression makes. */
export const symbolKey = (name: string): string => `@@${name}`;
export const isSymbolKey = (field: string): boolean => field.startsWith("@@") || field.startsWith("Symbol(");

/** Whether it is a class's `#name`. */
export const isPrivateName = (field: string): boolean => field.startsWith("#");

/** How a class's layout names a static member. */
export const staticName = (field: string): string => `$$static ${field}`;

const DOLLAR = 36;
export const isHidden = (field: string): boolean => field.charCodeAt(0) === DOLLAR && field.charCodeAt(1) === DOLLAR;

export function isIndex(field: string): boolean {
  const first = field.charCodeAt(0);
  return first >= 48 && first <= 57 && /^\d+$/.test(field);
}
