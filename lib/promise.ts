// Promise, and the timers. A rejection is a `throw`: its reason escapes, and a handler gets an outside value.

import { $array, $awaited, $call, $each, $either, $escape, $new, $number, $outside, type Value } from "./intrinsics.ts";

function resolved(value: Value): Value {
  return $new("Promise", { $$value: $awaited(value) });
}

function abandon(reason: Value): void {
  $escape(reason);
}

export class Promise {
  $$value: Value;

  constructor(executor: Value) {
    this.$$value = $either();
    executor((value: Value) => void (this.$$value = $awaited(value)), abandon);
  }

  then(onValue: Value, onReason: Value): Value {
    const value = this.$$value;
    return resolved(
      $either(
        typeof onValue === "function" ? onValue(value) : value,
        typeof onReason === "function" ? onReason($outside()) : $either(),
      ),
    );
  }
  catch(onReason: Value): Value {
    return resolved($either(this.$$value, typeof onReason === "function" ? onReason($outside()) : $either()));
  }
  finally(onSettled: Value): Value {
    void $awaited(onSettled?.());
    return resolved(this.$$value);
  }
}

export namespace Promise {
  export function resolve(value: Value): Value {
    return resolved(value);
  }
  export function reject(reason: Value): Value {
    $escape(reason);
    return resolved($either());
  }
  export function withResolvers(): Value {
    const promise = resolved($either());
    return { promise, resolve: (value: Value) => void (promise.$$value = $awaited(value)), reject: abandon };
  }
  export function all(items: Value): Value {
    if (items.length === 2) return resolved([$awaited(items[0]), $awaited(items[1])]);
    if (items.length === 3) return resolved([$awaited(items[0]), $awaited(items[1]), $awaited(items[2])]);
    return resolved($array(items.length ?? $number(), $awaited($each(items))));
  }
  export function allSettled(items: Value): Value {
    const outcome = $either(
      { status: "fulfilled", value: $awaited($each(items)) },
      { status: "rejected", reason: $outside() },
    );
    return resolved($array(items.length ?? $number(), outcome));
  }
  export function any(items: Value): Value {
    return resolved($each(items));
  }
  export function race(items: Value): Value {
    return resolved($each(items));
  }
}

export function setTimeout(callback: Value, _delay: Value, ...args: Value[]): Value {
  $call(callback, $outside(), ...args);
  return $outside();
}

export function setInterval(callback: Value, _delay: Value, ...args: Value[]): Value {
  $call(callback, $outside(), ...args);
  return $outside();
}

export function queueMicrotask(callback: Value): void {
  callback();
}
