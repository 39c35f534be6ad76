// Map and Set. Which key has which value is not tracked.

import { $boolean, $call, $each, $either, $new, $array, $number, type Value } from "./intrinsics.ts";
import { $iterator } from "./iterator.ts";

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
    return this;
  }
  has(): Value {
    return $boolean();
  }
  delete(): Value {
    return $boolean();
  }
  clear(): void {}
  forEach(callback: Value, receiver: Value): void {
    $call(callback, receiver, this.$$value, this.$$key, this);
  }
  keys(): Value {
    return $iterator(this.$$key);
  }
  values(): Value {
    return $iterator(this.$$value);
  }
  entries(): Value {
    return $iterator([this.$$key, this.$$value]);
  }
  [Symbol.iterator](): Value {
    return $iterator([this.$$key, this.$$value]);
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
    return this;
  }
  has(): Value {
    return $boolean();
  }
  delete(): Value {
    return $boolean();
  }
  clear(): void {}
  forEach(callback: Value, receiver: Value): void {
    $call(callback, receiver, this.$$value, this.$$value, this);
  }
  keys(): Value {
    return $iterator(this.$$value);
  }
  values(): Value {
    return $iterator(this.$$value);
  }
  entries(): Value {
    return $iterator([this.$$value, this.$$value]);
  }
  [Symbol.iterator](): Value {
    return $iterator(this.$$value);
  }
}

export class WeakSet {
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
