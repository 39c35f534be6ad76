// The operations that the models are written over. The models are never run: they are lowered like the checked
// program, and say what may flow where. Order and repetition make no difference to that, so they have no loops.
// A hidden field stands for all that a collection holds, so a write to one adds a value and takes none away. A field
// with a plain name, such as `size`, must be written by each method that changes it.
//
// Each export of the other files here stands for the global of the same name. A member that a model lacks is outside
// code: whatever it is given escapes, and it returns any value of its declared type.

export type Value = any;

/** Any one of the arguments; with none, no value at all. */
export declare function $either(...values: Value[]): Value;
/** No run goes on from here. */
export declare function $stop(): never;
/** Any element of an array, or the value of any field of an object. */
export declare function $some(object: Value): Value;
/** Any element of an array, or the value of any field of an object whose name is an index. */
export declare function $element(object: Value): Value;
/** An element of an array that stands for each of them: what the model finds of it holds of all. */
export declare function $every(array: Value): Value;
/** Any value that iterating over `iterable` gives. */
export declare function $each(iterable: Value): Value;
export declare function $awaited(value: Value): Value;

/** Writes to some element or field, and gives `object`. */
export declare function $put(object: Value, value: Value): Value;
/** The same for a field that has a getter, and so may change to the value between any two reads. */
export declare function $vary(object: Value, value: Value): Value;
/** Copies each field of `source`, and gives `object`. */
export declare function $assign(object: Value, source: Value): Value;

/** A new array of that length, whose elements are any of `elements`. */
export declare function $array(length: Value, ...elements: Value[]): Value;
/** A new instance of a model, with these fields. A field whose name starts with `$$` is hidden from the program. */
export declare function $new(model: string, fields: Value): Value;

export declare function $call(callee: Value, receiver: Value, ...args: Value[]): Value;
export declare function $construct(callee: Value, ...args: Value[]): Value;

export declare function $string(): Value;
export declare function $number(): Value;
/** A number other than 0 and NaN. */
export declare function $count(): Value;
export declare function $boolean(): Value;
export declare function $symbol(): Value;

/** What follows may happen after the call has returned, and so sees what any code writes. */
export declare function $later(): void;

/** Gives a promise or an iterator, which the model has returned on another path, its value. This path ends here. */
export declare function $supply(object: Value, value: Value): never;

/** Any value at all, from outside the program. */
export declare function $outside(): Value;
/** Hands a value to code that is not analysed. */
export declare function $escape(value: Value): void;
