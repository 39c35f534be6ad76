// The built-ins that only read. Whatever is not listed here may do anything with what it is given.
//
// A reader writes to no field of its receiver or arguments, keeps none of them, and calls none of them. It may run
// their getters and conversions. Its result holds no part of them, unless it is a method that lib/ models: the model
// then says where the parts go, and a receiver that has no model is the outside's already.

/** The names of the readers of each owner. */
export type Readers = ReadonlyMap<string, ReadonlySet<string>>;

function readers(table: Readonly<Record<string, string>>): Readers {
  return new Map(Object.entries(table).map(([owner, names]) => [owner, new Set(names.split(/\s+/))]));
}

const ofArrays = `at entries flat includes indexOf join keys lastIndexOf slice toLocaleString toReversed toString values`;
const ofCollections = "entries has keys values";

/** By the interface that declares them in the standard library. */
export const readingMethods: Readers = readers({
  Array: ofArrays,
  ReadonlyArray: ofArrays,
  Map: `get ${ofCollections}`,
  ReadonlyMap: `get ${ofCollections}`,
  Set: ofCollections,
  ReadonlySet: ofCollections,
  WeakMap: "get has",
  WeakSet: "has",
  Object: "hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString",
  Function: "toString",
  String: `at charAt charCodeAt codePointAt concat endsWith includes indexOf isWellFormed lastIndexOf localeCompare
    match matchAll normalize padEnd padStart repeat search slice split startsWith substr substring toLocaleLowerCase
    toLocaleUpperCase toLowerCase toString toUpperCase toWellFormed trim trimEnd trimLeft trimRight trimStart valueOf`,
  Number: "toExponential toFixed toLocaleString toPrecision toString valueOf",
  BigInt: "toLocaleString toString valueOf",
  Boolean: "valueOf",
  Symbol: "toString valueOf",
  // `exec` and `test` move `lastIndex`. A regular expression is the outside's, so nothing is known of that anyway.
  RegExp: "exec test",
  Date: `getDate getDay getFullYear getHours getMilliseconds getMinutes getMonth getSeconds getTime getTimezoneOffset
    getUTCDate getUTCDay getUTCFullYear getUTCHours getUTCMilliseconds getUTCMinutes getUTCMonth getUTCSeconds
    toDateString toISOString toJSON toLocaleDateString toLocaleString toLocaleTimeString toString toTimeString
    toUTCString valueOf`,
});

/** These call their second argument if it is a function, and only read if it is not. */
export const methodsWithCallback: Readers = readers({ String: "replace replaceAll" });

/** The owner of the global functions. */
export const GLOBAL = "globalThis";

/** By the global that holds them. */
export const readingFunctions: Readers = readers({
  [GLOBAL]: `BigInt Boolean Date Number RegExp String Symbol atob btoa decodeURI decodeURIComponent encodeURI
    encodeURIComponent isFinite isNaN parseFloat parseInt`,
  Array: "isArray",
  ArrayBuffer: "isView",
  BigInt: "asIntN asUintN",
  Date: "UTC now parse",
  Math: `abs acos acosh asin asinh atan atan2 atanh cbrt ceil clz32 cos cosh exp expm1 f16round floor fround hypot imul
    log log10 log1p log2 max min pow random round sign sin sinh sqrt tan tanh trunc`,
  Number: "isFinite isInteger isNaN isSafeInteger parseFloat parseInt",
  Object: "getOwnPropertyNames getOwnPropertySymbols hasOwn is isExtensible isFrozen isSealed keys",
  Reflect: "has isExtensible ownKeys",
  RegExp: "escape",
  String: "fromCharCode fromCodePoint raw",
  Symbol: "for keyFor",
  console: `assert clear count countReset debug dir dirxml error group groupCollapsed groupEnd info log table time
    timeEnd timeLog timeStamp trace warn`,
  performance: "now",
});

/** As `methodsWithCallback`. */
export const functionsWithCallback: Readers = readers({ JSON: "parse stringify" });

/** The global classes whose constructors only read. */
export const readingConstructors: ReadonlySet<string> = new Set(["Date", "RegExp", "URL"]);

const ofAssert = `deepEqual deepStrictEqual doesNotMatch equal match notDeepEqual notDeepStrictEqual notEqual
  notStrictEqual ok strictEqual`;
const ofPath = "basename dirname extname format isAbsolute join normalize parse relative resolve toNamespacedPath";

/** By the module of Node that exports them. An assertion that fails puts its operands in the error, only to show them. */
export const readingExports: Readers = readers({
  assert: ofAssert,
  "assert/strict": ofAssert,
  path: ofPath,
  "path/posix": ofPath,
  "path/win32": ofPath,
  util: "format isDeepStrictEqual stripVTControlCharacters",
});

/** As `methodsWithCallback`: the options of `inspect` may hold a function that sorts. */
export const exportsWithCallback: Readers = readers({ util: "inspect" });
