// Map and Set. Which key has which value is not tracked.

import { $boolean, $call, $count, $each, $either, $new, $array, $number, type Value } from "./intrinsics.ts";
import { $view } from "./iterator.ts";

/** Puts in a value unless its key has one, and gives whichever it then has. */
function insert(map: Value, value: Value): Value {
  const held = map.$$value;
  map.$$value = value;
  map.size = $count();
  return $either(held, value);
}

/** The items of anything that is like a Set, which is asked about the items of `own` too. */
function consult(other: Value, own: Value): Value {
  $either(other.size);
  other.has(own.$$value);
  const iterator = other.keys();
  return $each({ [Symbol.iterator]: () => iterator });
}

function setOf(item: Value): Value {
  return $new("Set", { $$value: item, size: $number() });
}

export class Map {
  $$key: Value;
  $$value: Value;
  size: Value;

  constructor(entries: Value) {
    const entry = $each(entries);
    this.$$key = entry[0];
    this.$$value = entry[1];
    this.size = $number();
  }

  get(): Value {
    return $either(this.$$value, undefined);
  }
  set(key: Value, value: Value): Value {
    this.$$key = key;
    this.$$value = value;
    this.size = $count();
    return this;
  }
  getOrInsert(key: Value, value: Value): Value {
    this.$$key = key;
    return insert(this, value);
  }
  getOrInsertComputed(key: Value, compute: Value): Value {
    this.$$key = key;
    return insert(this, compute(key));
  }
  has(): Value {
    return $boolean();
  }
  delete(): Value {
    this.size = $number();
    return $boolean();
  }
  clear(): void {
    this.size = 0;
  }
  forEach(callback: Value, receiver: Value): void {
    $call(callback, receiver, this.$$value, this.$$key, this);
  }
  keys(): Value {
    return $view(() => this.$$key);
  }
  values(): Value {
    return $view(() => this.$$value);
  }
  entries(): Value {
    return $view(() => [this.$$key, this.$$value]);
  }
  [Symbol.iterator](): Value {
    return $view(() => [this.$$key, this.$$value]);
  }
}

export namespace Map {
  export function groupBy(items: Value, keyOf: Value): Value {
    const item = $each(items);
    return $new("Map", { $$key: keyOf(item, $number()), $$value: $array($number(), item), size: $number() });
  }
}

/** Nothing gets a key out again. */
export class WeakMap {
  $$value: Value;

  constructor(entries: Value) {
    this.$$value = $each(entries)[1];
  }

  get(): Value {
    return $either(this.$$value, undefined);
  }
  set(_key: Value, value: Value): Value {
    this.$$value = value;
    return this;
  }
  getOrInsert(_key: Value, value: Value): Value {
    return insert(this, value);
  }
  getOrInsertComputed(key: Value, compute: Value): Value {
    return insert(this, compute(key));
  }
  has(): Value {
    return $boolean();
  }
  delete(): Value {
    return $boolean();
  }
}

export class Set {
  $$value: Value;
  size: Value;

  constructor(items: Value) {
    this.$$value = $each(items);
    this.size = $number();
  }

  add(value: Value): Value {
    this.$$value = value;
    this.size = $count();
    return this;
  }
  has(): Value {
    return $boolean();
  }
  delete(): Value {
    this.size = $number();
    return $boolean();
  }
  clear(): void {
    this.size = 0;
  }
  forEach(callback: Value, receiver: Value): void {
    $call(callback, receiver, this.$$value, this.$$value, this);
  }
  keys(): Value {
    return $view(() => this.$$value);
  }
  values(): Value {
    return $view(() => this.$$value);
  }
  entries(): Value {
    return $view(() => [this.$$value, this.$$value]);
  }
  [Symbol.iterator](): Value {
    return $view(() => this.$$value);
  }

  union(other: Value): Value {
    return setOf($either(this.$$value, consult(other, this)));
  }
  intersection(other: Value): Value {
    return setOf($either(this.$$value, consult(other, this)));
  }
  symmetricDifference(other: Value): Value {
    return setOf($either(this.$$value, consult(other, this)));
  }
  difference(other: Value): Value {
    consult(other, this);
    return setOf(this.$$value);
  }
  isSubsetOf(other: Value): Value {
    consult(other, this);
    return $boolean();
  }
  isSupersetOf(other: Value): Value {
    consult(other, this);
    return $boolean();
  }
  isDisjointFrom(other: Value): Value {
    consult(other, this);
    return $boolean();
  }
}

export class WeakSet {
  constructor(items: Value) {
    if (items) $each(items);
  }

  add(): Value {
    return this;
  }
  has(): Value {
    return $boolean();
  }
  delete(): Value {
    return $boolean();
  }
}
