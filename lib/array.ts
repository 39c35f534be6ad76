// Array. A length is 0, `$count()`, or `$number()` where it may be either.

import {
  $array,
  $boolean,
  $call,
  $count,
  $each,
  $either,
  $element,
  $every,
  $new,
  $number,
  $put,
  $some,
  $stop,
  $string,
  $awaited,
  type Value,
} from "./intrinsics.ts";

import { $view } from "./iterator.ts";

function matching(array: Value, predicate: Value, receiver: Value): Value {
  const item = $some(array);
  return $call(predicate, receiver, item, $number(), array) ? item : $stop();
}

function flatten(value: Value): Value {
  return Array.isArray(value) ? $some(value) : value;
}

/** The first element, if there is one. */
function end(array: Value): Value {
  return array.length === 0 ? undefined : $some(array);
}

function fold(array: Value, callback: Value, start: Value[]): Value {
  let sum = start.length === 0 ? $some(array) : $some(start);
  while ($boolean()) sum = callback(sum, $some(array), $number(), array);
  return sum;
}

export class Array {
  length: Value;

  constructor(...items: Value[]) {
    this.length = $number();
    // A lone number is a length, and the holes that it makes are filled before they are read.
    const item = $some(items);
    if (typeof item !== "number" || items.length !== 1) $put(this, item);
  }

  at(index: Value): Value {
    return index === 0 || index === -1 ? end(this) : $either($some(this), undefined);
  }
  concat(...others: Value[]): Value {
    return $array(this.length === 0 ? $number() : $count(), flatten(this), flatten($some(others)));
  }
  slice(start: Value, stop: Value): Value {
    return $array(start === undefined && stop === undefined ? this.length : $number(), $some(this));
  }
  with(_index: Value, item: Value): Value {
    return $array(this.length, $some(this), item);
  }
  toReversed(): Value {
    return $array(this.length, $some(this));
  }
  toSorted(compare: Value): Value {
    compare?.($some(this), $some(this));
    return $array(this.length, $some(this));
  }
  toSpliced(_start: Value, _count: Value, ...items: Value[]): Value {
    return $array($number(), $some(this), $some(items));
  }
  flat(depth: Value): Value {
    let item = flatten($some(this));
    if (depth !== undefined) {
      item = $some(this);
      while ($boolean()) item = flatten(item);
    }
    return $array($number(), item);
  }

  map(callback: Value, receiver: Value): Value {
    return $array(this.length, $call(callback, receiver, $some(this), $number(), this));
  }
  flatMap(callback: Value, receiver: Value): Value {
    return $array($number(), flatten($call(callback, receiver, $some(this), $number(), this)));
  }
  filter(predicate: Value, receiver: Value): Value {
    return $array($number(), matching(this, predicate, receiver));
  }
  find(predicate: Value, receiver: Value): Value {
    return $either(matching(this, predicate, receiver), undefined);
  }
  findLast(predicate: Value, receiver: Value): Value {
    return $either(matching(this, predicate, receiver), undefined);
  }
  findIndex(predicate: Value, receiver: Value): Value {
    $call(predicate, receiver, $some(this), $number(), this);
    return $number();
  }
  findLastIndex(predicate: Value, receiver: Value): Value {
    $call(predicate, receiver, $some(this), $number(), this);
    return $number();
  }
  every(predicate: Value, receiver: Value): Value {
    if ($boolean()) return $call(predicate, receiver, $some(this), $number(), this) ? $stop() : false;
    return this.length === 0 || $call(predicate, receiver, $every(this), $number(), this) ? true : $stop();
  }
  some(predicate: Value, receiver: Value): Value {
    if ($boolean()) return $call(predicate, receiver, $some(this), $number(), this) ? true : $stop();
    return this.length !== 0 && $call(predicate, receiver, $every(this), $number(), this) ? $stop() : false;
  }
  forEach(callback: Value, receiver: Value): void {
    $call(callback, receiver, $some(this), $number(), this);
  }
  reduce(callback: Value, ...start: Value[]): Value {
    return fold(this, callback, start);
  }
  reduceRight(callback: Value, ...start: Value[]): Value {
    return fold(this, callback, start);
  }

  push(...items: Value[]): Value {
    $put(this, $some(items));
    if (items.length !== 0) this.length = $count();
    return $number();
  }
  unshift(...items: Value[]): Value {
    $put(this, $either($some(items), $some(this)));
    if (items.length !== 0) this.length = $count();
    return $number();
  }
  pop(): Value {
    const last = end(this);
    this.length = $number();
    return last;
  }
  shift(): Value {
    const first = end(this);
    $put(this, $some(this));
    this.length = $number();
    return first;
  }
  splice(_start: Value, _count: Value, ...items: Value[]): Value {
    $put(this, $either($some(items), $some(this)));
    this.length = $number();
    return $array($number(), $some(this));
  }
  fill(item: Value): Value {
    return $put(this, item);
  }
  copyWithin(): Value {
    return $put(this, $some(this));
  }
  reverse(): Value {
    return $put(this, $some(this));
  }
  sort(compare: Value): Value {
    compare?.($some(this), $some(this));
    return $put(this, $some(this));
  }

  includes(): Value {
    return $boolean();
  }
  indexOf(): Value {
    return $number();
  }
  lastIndexOf(): Value {
    return $number();
  }
  join(): Value {
    return $string();
  }
  toString(): Value {
    return $string();
  }
  toLocaleString(locales: Value, options: Value): Value {
    $some(this)?.toLocaleString(locales, options);
    return $string();
  }

  keys(): Value {
    return $view(() => $number());
  }
  values(): Value {
    return $view(() => $some(this));
  }
  entries(): Value {
    return $view(() => [$number(), $some(this)]);
  }
  [Symbol.iterator](): Value {
    return $view(() => $some(this));
  }
}

export namespace Array {
  export function isArray(value: Value): boolean {
    return value instanceof Array;
  }
  export function of(...items: Value[]): Value {
    return items;
  }
  export function from(source: Value, callback: Value, receiver: Value): Value {
    // Whatever has no length, such as a Set, may be empty or not.
    const length = source.length ?? $number();
    const item = source[Symbol.iterator] ? $each(source) : $either(undefined, $element(source));
    return $array(length, callback === undefined ? item : $call(callback, receiver, item, $number()));
  }
  export function fromAsync(source: Value, callback: Value, receiver: Value): Value {
    return $new("Promise", { $$value: $array($number(), $awaited($some(from(source, callback, receiver)))) });
  }
}
