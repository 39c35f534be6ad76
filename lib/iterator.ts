// Generators, the iterators of the collections, and the iteration protocol.

import {
  $array,
  $awaited,
  $boolean,
  $each,
  $either,
  $escape,
  $later,
  $new,
  $number,
  $outside,
  $stop,
  $supply,
  type Value,
} from "./intrinsics.ts";

/** A new iterator over what `next` gives, which runs when the iterator is used. */
export function $iterator(next: () => Value): Value {
  const iterator = $new("Generator", { $$value: $either(), $$result: undefined });
  if ($boolean()) return iterator;
  $later();
  return $supply(iterator, next());
}

/** The same for what a collection holds by then. */
export function $view(next: () => Value): Value {
  const iterator = $new("Generator", { $$value: $either(), $$result: undefined, $$view: true });
  if ($boolean()) return iterator;
  $later();
  return $supply(iterator, next());
}

/** What `for...of` gets from a Map. */
export function $entry(map: Value): Value {
  return [map.$$key, map.$$value];
}

/** What `for...of` and `for await` get from an object that is no array. */
export function $iterate(source: Value): Value {
  const iterator = $either(source[Symbol.iterator]?.(), source[Symbol.asyncIterator]?.());
  const step = $awaited(iterator?.next());
  iterator?.return?.();
  return step.done ? $stop() : step.value;
}

/** The value of `yield* source`, to which `sent` is passed on. */
export function $delegate(source: Value, sent: Value): Value {
  const iterator = $either(source[Symbol.iterator]?.(), source[Symbol.asyncIterator]?.());
  const step = $awaited(iterator?.next(sent));
  iterator?.throw?.($outside());
  return step.done ? step.value : $stop();
}

function passing(predicate: Value, item: Value): Value {
  return predicate(item, $number()) ? item : $stop();
}

/** One result of `next`. An async generator gives it in a promise, and the model stands for both kinds. */
function stepOf(generator: Value, result: Value): Value {
  const step = $either({ done: false, value: generator.$$value }, { done: true, value: $either(result, undefined) });
  return generator.$$async ? $new("Promise", { $$value: step }) : step;
}

export class Generator {
  declare $$value: Value;
  declare $$result: Value;
  declare $$sent: Value;

  next(sent: Value): Value {
    // The first call's argument is never seen, and is left out as a rule.
    if (sent !== undefined) this.$$sent = sent;
    return stepOf(this, this.$$result);
  }
  return(result: Value): Value {
    return stepOf(this, $either(result, this.$$result));
  }
  throw(error: Value): Value {
    $escape(error);
    return stepOf(this, this.$$result);
  }
  [Symbol.iterator](): Value {
    return this;
  }
  [Symbol.asyncIterator](): Value {
    return this;
  }

  map(callback: Value): Value {
    return $iterator(() => callback(this.$$value, $number()));
  }
  flatMap(callback: Value): Value {
    return $iterator(() => $each(callback(this.$$value, $number())));
  }
  filter(predicate: Value): Value {
    return $iterator(() => passing(predicate, this.$$value));
  }
  find(predicate: Value): Value {
    return $either(passing(predicate, this.$$value), undefined);
  }
  every(predicate: Value): Value {
    predicate(this.$$value, $number());
    return $boolean();
  }
  some(predicate: Value): Value {
    predicate(this.$$value, $number());
    return $boolean();
  }
  forEach(callback: Value): void {
    callback(this.$$value, $number());
  }
  reduce(callback: Value, ...start: Value[]): Value {
    let sum = start.length === 0 ? this.$$value : start[0];
    while ($boolean()) sum = callback(sum, this.$$value, $number());
    return sum;
  }
  take(): Value {
    return $iterator(() => this.$$value);
  }
  drop(): Value {
    return $iterator(() => this.$$value);
  }
  toArray(): Value {
    return $array($number(), this.$$value);
  }
}
