// Strings, numbers and symbols. Their other methods are outside code, which is right but for where a result comes from.

import { $array, $boolean, $count, $number, $string, $symbol, type Value } from "./intrinsics.ts";

export function String(): Value {
  return $string();
}

/** The methods of strings. `String` cannot be the class, since a call of it gives a primitive. */
export class $String {
  /** Only the empty separator, or a limit, can give no part at all. */
  split(separator: Value, limit: Value): Value {
    const mayBeEmpty = typeof separator !== "string" || separator === "" || limit !== undefined;
    return $array(mayBeEmpty ? $number() : $count(), $string());
  }
}

export function Number(): Value {
  return $number();
}

export function Boolean(value: Value): boolean {
  return !!value;
}

export function Symbol(): Value {
  return $symbol();
}

export function isNaN(): Value {
  return $boolean();
}
