/** The check cannot be done, through a fault in what the user gave it. The message is one line that names the cause. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}
