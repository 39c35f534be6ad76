// Flow's caps. Each belongs to one set, one call or one function, so none depends on how large the program is.

export interface Caps {
  /** The most objects in a set. */
  readonly objects: number;
  /** The same for functions, whose cover costs most: a call of it is a call of them all. */
  readonly functions: number;
  /** The most strings, numbers and bigints that a set names. */
  readonly literals: number;
  /** The most copies of a function that is no combinator. More would only crowd the sets that their objects meet in. */
  readonly copies: number;
  /** How many calls of function values may each make a copy, one within the other. */
  readonly depth: number;
  /** The targets of one call beyond this many are entered in their shared copies. */
  readonly targets: number;
}

export const CAPS: Caps = { objects: 48, functions: 256, literals: 128, copies: 16, depth: 2, targets: 8 };
