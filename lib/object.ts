// Object, Function, Error, JSON and the like.

import {
  $array,
  $assign,
  $boolean,
  $call,
  $each,
  $either,
  $element,
  $escape,
  $later,
  $new,
  $number,
  $put,
  $some,
  $string,
  $symbol,
  $vary,
  type Value,
} from "./intrinsics.ts";

/** On an array, `$put` alone writes only to elements. */
function putByName(object: Value, value: Value): Value {
  if (Array.isArray(object)) $assign(object, { [$string()]: value });
  return $put(object, value);
}

/** Calls with the arguments in an array, or in any object that has indices. */
function callWith(callee: Value, receiver: Value, args: Value): Value {
  if (!args) return $call(callee, receiver);
  if (Array.isArray(args)) return $call(callee, receiver, ...args);
  return $call(callee, receiver, ...$array($number(), $element(args), undefined));
}

export function Object(value: Value): Value {
  return $either(value, {});
}

export namespace Object {
  export const prototype = {
    constructor: Object,
    hasOwnProperty: (): Value => $boolean(),
    isPrototypeOf: (): Value => $boolean(),
    propertyIsEnumerable: (): Value => $boolean(),
    toString: (): Value => $string(),
    toLocaleString: (): Value => $string(),
    valueOf(): Value {
      return this;
    },
  };

  export function keys(): Value {
    return $array($number(), $string());
  }
  export const getOwnPropertyNames = keys;
  export function values(object: Value): Value {
    return $array($number(), $some(object));
  }
  export function entries(object: Value): Value {
    return $array($number(), [$string(), $some(object)]);
  }
  export function fromEntries(pairs: Value): Value {
    return { [$string()]: $each(pairs)[1] };
  }
  export function groupBy(items: Value, keyOf: Value): Value {
    const item = $each(items);
    keyOf(item, $number());
    return { [$string()]: $array($number(), item) };
  }
  export function assign(target: Value, ...sources: Value[]): Value {
    const isPrimitive = typeof target !== "object" && typeof target !== "function";
    return $assign(isPrimitive ? {} : target, sources.length === 1 ? sources[0] : $either($some(sources), undefined));
  }
  export function create(inherited: Value, descriptors: Value): Value {
    // What is later written to the prototype shows through.
    const object = $either($new("Object", { ...inherited }), inherited ?? $either());
    return descriptors === undefined ? object : defineProperties(object, descriptors);
  }
  export function defineProperty(object: Value, _key: Value, descriptor: Value): Value {
    $escape(descriptor.set);
    if ("value" in descriptor || !descriptor.get) return putByName(object, descriptor.value);
    $later();
    const value = $call(descriptor.get, object);
    putByName(object, value);
    return $vary(object, value);
  }
  export function defineProperties(object: Value, descriptors: Value): Value {
    return defineProperty(object, $string(), $some(descriptors));
  }
  export function setPrototypeOf(object: Value, inherited: Value): Value {
    $later();
    return $assign(object, $either(inherited, undefined));
  }
  /** An object has all that its prototype has. */
  export function getPrototypeOf(object: Value): Value {
    return $either(object, null);
  }
  export function freeze(object: Value): Value {
    return object;
  }
  export const seal = freeze;
  export const preventExtensions = freeze;
  export function is(): Value {
    return $boolean();
  }
  export const hasOwn = is;
  export const isFrozen = is;
  export const isSealed = is;
  export const isExtensible = is;
}

export class Function {
  call(receiver: Value, ...args: Value[]): Value {
    return $call(this, receiver, ...args);
  }
  apply(receiver: Value, args: Value): Value {
    return callWith(this, receiver, args);
  }
  bind(receiver: Value, ...bound: Value[]): Value {
    if (bound.length === 0) return (...args: Value[]) => $call(this, receiver, ...args);
    if (bound.length === 1) return (...args: Value[]) => $call(this, receiver, bound[0], ...args);
    if (bound.length === 2) return (...args: Value[]) => $call(this, receiver, bound[0], bound[1], ...args);
    return (...args: Value[]) => $call(this, receiver, ...bound, ...args);
  }
  toString(): Value {
    return $string();
  }
}
$assign(Function.prototype, { name: $string(), length: $number() });

export class Error {
  declare name: Value;
  declare message: Value;
  declare stack: Value;
  declare cause: Value;

  constructor(_message: Value, options: Value) {
    if (options !== undefined) $assign(this, { cause: options.cause });
  }

  toString(): Value {
    return $string();
  }
}

$assign(Error.prototype, { name: $string(), message: $string(), stack: $string() });

export namespace Error {
  export function captureStackTrace(): void {}
}

export class TypeError extends Error {}
export class RangeError extends Error {}
export class SyntaxError extends Error {}

export namespace JSON {
  export function stringify(value: Value, replacer: Value): Value {
    if (typeof replacer === "function") $escape([value, replacer]);
    const hasText = value !== undefined && typeof value !== "function" && typeof value !== "symbol";
    return hasText && typeof replacer !== "function" && !value?.toJSON ? $string() : $either($string(), undefined);
  }
}

/**
 * The original stands for its copy, which can hold the same. A second object shows that they need not be one, and that
 * a copy of an instance of a class is a plain object.
 */
export function structuredClone(value: Value): Value {
  if (typeof value !== "object" || value === null) return value;
  const original = $some($put({}, value));
  return $either(original, Array.isArray(original) ? $array(original.length, $some(original)) : { ...original });
}

export namespace Reflect {
  export const has = Object.is;
  export function ownKeys(): Value {
    return $array($number(), $string(), $symbol());
  }
  export function set(object: Value, _key: Value, value: Value, receiver: Value): Value {
    putByName($either(object, receiver), value);
    return $boolean();
  }
  export function deleteProperty(object: Value, key: Value): Value {
    return delete object[key];
  }
  export function defineProperty(object: Value, key: Value, descriptor: Value): Value {
    Object.defineProperty(object, key, descriptor);
    return $boolean();
  }
  export function setPrototypeOf(object: Value, inherited: Value): Value {
    Object.setPrototypeOf(object, inherited);
    return $boolean();
  }
  export function apply(callee: Value, receiver: Value, args: Value): Value {
    return callWith(callee, receiver, args);
  }
}

/** It reads what it is given, and keeps nothing. */
export namespace console {
  export function log(): void {}
  export const debug = log;
  export const dir = log;
  export const error = log;
  export const info = log;
  export const table = log;
  export const trace = log;
  export const warn = log;
}
