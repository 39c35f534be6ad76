// Promise, and the timers. A rejection is a `throw`: its reason escapes, and a handler gets an outside value.

import {
  $array,
  $awaited,
  $boolean,
  $call,
  $each,
  $either,
  $escape,
  $later,
  $new,
  $number,
  $outside,
  $supply,
  type Value,
} from "./intrinsics.ts";

function resolved(value: Value): Value {
  return $new("Promise", { $$value: $awaited(value) });
}

/** A promise of what `next` gives, which runs once the call has returned. */
function pending(next: () => Value): Value {
  const promise = $new("Promise", { $$value: $either() });
  if ($boolean()) return promise;
  $later();
  return $supply(promise, $awaited(next()));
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
    return pending(() =>
      $either(
        typeof onValue === "function" ? onValue(this.$$value) : this.$$value,
        typeof onReason === "function" ? onReason($outside()) : $either(),
      ),
    );
  }
  catch(onReason: Value): Value {
    return pending(() => $either(this.$$value, typeof onReason === "function" ? onReason($outside()) : $either()));
  }
  finally(onSettled: Value): Value {
    return pending(() => {
      void $awaited(onSettled?.());
      return this.$$value;
    });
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
  void pending(() => void $call(callback, $outside(), ...args));
  return $outside();
}

export function setInterval(callback: Value, _delay: Value, ...args: Value[]): Value {
  void pending(() => void $call(callback, $outside(), ...args));
  return $outside();
}

export function queueMicrotask(callback: Value): void {
  void pending(() => void callback());
}
